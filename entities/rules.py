"""The register of the rules that link mentions where they are surer than the model."""

from collections.abc import Callable
from typing import Any, TypeVar

from ncsdp.events.syntax.questions import Rule, describe

_Function = TypeVar("_Function", bound=Callable[..., Any])
RULES: dict[str, Rule] = {}


def rule(*examples: str) -> Callable[[_Function], _Function]:
    """Makes a function a rule, named as the function is and explained by its docstring.

    An example reads "text => mention = name", where the name "?" stands for none.
    """

    def register(function: _Function) -> _Function:
        described = describe(function, examples)
        RULES[described.name] = described
        return function

    return register
