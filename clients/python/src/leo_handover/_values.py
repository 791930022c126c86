"""One Python value as one protobuf scalar. What could be read in two ways is refused, with the remedy."""

import numbers
import re
from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from google.protobuf.descriptor import EnumDescriptor, FieldDescriptor

from leo_handover._schema import enum_names

_ISO_8601 = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)? ?(Z|[+-]\d\d(:?\d\d)?)?)?")


class Unfit(Exception):
    """A value does not fit its field. The text completes a sentence that begins "<field> is <value>; "."""


def reader(field: FieldDescriptor) -> Callable[[Any], Any]:
    if field.enum_type is not None:
        return partial(_enum, field.enum_type)
    return _READERS[field.type]


def nanoseconds(value: Any) -> int:
    """Since 1970 in UTC."""
    if not (isinstance(value, (datetime, np.datetime64)) or isinstance(value, str) and _ISO_8601.fullmatch(value)) or pd.isna(value):
        raise Unfit("it must be a datetime with a time zone, or ISO 8601 text such as '2026-08-22T00:00:00Z'")
    try:
        time = pd.Timestamp(value)
        since_1970_ns = int(time.value)
    except (ValueError, OverflowError):
        raise Unfit("it must be a date of the calendar, from 1957 to 2200") from None
    if time.tzinfo is None:
        raise Unfit("it has no time zone: if it is UTC, say so with a final 'Z', tzinfo=timezone.utc or pd.to_datetime(..., utc=True)")
    return since_1970_ns


def is_missing(value: Any) -> bool:
    return value is None or value is pd.NA or value is pd.NaT or isinstance(value, (float, np.floating)) and value != value


def is_number(value: Any) -> bool:
    # Python counts a bool as an integer, and NumPy a duration.
    return type(value) is float or isinstance(value, numbers.Real) and not isinstance(value, (bool, np.timedelta64))


def _is_whole(value: Any) -> bool:
    return is_number(value) and float(value).is_integer()


def _double(value: Any) -> float:
    if not is_number(value):
        raise Unfit("it must be a number")
    return float(value)


def _int32(value: Any) -> int:
    if not _is_whole(value) or not -2**31 <= value < 2**31:
        raise Unfit("it must be a whole number that fits in 32 bits")
    return int(value)


def _int64(value: Any) -> int:
    if not _is_whole(value) or not -2**63 <= value < 2**63:
        raise Unfit("it must be a whole number that fits in 64 bits")
    return int(value)


def _bool(value: Any) -> bool:
    if not (isinstance(value, (bool, np.bool_)) or is_number(value) and value in (0, 1)):
        raise Unfit("it must be True or False")
    return bool(value)


def text(value: Any) -> str:
    if isinstance(value, str):
        return value
    # pandas reads a column of ids such as 44713 as integers, and as floats once it has a gap. Large floats have lost digits.
    if _is_whole(value) and (isinstance(value, numbers.Integral) or abs(value) < 2**53):
        return str(int(value))
    raise Unfit("it must be text or a whole number: read ids with pd.read_csv(..., converters={'id': str})")


def _bytes(value: Any) -> bytes:
    if not isinstance(value, (bytes, bytearray)):
        raise Unfit("it must be bytes")
    return bytes(value)


def _enum(enum: EnumDescriptor, value: Any) -> int:
    for number, name in enum_names(enum).items():
        if isinstance(value, str) and value.lower().replace("_", "-") == name or type(value) is int and value == number:
            return number
    if isinstance(value, str) and value in enum.values_by_name:
        return int(enum.values_by_name[value].number)
    raise Unfit("it must be one of " + ", ".join(filter(None, enum_names(enum).values())))


_READERS: dict[int, Callable[[Any], Any]] = {
    FieldDescriptor.TYPE_DOUBLE: _double,
    FieldDescriptor.TYPE_INT32: _int32,
    FieldDescriptor.TYPE_INT64: _int64,
    FieldDescriptor.TYPE_BOOL: _bool,
    FieldDescriptor.TYPE_STRING: text,
    FieldDescriptor.TYPE_BYTES: _bytes,
}
