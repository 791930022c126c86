"""The scenarios of an environment's episodes."""

import math
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from leo_handover._client import Client
from leo_handover._requests import scenario_of
from leo_handover.v1.scenario_pb2 import Scenario

_DEFAULTS = {"step_s": 10, "duration_s": 1800}
_DEFAULT_TERMINAL_COUNT = 30


class Episodes:
    """Draws scenarios that differ in their start and their terminals, and that all have as many terminals and steps."""

    def __init__(self, client: Client, terminals: Any, start_spread_s: float, fields: Mapping[str, Any]) -> None:
        if not 0 <= start_spread_s < math.inf:
            raise ValueError(f"start_spread_s is {start_spread_s}; it must be 0 or more")
        if "seed" in fields:
            raise TypeError("An environment takes its seed in reset(seed=...)")
        if isinstance(terminals, numbers.Integral) and fields.get("random_terminals") is not None:
            raise TypeError("terminals and random_terminals both give a number of terminals; keep one")
        if terminals is None and not fields.keys() & {"random_terminals", "terminal_table"}:
            terminals = _DEFAULT_TERMINAL_COUNT

        self._start_spread_s = int(start_spread_s)
        self._place = terminals if callable(terminals) else None
        self.common = scenario_of(_DEFAULTS, fields)
        if not self.common.HasField("min_time_left_s"):
            # Otherwise a link could end just after its step, at no cost in reward.
            self.common.min_time_left_s = self.common.step_s
        if isinstance(terminals, numbers.Integral):
            self.common.random_terminals.count = int(terminals)
        elif self._place is None:
            self.common = scenario_of(self.common, {"terminals": terminals})

        # The server checks the scenario, counts its terminals, and knows its default start.
        with client.start_run(self._with_terminals(np.random.default_rng(0))) as run:
            self.common.start_time.CopyFrom(run.run.proto.start_time)
            self.terminal_count = run.run.proto.terminal_count
        if self.terminal_count == 0:
            raise ValueError("An environment needs at least one terminal")
        self.step_count = math.floor((self.common.duration_s + 1e-7) / self.common.step_s) + 1

    def draw(self, random: np.random.Generator) -> Scenario:
        scenario = self._with_terminals(random)
        scenario.start_time.seconds += int(random.integers(self._start_spread_s, endpoint=True))
        return scenario

    def _with_terminals(self, random: np.random.Generator) -> Scenario:
        scenario = scenario_of(self.common, {} if self._place is None else {"terminals": self._place(random)})
        if scenario.HasField("random_terminals"):
            scenario.random_terminals.seed = int(random.integers(2**31))
        return scenario
