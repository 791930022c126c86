"""The server's replies as Python objects."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np
import pandas as pd
from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message import Message

from leo_handover._errors import warn
from leo_handover._report import Report
from leo_handover._schema import enum_names, is_repeated, is_time
from leo_handover._tables import Table
from leo_handover.v1 import decision_pb2, notice_pb2, summary_pb2

M = TypeVar("M", bound=Message)


class Reply(Generic[M]):
    """A message whose fields are attributes, under the protos' names. The message itself is `proto`.

    A time is a UTC Timestamp, an enumeration is a name such as "demand-aware", a list of messages is a DataFrame,
    a list of numbers is an array, and an optional field that is not set is None.
    """

    def __init__(self, proto: M) -> None:
        self.proto = proto

    def __getattr__(self, name: str) -> Any:
        # Copying and unpickling ask for attributes before there is a `proto`.
        if name == "proto" or name not in self.proto.DESCRIPTOR.fields_by_name:
            raise AttributeError(f"{type(self).__name__} has no field {name!r}")
        value = self.__dict__[name] = _native(self.proto, self.proto.DESCRIPTOR.fields_by_name[name])
        return value

    def __dir__(self) -> Iterable[str]:
        return {*super().__dir__(), *self.proto.DESCRIPTOR.fields_by_name}

    def __repr__(self) -> str:
        def shown(field: FieldDescriptor) -> str:
            return f"[{len(getattr(self.proto, field.name))} items]" if is_repeated(field) else repr(getattr(self, field.name))

        return f"{self.proto.DESCRIPTOR.name}({', '.join(f'{field.name}={shown(field)}' for field in self.proto.DESCRIPTOR.fields)})"


class StepResult(Reply[decision_pb2.StepResult]):
    """What one step of a live run decided."""

    @cached_property
    def decisions(self) -> pd.DataFrame:
        """A row for each decision, with the same columns as a simulation's."""
        return decision_table().add(self.proto.decisions, self.proto.time).frame()


class Simulation(Reply[summary_pb2.Summary]):
    """A simulation's summary, and its `decisions` and `report` if they were asked for (else None)."""

    def __init__(self, proto: summary_pb2.Summary, decisions: pd.DataFrame | None, report: Report | None = None) -> None:
        super().__init__(proto)
        self.decisions = decisions
        self.report = report


def decision_table() -> Table:
    return Table(decision_pb2.Decision.DESCRIPTOR, timed=True)


def warn_of(notices: Iterable[notice_pb2.Notice]) -> list[str]:
    """Gives one warning for all of a call's notices, and returns their distinct messages."""
    messages = list(dict.fromkeys(notice.message for notice in notices))
    if messages:
        warn(messages[0] + (f" ({len(messages) - 1} more in the result's notices)" if len(messages) > 1 else ""))
    return messages


def _native(message: Message, field: FieldDescriptor) -> Any:
    value = getattr(message, field.name)
    if is_repeated(field):
        if field.message_type is not None:
            return Table(field.message_type).add(value).frame()
        return list(value) if field.type == field.TYPE_STRING else np.array(value)
    if (field.message_type is not None or field.containing_oneof is not None) and not message.HasField(field.name):
        return None
    if is_time(field):
        return pd.Timestamp(value.ToNanoseconds(), tz="UTC")
    if field.enum_type is not None:
        return enum_names(field.enum_type).get(value, str(value))
    return value if field.message_type is None else Reply(value)
