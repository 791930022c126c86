"""The caller's own policy: choices going in, and previews and scores coming out."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import pandas as pd

from leo_handover._replies import Reply, Simulation, StepResult
from leo_handover._report import Report
from leo_handover._tables import Table
from leo_handover.v1 import choice_pb2, handover_service_pb2 as pb, summary_pb2

_FIELDS = ["terminal_id", "satellite_id"]


def choice_rows(choices: Any) -> Any:
    """Takes a mapping from terminal to satellite, or a table that has both among its columns. A list stays as it is."""
    if isinstance(choices, pd.DataFrame):
        table = choices.reset_index(drop=all(name is None or name in choices.columns for name in choices.index.names))
        table = table.rename(columns={name.removesuffix("_id"): name for name in _FIELDS if name not in table.columns})
        if missing := [name for name in _FIELDS if name not in table.columns]:
            raise ValueError(f"choices has no column {missing[0]!r}")
        return table[_FIELDS]
    if isinstance(choices, (Mapping, pd.Series)) and set(choices.keys()) != set(_FIELDS):
        return [{"terminal_id": terminal, "satellite_id": satellite} for terminal, satellite in choices.items()]
    return choices


def schedule_table(schedule: Any) -> Any:
    """Takes rows as dicts, or a dict of columns, for the DataFrame that they make. Anything else stays as it is."""
    is_columns = isinstance(schedule, Mapping) and "content" not in schedule
    return pd.DataFrame(schedule) if is_columns or isinstance(schedule, (list, tuple)) else schedule


class Preview(Reply[pb.PreviewStepResponse]):
    """What a step would face and decide. `terminals` has a row for each, with its present and its decided satellite."""

    @cached_property
    def candidates(self) -> pd.DataFrame:
        """A row for each terminal's each candidate, in their order: its link, and its satellite's load and room."""
        pairs = [(terminal.terminal_id, candidate) for terminal in self.proto.terminals for candidate in terminal.candidates]
        frame = Table(choice_pb2.Candidate.DESCRIPTOR).add([candidate for _, candidate in pairs]).frame()
        frame.insert(0, "terminal_id", pd.Series([terminal_id for terminal_id, _ in pairs], dtype=object))
        return frame

    @cached_property
    def result(self) -> StepResult:
        """What the same step gives if it is taken next."""
        return StepResult(self.proto.result)


class Score(Simulation):
    """A schedule's summary, with its `violations`, and its `decisions` and `report` if they were asked for (else None).

    `baselines` has a row of summary figures for each of our policies on the same steps, and is indexed by policy.
    """

    def __init__(self, last: pb.ScoreScheduleResponse, decisions: pd.DataFrame | None, report: Report | None) -> None:
        super().__init__(last.summary, decisions, report)
        self.baselines = Table(summary_pb2.Summary.DESCRIPTOR).add(last.baselines).frame().set_index("policy")
