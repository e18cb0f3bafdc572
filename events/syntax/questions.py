"""Questions about a token: named rules that note where they apply, and remembered answers."""

from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, TypeVar, cast

from ncsdp.events.syntax.index import Index

# A question about one token of a graph: (index, token, …) to an answer.
_Question = TypeVar("_Question", bound=Callable[..., Any])
_TOPICS = {"own_clause": "status", "checkboxes": "status"}
_MAX_DEPTH = 60  # of questions that wait for others; no real sentence comes near it


class Example(NamedTuple):
    """A sentence, and how an event of it starts after its status or duty, or one of its triples."""

    sentence: str
    result: str


class Rule(NamedTuple):
    name: str
    topic: str  # its module
    says: str
    examples: tuple[Example, ...]


RULES: dict[str, Rule] = {}  # filled as modules are imported


def describe(function: Callable[..., Any], examples: tuple[str, ...]) -> Rule:
    name = function.__name__.strip("_").replace("_", "-")
    says = " ".join((function.__doc__ or "").split("\n\n")[0].split())
    shown = tuple(Example(*example.split(" => ")) for example in examples)
    module = function.__module__.rpartition(".")[2]
    return Rule(name, _TOPICS.get(module, module), says, shown)


def rule(*examples: str) -> Callable[[_Question], _Question]:
    """Makes a function a rule, named as the function is and explained by its docstring.

    An example reads "sentence => result". Where the function's answer is true or not empty, the
    rule has applied, and the token's event lists it.
    """

    def register(function: _Question) -> _Question:
        described = describe(function, examples)
        RULES[name := described.name] = described

        @wraps(function)
        def noting(index: Index, token: int, *more: Any) -> Any:
            if answer := function(index, token, *more):
                index.applied[token][name] = None
            return answer

        # Most rules are asked of every event, and a call without a * is much faster.
        @wraps(function)
        def noting_plainly(index: Index, token: int) -> Any:
            if answer := function(index, token):
                index.applied[token][name] = None
            return answer

        return cast(_Question, noting_plainly if function.__code__.co_argcount == 2 else noting)

    return register


def once(in_a_circle: object) -> Callable[[_Question], _Question]:
    """Remembers the answer for each token. One that depends on itself is `in_a_circle`."""

    def remembering(function: _Question) -> _Question:
        @wraps(function)
        def remembered(index: Index, token: int) -> Any:
            answers = index.answers[function]
            if token in answers:
                return answers[token]
            if (depth := index.depth) > _MAX_DEPTH:
                return in_a_circle
            answers[token], index.depth = in_a_circle, depth + 1
            answers[token] = answer = function(index, token)
            index.depth = depth
            return answer

        return cast(_Question, remembered)

    return remembering
