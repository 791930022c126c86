"""An agent beside our own policies, on the same episodes and by the same reward."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from leo_handover._requests import scenario_of
from leo_handover.gym._env import HandoverEnv
from leo_handover.gym._observation import Observation
from leo_handover.gym._outcome import Outcome
from leo_handover.v1 import handover_service_pb2 as pb
from leo_handover.v1.handover_service_pb2_grpc import HandoverServiceStub
from leo_handover.v1.summary_pb2 import Summary

_FIGURES = ("handover_count", "reattach_count", "outage_count", "shortfall_count", "mean_snr")


def evaluate(
    env: HandoverEnv, agent: Callable[[Observation], Any] | None = None, *, seeds: Iterable[int] = range(5),
    policies: Iterable[str] = ("demand-aware", "look-ahead", "planned"),
) -> pd.DataFrame:
    """A row for each seed's episode under each policy, and under the agent, which is called "agent".

    The columns are `seed`, `policy`, `reward` and some figures of the summary. The rows of planned have `handover_lower_bound`:
    no agent that leaves as few unserved can have fewer handovers plus re-attachments.

    Args:
        agent: Takes an observation, and gives an action.
    """
    names = [policies] if isinstance(policies, str) else list(policies)
    rows = []
    for seed in seeds:
        observation, _ = env.reset(seed=int(seed))
        if agent is not None:
            rows.append(_row(seed, "agent", *_play(env, agent, observation)))
        rows += [_row(seed, policy, *_simulate(env, policy)) for policy in names]
    return pd.DataFrame(rows)


def _play(env: HandoverEnv, agent: Callable[[Observation], Any], observation: Observation) -> tuple[float, Summary]:
    total, is_over = 0.0, False
    while not is_over:
        observation, reward, _, is_over, _ = env.step(agent(observation))
        total += reward
    return total, env.summary().proto


def _simulate(env: HandoverEnv, policy: str) -> tuple[float, Summary]:
    scenario = scenario_of(env.scenario, {"policy": policy})
    request = pb.SimulateRequest(scenario=scenario, decisions=pb.DECISION_DETAIL_ALL, in_parts=True)
    total, summary = 0.0, Summary()
    outcome: Outcome | None = None

    def take(reply: pb.SimulateResponse) -> None:
        nonlocal total, outcome
        if reply.HasField("result"):
            outcome = Outcome(reply.result, outcome)
            total += float(env.reward(outcome))
        elif reply.HasField("summary"):
            summary.CopyFrom(reply.summary)

    env.client._servers.stream(lambda channel: HandoverServiceStub(channel).Simulate, request, take)
    return total, summary


def _row(seed: int, policy: str, reward: float, summary: Summary) -> dict[str, Any]:
    bound = summary.handover_lower_bound if summary.HasField("handover_lower_bound") else np.nan
    figures = {name: getattr(summary, name) for name in _FIGURES}
    return {"seed": seed, "policy": policy, "reward": reward, **figures, "handover_lower_bound": bound}
