"""Shows a scenario's keywords to `help` and to notebooks. Editors that read the source see them through `Unpack`."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from leo_handover.v1.keywords import ScenarioKeywords

C = TypeVar("C", bound=type)


def with_scenario_keywords(owner: C) -> C:
    """Spells out the keywords in the signature and the documentation of each public method that takes `**fields`."""
    for name, method in vars(owner).items():
        if inspect.isfunction(method) and not name.startswith("_") and "fields" in inspect.signature(method).parameters:
            _spell_out(method)
    return owner


def _spell_out(method: Callable[..., Any]) -> None:
    signature = inspect.signature(method)
    own = [parameter for parameter in signature.parameters.values() if parameter.name != "fields"]
    keywords = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None)
        for name in ScenarioKeywords.__annotations__ if name not in signature.parameters]
    setattr(method, "__signature__", signature.replace(parameters=[*own, *keywords]))
    method.__doc__ = f"{inspect.getdoc(method)}\n\n{inspect.getdoc(ScenarioKeywords)}"
