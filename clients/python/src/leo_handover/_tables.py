"""Lists of protobuf messages as DataFrames."""

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Any

import numpy as np
import pandas as pd
from google.protobuf.descriptor import Descriptor, FieldDescriptor

from leo_handover._schema import enum_names, is_part, is_repeated, is_time

_NO_TIME = np.iinfo(np.int64).min

# A sweep's result has the first three only in its request, and the last only repeats its summary.
_NOT_COLUMNS = {
    f"handover.v1.{name}" for name in ("Variant.scenario", "Variant.reset_fields", "Variant.same_scenario_as", "VariantResult.figures")}


class Table:
    """Gathers messages of one type, a row each. A part's fields are columns too, and are NaN where the part is absent."""

    def __init__(self, row_type: Descriptor, timed: bool = False) -> None:
        """A timed table begins with a column `time`, for the instant that each batch of rows belongs to."""
        self._row_type = row_type
        self._times_ns: list[int] | None = [] if timed else None
        self._batches = [list(_columns(row_type, []))]

    def add(self, rows: Sequence[Any], time: Any = None) -> "Table":
        if self._times_ns is not None:
            self._times_ns += [time.ToNanoseconds()] * len(rows)
        self._batches.append(list(_columns(self._row_type, list(rows))))
        return self

    def frame(self) -> pd.DataFrame:
        columns = {} if self._times_ns is None else {"time": _utc(np.array(self._times_ns, np.int64))}
        for pieces in zip(*self._batches):
            name, field, _ = pieces[0]
            values = np.concatenate([piece for _, _, piece in pieces])
            columns[name] = _utc(values) if is_time(field) else values
        return pd.DataFrame(columns)


def _columns(row_type: Descriptor, rows: list[Any], prefix: str = "") -> Iterator[tuple[str, FieldDescriptor, Any]]:
    for field in row_type.fields:
        if field.full_name in _NOT_COLUMNS:
            continue
        if is_part(field):
            # A summary has several distributions, whose fields need telling apart.
            inner_prefix = f"{field.name}_" if field.message_type.name == "Distribution" else prefix
            absent = _absent(rows, field)
            for name, inner, values in _columns(field.message_type, list(map(attrgetter(field.name), rows)), inner_prefix):
                if values.dtype == np.float64:
                    values[absent] = np.nan
                yield name, inner, values
        elif field.message_type is None or is_time(field):
            yield prefix + field.name, field, _column(rows, field)


def _column(rows: list[Any], field: FieldDescriptor) -> Any:
    name = field.name
    if is_time(field):
        return np.array([getattr(row, name).ToNanoseconds() if row.HasField(name) else _NO_TIME for row in rows], np.int64)
    values = map(attrgetter(name), rows)
    if is_repeated(field):
        return np.fromiter(map(np.array, values), object, len(rows))
    if field.enum_type is not None:
        names = enum_names(field.enum_type)
        return np.fromiter((names.get(number, str(number)) for number in values), object, len(rows))
    if field.containing_oneof is not None:
        return np.where(_absent(rows, field), np.nan, np.fromiter(values, np.float64, len(rows)))
    dtype = {field.TYPE_STRING: object, field.TYPE_BYTES: object, field.TYPE_BOOL: bool, field.TYPE_DOUBLE: float}.get(field.type, np.int64)
    return np.fromiter(values, dtype, len(rows))


def _absent(rows: list[Any], field: FieldDescriptor) -> Any:
    name = field.name
    return np.array([not row.HasField(name) for row in rows], bool)


def _utc(since_1970_ns: Any) -> Any:
    return pd.DatetimeIndex(since_1970_ns.view("datetime64[ns]")).tz_localize("UTC")
