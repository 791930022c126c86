"""What a step did, in the form that a reward needs."""

from collections.abc import Callable
from functools import cached_property
from operator import attrgetter

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from leo_handover._replies import StepResult
from leo_handover.v1 import decision_pb2 as pb


class Outcome:
    """What one step did. Each array has an item for each terminal, and a figure of a link is NaN for one that is unserved.

    Attributes:
        served: Whether it has a satellite.
        handover: Whether it went from one satellite to another.
        reattach: Whether it was served again after an outage. Its first attach does not count.
    """

    def __init__(self, result: pb.StepResult, before: "Outcome | None") -> None:
        events = np.array([decision.event for decision in result.decisions])
        attach = events == pb.EVENT_ATTACH
        was_ever_served = np.zeros_like(attach) if before is None else before._ever_served
        self.handover: NDArray[np.bool_] = events == pb.EVENT_HANDOVER
        self.served: NDArray[np.bool_] = attach | self.handover | (events == pb.EVENT_KEEP)
        self.reattach: NDArray[np.bool_] = attach & was_ever_served
        self._ever_served: NDArray[np.bool_] = was_ever_served | self.served
        self._result = result

    @cached_property
    def snr_db(self) -> NDArray[np.float64]:
        return self._of_links("link.snr_db")

    @cached_property
    def capacity_mbps(self) -> NDArray[np.float64]:
        return self._of_links("link.capacity_mbps")

    @cached_property
    def time_left_s(self) -> NDArray[np.float64]:
        return self._of_links("link.time_left_s")

    @cached_property
    def decisions(self) -> pd.DataFrame:
        """Everything else, as in a simulation's decisions. It takes longer to make than the step did."""
        return StepResult(self._result).decisions

    def _of_links(self, path: str) -> NDArray[np.float64]:
        return np.where(self.served, list(map(attrgetter(path), self._result.decisions)), np.nan)


Reward = Callable[[Outcome], float]


def default_reward(outcome: Outcome) -> float:
    """−1 for each handover, for each re-attachment, and for each terminal that is unserved."""
    return float(-np.count_nonzero(outcome.handover | outcome.reattach | ~outcome.served))
