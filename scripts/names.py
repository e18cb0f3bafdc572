"""The options that say whether, and how, mentions are linked."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Iterable
from typing import TYPE_CHECKING

from ncsdp.data import Graph, InputError

if TYPE_CHECKING:
    from ncsdp.entities.linking import Linking


def add_name_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--names",
        action=BooleanOptionalAction,
        help='resolve coreference: who "she" and "the company" are '
        "(default: on for events, triples and mentions)",
    )
    add(
        "--link-threshold",
        type=float,
        metavar="P",
        help="the probability over which a pronoun gets a name (default: 0.8)",
    )
    add("--names-model", metavar="FILE", help="one from rebuild-names (default: the bundled one)")


def is_tuned(options: Namespace) -> bool:
    return any(vars(options).get(name) is not None for name in ("link_threshold", "names_model"))


def linking_of(options: Namespace, *, by_default: bool) -> "Linking | None":
    """None if no names are wanted. Then nothing of them is loaded."""
    given = vars(options).get
    if given("names") is False:
        if is_tuned(options) or given("to") == "mentions":
            others = "--to mentions, --link-threshold or --names-model"
            raise InputError(f"--no-names does not go with {others}; leave one out")
        return None
    if not (given("names") or by_default or is_tuned(options)):
        return None
    from ncsdp.entities.linking import Linking

    return Linking.of(given("link_threshold"), given("names_model"))


def stored_names(
    graphs: Iterable[Graph], options: Namespace, *, by_default: bool
) -> Iterable[Graph]:
    """For graphs from a file, which keep their mentions unless the options ask for others."""
    if linking := linking_of(options, by_default=by_default):
        from ncsdp.pipeline.naming import linked, with_mentions

        return (linked if is_tuned(options) else with_mentions)(graphs, linking)
    if vars(options).get("names") is False:
        return (graph.changed(mentions=None) for graph in graphs)
    return graphs
