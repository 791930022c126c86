"""The variants of a sweep, from dicts, from the rows of a DataFrame, or as every combination of some lists."""

import itertools
import math
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd
from google.protobuf.descriptor import FieldDescriptor

from leo_handover import _files, _values
from leo_handover._requests import TABLES, fill, hint, items
from leo_handover._schema import flat_fields, is_part, is_repeated
from leo_handover.v1.handover_service_pb2 import Variant
from leo_handover.v1.scenario_pb2 import Scenario

_MOST_VARIANTS = 10_000
_OWN_FIELDS = Variant.DESCRIPTOR.fields_by_name
_SCENARIO_FIELDS = flat_fields(Scenario.DESCRIPTOR)

Row = dict[str, Any]


def variants_of(variants: Any, vary: Mapping[str, Any] | None) -> list[Variant]:
    """Each of the variants with each combination of `vary`, whose last list changes fastest."""
    if variants is None and vary is None:
        raise TypeError("A sweep needs variants, or vary")
    if not isinstance(vary, Mapping | None):
        raise TypeError("vary must be a dict of lists, such as {'min_elevation_deg': [5, 25], 'seed': range(10)}")
    rows = [{}] if variants is None else _rows(variants)
    lists = {name: list(items(values)) for name, values in (vary or {}).items()}
    _check_names(lists, "vary has")
    if twice := [name for name in lists if any(name in row for row in rows)]:
        raise ValueError(f"{twice[0]!r} is both in variants and in vary; keep one")
    if empty := [name for name, values in lists.items() if not values]:
        raise ValueError(f"vary has no values for {empty[0]!r}")
    if (count := len(rows) * math.prod(map(len, lists.values()))) > _MOST_VARIANTS:
        raise ValueError(f"The sweep has {count} variants; it may have {_MOST_VARIANTS}")
    return _messages([row | dict(zip(lists, values)) for row in rows for values in itertools.product(*lists.values())])


def _rows(variants: Any) -> list[Row]:
    if not isinstance(variants, pd.DataFrame):
        listed = [variants] if isinstance(variants, pd.Series) else items(variants)
        return [_row(variant, f"variants[{index}]") for index, variant in enumerate(listed)]
    if levels := [name for name in variants.index.names if name is not None and name not in variants.columns]:
        variants = variants.reset_index(level=levels)
    if variants.columns.has_duplicates:
        raise ValueError(f"variants has two columns named {variants.columns[variants.columns.duplicated()][0]!r}")
    _check_names(variants.columns, "variants has a column")
    return list(variants.to_dict("records"))


def _row(variant: Any, where: str) -> Row:
    if isinstance(variant, Variant):
        return {field.name: value for field, value in variant.ListFields()}
    if not isinstance(variant, (Mapping, pd.Series)):
        raise TypeError(f"{where} is {variant!r}; it must be a dict, such as {{'policy': 'planned'}}")
    _check_names(variant.keys(), f"{where} has")
    return dict(variant)


def _check_names(names: Any, subject: str) -> None:
    known = [*_OWN_FIELDS, *_SCENARIO_FIELDS]
    if unknown := [name for name in names if name not in known]:
        raise TypeError(f"{subject} {unknown[0]!r}, which is no field of a scenario{hint(unknown[0], known)}")


def _messages(rows: list[Row]) -> list[Variant]:
    variants: list[Variant] = []
    first_with: dict[Any, int] = {}
    for index, row in enumerate(rows):
        where = f"variants[{index}]"
        stated = {name: value for name, value in row.items() if not _values.is_missing(value)}
        fields = {name: value for name, value in stated.items() if name not in _OWN_FIELDS}
        variant = Variant()
        fill(variant, {name: value for name, value in stated.items() if name in _OWN_FIELDS}, where)
        variants.append(variant)
        if not fields:
            continue

        # The same files and tables are read, and sent, once.
        sources = {**fields, "scenario": stated.get("scenario")}
        key = tuple((name, value if _files.is_path(value) else id(value)) for name, value in sources.items())
        first = first_with.setdefault(key, index)
        if first == index:
            fill(variant.scenario, fields, where)
        else:
            variant.ClearField("scenario")
            variant.same_scenario_as = first
        variant.reset_fields.extend(_zeros(variants[first].scenario, fields))
    return variants


def _zeros(scenario: Scenario, fields: Mapping[str, Any]) -> Iterator[str]:
    """The paths of the values, such as [] and False, that a message cannot tell from none."""
    for name, value in fields.items():
        path = _SCENARIO_FIELDS[name]
        if name in TABLES and scenario.HasField(TABLES[name]):  # type: ignore[arg-type]
            continue
        for inner in _leaves(path, value):
            owner = scenario if len(inner) == 1 else getattr(scenario, inner[0].name)
            if all(field is not inner[-1] for field, _ in owner.ListFields()):
                yield ".".join(field.name for field in inner)


def _leaves(path: tuple[FieldDescriptor, ...], value: Any) -> list[tuple[FieldDescriptor, ...]]:
    field = path[0]
    if field.name == "constellation" or field.name.endswith("_table"):
        return [(field,)]
    if len(path) > 1 or is_repeated(field) or not is_part(field):
        return [path]
    inner = field.message_type.fields_by_name
    if isinstance(value, Mapping):
        return [(field, inner[name]) for name in value if value[name] is not None]
    return [(field, inner["count"])] if _values.is_number(value) else []
