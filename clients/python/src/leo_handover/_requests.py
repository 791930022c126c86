"""Keyword arguments, dicts and DataFrames as protobuf messages.

Names are the protos' field names. A part's fields may stand beside its owner's: `frequency_ghz` beside `policy`,
`rain_rate_mm_per_h` beside `latitude_deg`. Ranges are the server's to check.
"""

import difflib
import os
import re
import reprlib
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from google.protobuf.descriptor import Descriptor, FieldDescriptor
from google.protobuf.message import Message

from leo_handover import _files, _values
from leo_handover._errors import warn
from leo_handover._replies import Reply
from leo_handover._schema import flat_fields, is_repeated, is_time
from leo_handover.v1 import constellation_pb2, constellation_service_pb2, scenario_pb2

M = TypeVar("M", bound=Message)
Setter = Callable[[Any, Any, str], None]

# The fields of a scenario that may come as a table, which the server reads.
TABLES = {
    "terminals": "terminal_table", "tracks": "track_table", "timeline": "change_table", "gateways": "gateway_table",
    "modcods": "modcod_table",
}


def build(message: M, **fields: Any) -> M:
    """Fills a message. None is a value that is not stated."""
    fill(message, fields, "")
    return message


def scenario_of(base: scenario_pb2.Scenario | Mapping[str, Any] | None, fields: Mapping[str, Any]) -> scenario_pb2.Scenario:
    """A copy of a scenario, in which the given fields replace its own."""
    scenario = scenario_pb2.Scenario()
    if isinstance(base, pd.DataFrame):
        raise TypeError("The first argument is a scenario; pass a table by name, such as terminals=...")
    if base is not None:
        fill(scenario, base, "scenario")
    fill(scenario, fields, "")
    return scenario


def fill(message: Message, value: Any, where: str, is_row: bool = False) -> None:
    if isinstance(value, Reply):
        value = value.proto
    if shorthand := _SHORTHANDS.get(message.DESCRIPTOR.name):
        value = shorthand(value)
    if isinstance(value, type(message)):
        message.CopyFrom(value)
        return
    if not isinstance(value, (Mapping, pd.Series)):
        raise TypeError(f"{where} is {reprlib.repr(value)}; it must be a dict or a {message.DESCRIPTOR.name} message")

    if isinstance(message, scenario_pb2.Scenario):
        value = _with_tables(message, value)
    setters, paths = _setters(message.DESCRIPTOR), flat_fields(message.DESCRIPTOR)
    if unknown := [name for name in value.keys() if name not in setters]:
        raise TypeError(f"{where or message.DESCRIPTOR.name} has no field {unknown[0]!r}{hint(unknown[0], setters)}")
    # A part that is given whole comes first, so that it does not wipe out a field of it that is given flat.
    for name in sorted(value.keys(), key=lambda name: len(paths[name])):
        if not (_values.is_missing(value[name]) if is_row else value[name] is None):
            setters[name](message, value[name], where)


def _with_tables(scenario: Any, given: Any) -> dict[str, Any]:
    """The fields, with each path or plain DataFrame as a table. In either form, a list replaces the one that the scenario has."""
    fields: dict[str, Any] = dict(given)
    for name, table in TABLES.items():
        value = fields.get(name)
        if value is None or fields.get(table) is not None:
            continue
        scenario.ClearField(table)
        if _is_table(name, value):
            scenario.ClearField(name)
            fields[table] = _files.load(value) if _files.is_path(value) else _files.of_frame(value, name)
            del fields[name]
    return fields


def _is_table(name: str, value: Any) -> bool:
    """A word such as "dvb-s2" is the name of a standard's MODCODs, unless a file has that name."""
    is_standard = name == "modcods" and isinstance(value, str) and re.fullmatch(r"[\w-]*", value) and not os.path.isfile(value)
    return not is_standard and (_files.is_path(value) or _files.is_plain_table(value))


def _fill_table(rows: Any, row_type: Descriptor, table: pd.DataFrame, where: str) -> None:
    setters, paths = _setters(row_type), flat_fields(row_type)
    if levels := [name for name in table.index.names if name in setters and name not in table.columns]:
        table = table.reset_index(level=levels)
    if row_type.name == "ScheduledChange" and "id" in table.columns:
        _fill_list(rows, row_type, _changes_of(table, where), where)
        return

    names = sorted(_known_columns(table, setters, where), key=lambda name: len(paths[name]))
    columns = [(setters[name], table[name].tolist(), table[name].notna().tolist()) for name in names]
    for index in range(len(table)):
        row, place = rows.add(), f"{where}[{index}]"
        for set_cell, cells, stated in columns:
            if stated[index]:
                set_cell(row, cells[index], place)


def _known_columns(table: pd.DataFrame, fields: Mapping[str, Any], where: str) -> list[str]:
    if table.columns.has_duplicates:
        raise ValueError(f"{where} has two columns named {table.columns[table.columns.duplicated()][0]!r}")
    if "id" in fields and "id" in table.columns:
        _files.check_ids(table["id"], where)
    if others := [name for name in table.columns if name not in fields]:
        # A whole part, such as velocity, is seldom a column, and words such as "locality" resemble it.
        absent = [field for field in fields if field not in table.columns and field not in ("velocity", "weather")]
        for name in others:
            if question := hint(name, absent):
                raise ValueError(f"{where} has a column {name!r}, which is no field{question} Rename it or drop it.")
        warn(f"{where}: these columns are not fields, and are not used: {', '.join(map(repr, others))}")
    return [name for name in table.columns if name in fields]


def _changes_of(table: pd.DataFrame, where: str) -> list[dict[str, Any]]:
    """A timeline from rows that each change one terminal at one time."""
    clocks = [name for name in ("time", "elapsed_s") if name in table.columns]
    if len(clocks) != 1 or table[clocks[0]].isna().any():
        raise ValueError(f"{where} needs one column, 'time' or 'elapsed_s', with a value in every row")
    clock = clocks[0]
    read = _values.nanoseconds if clock == "time" else _values.reader(scenario_pb2.ScheduledChange.DESCRIPTOR.fields_by_name[clock])
    instants = np.array([_read(read, cell, f"{where}[{index}]", clock) for index, cell in enumerate(table[clock])])
    return [{clock: rows[clock].iloc[0], "terminals": rows.drop(columns=clock)} for _, rows in table.groupby(instants)]


def _fill_list(rows: Any, row_type: Descriptor, value: Any, where: str) -> None:
    if isinstance(value, pd.DataFrame):
        _fill_table(rows, row_type, value, where)
        return
    listed = [value] if isinstance(value, pd.Series) else items(value)
    if row_type.name == "ElementFile":
        listed = [path for item in listed for path in _files.paths_in(item)]
    for index, row in enumerate(listed):
        fill(rows.add(), row, f"{where}[{index}]", is_row=True)


@cache
def _setters(message: Descriptor) -> dict[str, Setter]:
    return {name: _setter(*path) for name, path in flat_fields(message).items()}


def _setter(field: FieldDescriptor, *rest: FieldDescriptor) -> Setter:
    name = field.name
    if rest:
        set_within = _setter(*rest)
        return lambda message, value, where: set_within(_stated(message, name), value, where)
    if is_time(field):
        def set_time(message: Any, value: Any, where: str) -> None:
            _stated(message, name).FromNanoseconds(_read(_values.nanoseconds, value, where, name))
        return set_time
    if field.message_type is None and not is_repeated(field):
        return lambda message, value, where: setattr(message, name, _read(_values.reader(field), value, where, name))

    def replace(message: Any, value: Any, where: str) -> None:
        message.ClearField(name)
        if field.message_type is None:
            getattr(message, name).extend([_read(_values.reader(field), item, where, name) for item in items(value)])
        elif is_repeated(field):
            _fill_list(getattr(message, name), field.message_type, value, _join(where, name))
        else:
            fill(_stated(message, name), value, _join(where, name))
    return replace


def _stated(message: Any, name: str) -> Any:
    """A part that counts as stated even if it stays empty: empty weather is a clear sky."""
    part = getattr(message, name)
    part.SetInParent()
    return part


def _read(read: Callable[[Any], Any], value: Any, where: str, name: str) -> Any:
    try:
        return read(value)
    except _values.Unfit as unfit:
        shown = str(value) if hasattr(value, "isoformat") else reprlib.repr(value)
        raise ValueError(f"{_join(where, name)} is {shown}; {unfit}") from None


def items(value: Any) -> Iterable[Any]:
    """One thing stands for a list of one, so that a text is never taken letter by letter."""
    return value if isinstance(value, Iterable) and not isinstance(value, (str, bytes, Mapping, pd.DataFrame)) else [value]


def _join(where: str, name: str) -> str:
    return f"{where}.{name}" if where else name


def hint(name: Any, fields: Iterable[str]) -> str:
    close = difflib.get_close_matches(str(name).strip().lower(), fields, n=1, cutoff=0.7)
    return f"; did you mean {close[0]!r}?" if close else ""


def _constellation(value: Any) -> Any:
    if isinstance(value, constellation_service_pb2.DesignConstellationResponse):
        return value.constellation
    if isinstance(value, (list, tuple)):
        whole = constellation_pb2.Constellation()
        for index, item in enumerate(value):
            part = constellation_pb2.Constellation()
            fill(part, item, f"constellation[{index}]")
            whole.MergeFrom(part)
        return whole
    if isinstance(value, str) and value.isalpha():
        return {"presets": value}
    if isinstance(value, str) and re.match("(star|delta):", value, re.IGNORECASE):
        return {"shells": value}
    return {"element_files": value} if _files.is_path(value) else value


def _random_terminals(value: Any) -> Any:
    return {"count": value} if _values.is_number(value) else value


def _shell(value: Any) -> Any:
    return {"notation": value} if isinstance(value, str) else value


def _file(value: Any) -> Any:
    if isinstance(value, pd.DataFrame):
        return _files.of_frame(value, "")
    return _files.load(value) if _files.is_path(value) else value


def _horizon(value: Any) -> Any:
    return {"points": value} if isinstance(value, (list, tuple, np.ndarray, pd.DataFrame)) else value


def _horizon_point(value: Any) -> Any:
    is_pair = isinstance(value, (list, tuple, np.ndarray)) and len(value) == 2
    return {"azimuth_deg": value[0], "elevation_deg": value[1]} if is_pair else value


_SHORTHANDS: dict[str, Callable[[Any], Any]] = {
    "Constellation": _constellation,
    "RandomTerminals": _random_terminals,
    "WalkerShell": _shell,
    "ElementFile": _file,
    "TableFile": _file,
    "Horizon": _horizon,
    "HorizonPoint": _horizon_point,
}
