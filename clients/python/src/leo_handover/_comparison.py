"""A sweep's results as tables."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from leo_handover._report import Report
from leo_handover._schema import enum_names
from leo_handover._tables import Table
from leo_handover.v1 import comparison_pb2, scenario_pb2
from leo_handover.v1.handover_service_pb2 import VariantResult

_POLICIES = enum_names(scenario_pb2.Policy.DESCRIPTOR)
_FIGURES = [field.name for field in comparison_pb2.ComparedFigures.DESCRIPTOR.fields]
_EXTENT = ["start_time", "duration_s", "step_count", "terminal_count", "satellite_count"]
_PROVENANCE = ["version", "scenario", "inputs"]
_LOOKS_LIKE_FORMULA = re.compile(r"'*([\t\r]|\s*[=+\-@])")

Path = str | os.PathLike[str]


@dataclass(frozen=True)
class Comparison:
    """What `Client.compare` gives. The tables have the columns of the files of `handover compare`.

    Attributes:
        runs: A row for each simulation, with the `version`, `scenario` and `inputs` that repeat it.
        means: A row for each policy and setting. Each figure is a mean over the seeds, and `_low` and `_high` end its 95% interval.
        differences: The same for each `policy` less each earlier `baseline_policy`, paired by seed.
        notices: The messages of the runs' notices, and of the comparison's.
        report: None unless it was asked for.
    """

    runs: pd.DataFrame
    means: pd.DataFrame
    differences: pd.DataFrame
    notices: list[str]
    report: Report | None = None

    def to_csv(self, runs: Path | None = None, *, means: Path | None = None, differences: Path | None = None) -> None:
        """Writes the tables for which a path is given. Text that a spreadsheet would take for a formula gets an apostrophe."""
        if runs is None and means is None and differences is None:
            raise TypeError("Give a path for runs, means or differences")
        for path, table in ((runs, self.runs), (means, self.means), (differences, self.differences)):
            if path is not None:
                cells = {name: list(map(_cell, column)) for name, column in table.items()}
                pd.DataFrame(cells).to_csv(path, index=False)


def summary_table(results: Sequence[VariantResult]) -> pd.DataFrame:
    """A row for each result, with its settings, all of its summary's figures, and its provenance."""
    table = Table(VariantResult.DESCRIPTOR).add(results).frame().drop(columns="index")
    settings = pd.DataFrame([_settings(result.settings) for result in results])
    figures = pd.DataFrame([_means(result.figures) for result in results])
    new_settings, new_figures = (part.drop(columns=table.columns, errors="ignore") for part in (settings, figures))
    return pd.concat([new_settings, table.drop(columns=_PROVENANCE), new_figures, table[_PROVENANCE]], axis="columns")


def comparison_of(
    results: Sequence[VariantResult], comparison: comparison_pb2.Comparison, notices: list[str], report: Report | None,
) -> Comparison:
    groups, version = comparison.groups, results[0].provenance.version

    def difference(pair: comparison_pb2.PairedDifference) -> dict[str, Any]:
        group, baseline = groups[pair.group_index], groups[pair.baseline_index]
        return {
            "policy": _POLICIES.get(group.policy), "baseline_policy": _POLICIES.get(baseline.policy), **_settings(group.settings),
            "seed_count": pair.seed_count, **_estimates(pair.figures), "version": version}

    def mean(group: comparison_pb2.VariantGroup) -> dict[str, Any]:
        return {
            "policy": _POLICIES.get(group.policy), **_settings(group.settings), "seed_count": len(group.variant_indexes),
            **_estimates(group.figures), "version": version}

    means = pd.DataFrame(map(mean, groups))
    differences = pd.DataFrame(map(difference, comparison.differences), columns=list(difference(comparison_pb2.PairedDifference())))
    return Comparison(_runs(results), means, differences, notices, report)


def _runs(results: Sequence[VariantResult]) -> pd.DataFrame:
    table = summary_table(results)
    table[_FIGURES] = pd.DataFrame([_means(result.figures) for result in results])
    settings = [setting.name for setting in results[0].settings]
    columns = ["policy", *settings, "demand_mbps", "frequency_ghz", "seed", *_FIGURES, *_EXTENT, *_PROVENANCE]
    return table[list(dict.fromkeys(columns))]


def _settings(settings: Iterable[comparison_pb2.Setting]) -> dict[str, Any]:
    """A field that is left to its default is NaN."""
    return {setting.name: setting.number if setting.HasField("number") else setting.value or np.nan for setting in settings}


def _estimates(figures: Any) -> dict[str, Any]:
    cells = {}
    for name, mean in _means(figures).items():
        estimate = getattr(figures, name)
        cells[name] = mean
        cells[f"{name}_low"] = estimate.low if estimate.HasField("low") else np.nan
        cells[f"{name}_high"] = estimate.high if estimate.HasField("high") else np.nan
    return cells


def _means(figures: Any) -> dict[str, float]:
    return {name: getattr(figures, name).mean if figures.HasField(name) else np.nan for name in _FIGURES}


def _cell(value: Any) -> Any:
    if isinstance(value, pd.Timestamp):
        return value.isoformat(timespec="milliseconds").replace("+00:00", "Z")
    if isinstance(value, float):
        return "" if np.isnan(value) else repr(float(value)).removesuffix(".0")
    if isinstance(value, str) and _LOOKS_LIKE_FORMULA.match(value):
        return f"'{value}"
    return value
