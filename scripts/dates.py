"""The options that say how dates are read."""

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ncsdp.events.times import Dating


def add_date_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--date", help='of documents that state none, such as 2024-03-01; for "yesterday"')
    add("--date-column", metavar="NAME", help="of a table: each row's date")
    add("--date-order", choices=("dmy", "mdy"), help="how to read 03/04/2021 (default: not at all)")


def dating_of(options: Namespace, *, is_needed: bool = True) -> "Dating | None":
    """None if the output has no dates. Then nothing of them is loaded, unless to check --date."""
    if not is_needed and options.date is None:
        return None
    from ncsdp.events.times import Dating

    dating = Dating.of(options.date, options.date_order)
    return dating._replace(is_lenient=options.found.has_folder) if is_needed else None
