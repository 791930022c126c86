"""How the protos' names appear in Python."""

from functools import cache

from google.protobuf.descriptor import Descriptor, EnumDescriptor, FieldDescriptor

Path = tuple[FieldDescriptor, ...]


def is_repeated(field: FieldDescriptor) -> bool:
    # Protobuf 7 has only the first, and protobuf 4 only the second.
    return bool(field.is_repeated) if hasattr(field, "is_repeated") else bool(field.label == field.LABEL_REPEATED)


def is_time(field: FieldDescriptor) -> bool:
    return field.message_type is not None and bool(field.message_type.full_name == "google.protobuf.Timestamp")


def is_part(field: FieldDescriptor) -> bool:
    """Whether it is a single nested message, such as a terminal's weather, whose fields can stand beside its owner's."""
    return field.message_type is not None and not is_repeated(field) and not is_time(field)


@cache
def flat_fields(message: Descriptor) -> dict[str, Path]:
    """The way to each field of a message and of its parts, by name. A message's own field hides a part's."""
    paths: dict[str, Path] = {field.name: (field,) for field in message.fields}
    for part in filter(is_part, message.fields):
        # A scenario has several tables, so their name and content cannot stand beside its own fields.
        if part.message_type.name == "TableFile":
            continue
        for name, path in flat_fields(part.message_type).items():
            paths.setdefault(name, (part, *path))
    return paths


@cache
def enum_names(enum: EnumDescriptor) -> dict[int, str]:
    """POLICY_DEMAND_AWARE is "demand-aware", and the unspecified value is ""."""
    prefix = enum.values_by_number[0].name.removesuffix("UNSPECIFIED")
    return {value.number: value.name.removeprefix(prefix).lower().replace("_", "-") if value.number else "" for value in enum.values}
