"""Prints the environment's steps a second in each of some episodes: 30 terminals and 8 candidates, on the paper's constellation."""

import sys
import time

import leo_handover
from leo_handover.gym import HandoverEnv

WARM_UP_EPISODES = 10
TIMED_EPISODES = 21

rates = []
with HandoverEnv(leo_handover.Client(sys.argv[1]), terminals=30, candidate_count=8) as env:
    env.action_space.seed(0)
    for seed in range(WARM_UP_EPISODES + TIMED_EPISODES):
        started, step_count, is_over = time.perf_counter(), 0, False
        env.reset(seed=seed)
        while not is_over:
            is_over = env.step(env.action_space.sample())[3]
            step_count += 1
        rates.append(step_count / (time.perf_counter() - started))
print(*rates[WARM_UP_EPISODES:])
