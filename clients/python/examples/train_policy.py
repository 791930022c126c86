"""Trains a handover policy with NumPy alone, and prints it beside ours on episodes that it has not seen.

    python train_policy.py [--server HOST:PORT] [--generations N]

The policy gives each candidate a weighted sum of its features, and takes the best. The cross-entropy method finds the weights.
"""

import argparse
from functools import partial
from typing import Any

import leo_handover
import numpy as np
import pandas as pd
from leo_handover.gym import HandoverEnv, Observation, evaluate
from numpy.typing import NDArray

FEATURES = ("is_present", "has_room", "time_left", "elevation")
POPULATION = 16
ELITE = 4
TEST_SEEDS = range(1000, 1005)


def terminals(random: np.random.Generator) -> pd.DataFrame:
    """Twenty in one part of the world, so that they compete."""
    return pd.DataFrame({"latitude_deg": random.uniform(0, 60, 20), "longitude_deg": random.uniform(-30, 90, 20)})


def act(weights: NDArray[np.float64], observation: Observation) -> Any:
    features = [observation["is_present"], observation["room"] > 0, observation["time_left_s"] / 600, observation["elevation_deg"] / 45]
    scores = np.tensordot(weights, features, axes=1)
    return np.where(observation["exists"], scores, -np.inf).argmax(axis=1)


def play(env: HandoverEnv, weights: NDArray[np.float64], seed: int) -> float:
    observation, _ = env.reset(seed=seed)
    total, is_over = 0.0, False
    while not is_over:
        observation, reward, _, is_over, _ = env.step(act(weights, observation))
        total += reward
    return total


def train(env: HandoverEnv, generation_count: int) -> NDArray[np.float64]:
    random = np.random.default_rng(0)
    mean, spread = np.zeros(len(FEATURES)), np.ones(len(FEATURES))
    for generation in range(generation_count):
        population = random.normal(mean, spread, (POPULATION, len(FEATURES)))
        rewards = np.array([play(env, weights, seed=generation) for weights in population])
        elite = population[rewards.argsort()[-ELITE:]]
        mean, spread = elite.mean(axis=0), elite.std(axis=0) + 0.2
        print(f"generation {generation + 1}: mean reward {rewards.mean():.0f}, best {rewards.max():.0f}")
    return mean


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--server", help="default: start one")
    parser.add_argument("--generations", type=int, default=8)
    arguments = parser.parse_args()

    client = leo_handover.Client(arguments.server) if arguments.server else leo_handover.Client.local()
    with client, HandoverEnv(client, terminals, step_s=30, duration_s=1800) as env:
        weights = train(env, arguments.generations)
        print("weights:", ", ".join(f"{name} {weight:.2f}" for name, weight in zip(FEATURES, weights)))
        episodes = evaluate(env, partial(act, weights), seeds=TEST_SEEDS)
    print(episodes.drop(columns=["seed", "shortfall_count"]).groupby("policy", sort=False).mean().round(1).to_string(na_rep=""))


if __name__ == "__main__":
    main()
