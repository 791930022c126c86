"""A preview as arrays of a fixed shape."""

from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from leo_handover.v1.choice_pb2 import PreviewColumns
from leo_handover.v1.scenario_pb2 import Scenario

Observation = dict[str, NDArray[Any]]

_DAY_S = 86_400


class Observer:
    """Knows which figures of a candidate an agent sees, and their ranges. A figure beyond its range is cut off there."""

    def __init__(self, scenario: Scenario, terminal_count: int, candidate_count: int) -> None:
        ranges: dict[str, tuple[float, float]] = {
            "elevation_deg": (-90, 90), "snr_db": (-300, 300), "time_left_s": (0, _DAY_S), "load": (0, terminal_count),
            "room": (0, terminal_count),
        }
        if scenario.HasField("satellite_bandwidth_mhz"):
            ranges["room_mhz"] = (0, max([scenario.satellite_bandwidth_mhz, *(one.bandwidth_mhz for one in scenario.satellites)]))
        self._names = list(ranges)
        self._lows, self._highs = np.array(list(ranges.values()), np.float32).T[:, :, None]
        shape = (terminal_count, candidate_count)
        self.space = spaces.Dict({
            **{name: spaces.Box(low, high, shape, np.float32) for name, (low, high) in ranges.items()},
            "is_present": spaces.MultiBinary(shape),
            "exists": spaces.MultiBinary(shape),
            "dwell_s": spaces.Box(0, scenario.duration_s + 2 * scenario.step_s, (terminal_count,), np.float32),
        })

    def observe(self, candidates: "Candidates") -> Observation:
        """A candidate that does not exist is all zeros."""
        columns = candidates.columns
        count = len(columns.candidate_ids)
        listed = np.zeros((len(self._names), count + 1), np.float32)
        for row, name in zip(listed, self._names):
            # Under a policy that ignores demand, bandwidth sets no limit, and the preview has none.
            row[:count] = getattr(columns, name)[:] or np.inf
        listed[:, :count] = np.minimum(np.maximum(listed[:, :count], self._lows), self._highs)

        observation = dict(zip(self._names, listed[:, candidates.places]))
        observation["exists"] = candidates.exists.astype(np.int8)
        observation["is_present"] = np.zeros_like(observation["exists"])
        observation["is_present"][:, 0] = candidates.has_present
        observation["dwell_s"] = np.array(columns.dwell_s[:], np.float32)
        return observation


class Candidates:
    """Each terminal's candidates: the present one first, and then by falling time left.

    The server puts its own policy's pick second, which would tell an agent the answer.

    Attributes:
        places: By terminal and candidate: where it stands in the columns, or −1 if it does not exist.
        has_present: By terminal: whether its first candidate is the satellite that it has.
    """

    def __init__(self, columns: PreviewColumns, candidate_count: int) -> None:
        self.columns = columns
        self.terminal_ids: list[str] = columns.terminal_ids[:]
        self._ids: list[str] = [*columns.candidate_ids[:], ""]
        counts = np.array(columns.candidate_counts[:], np.int64)
        ranks = np.arange(candidate_count)
        self.exists: NDArray[np.bool_] = ranks < counts[:, None]
        places = np.where(self.exists, (counts.cumsum() - counts)[:, None] + ranks, -1)
        firsts = self.ids_at(places[:, 0])
        self.has_present = np.array([first == present != "" for first, present in zip(firsts, columns.satellite_ids[:])], bool)

        merits = np.array([*columns.time_left_s[:], -np.inf])[places]
        merits[self.has_present, 0] = np.inf
        self.places: NDArray[np.int64] = np.take_along_axis(places, (-merits).argsort(axis=1, kind="stable"), axis=1)

    def ids_at(self, places: NDArray[np.int64]) -> list[str]:
        """The satellites at some places, with "" for −1."""
        return [self._ids[place] for place in places.tolist()]
