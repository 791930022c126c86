"""Paths and DataFrames as the files that the server reads."""

import json
import math
import numbers
import os
import pathlib
from collections.abc import Collection, Iterable
from typing import Any

import numpy as np
import pandas as pd
from google.protobuf.message import Message

from leo_handover import _values

# Columns that only a list of messages can have, and those that make one where their cells are not plain values.
_LISTS = ("terminals", "satellites", "gateways", "removed_terminal_ids", "points")
_PARTS = ("terminal", "velocity", "weather", "horizon")


def is_path(value: Any) -> bool:
    return isinstance(value, (str, os.PathLike))


def load(value: Any) -> dict[str, Any]:
    path = pathlib.Path(value).expanduser()
    return {"name": path.name, "content": path.read_bytes()}


def paths_in(value: Any) -> Iterable[Any]:
    """The files of a folder, but for hidden ones; anything else stands for itself."""
    if not is_path(value) or not (folder := pathlib.Path(value).expanduser()).is_dir():
        return [value]
    if not (files := sorted(path for path in folder.iterdir() if path.is_file() and not path.name.startswith("."))):
        raise ValueError(f"The folder {folder} holds no files")
    return files


def is_plain_table(value: Any) -> bool:
    """Whether it is a DataFrame that a file could have held: one with rows, and without nested messages."""
    if not isinstance(value, pd.DataFrame) or value.empty or any(name in value.columns for name in _LISTS):
        return False
    parts = value.loc[:, value.columns.isin(_PARTS)].to_numpy().flat
    return not any(isinstance(cell, (Collection, Message)) and not isinstance(cell, str) for cell in parts)


def of_frame(frame: pd.DataFrame, name: str) -> dict[str, Any]:
    """The frame as JSON with `columns` and `data`, in which every number and every character stays as it is."""
    if levels := [level for level in frame.index.names if level is not None and level not in frame.columns]:
        frame = frame.reset_index(level=levels)
    columns = [_ids(cells, name) if header == "id" else _cells(cells) for header, cells in frame.items()]
    table = {"columns": [str(header) for header in frame.columns], "data": list(zip(*columns))}
    return {"name": name, "content": json.dumps(table, separators=(",", ":")).encode()}


def check_ids(ids: pd.Series, where: str) -> None:
    if (gaps := ids.isna()).any():
        raise ValueError(
            f"{where}[{gaps.to_numpy().argmax()}].id is missing; "
            "pandas takes ids such as NA for gaps, unless they are read with pd.read_csv(..., converters={'id': str})")


def _ids(ids: pd.Series, where: str) -> list[Any]:
    check_ids(ids, where)
    try:
        return [_values.text(cell) for cell in ids.tolist()]
    except _values.Unfit as unfit:
        raise ValueError(f"{where} has an id that cannot be used; {unfit}") from None


def _cells(column: pd.Series) -> list[Any]:
    return [_cell(cell) if stated else None for cell, stated in zip(column.tolist(), column.notna().tolist())]


def _cell(value: Any) -> Any:
    if isinstance(value, (str, int)):
        return value
    if isinstance(value, (float, numbers.Real)) and not isinstance(value, np.timedelta64) and math.isfinite(value):
        # pandas holds whole numbers, such as an MMSI, as floats once their column has a gap.
        number = float(value)
        return int(number) if number.is_integer() and abs(number) < 2**53 else number
    return value.isoformat() if hasattr(value, "isoformat") else str(value)
