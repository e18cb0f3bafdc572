"""Opens the files that a command names."""

from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from ncsdp.data import InputError
from ncsdp.data.documents.tables import Columns
from ncsdp.data.formats import GraphReader
from ncsdp.data.outputs import check_output
from ncsdp.moved import forward

__getattr__ = forward(__name__)


def table_columns(options: Namespace) -> Columns:
    return Columns(*map(vars(options).get, ("text_column", "id_column", "cell_markup")))


def read(path: str, options: Namespace) -> GraphReader:
    return GraphReader(path, options.input_format, options.encoding, table_columns(options))


def check_one_stdin(*paths: str | None) -> None:
    if paths.count("-") > 1:
        raise InputError("only one input can be -, standard input; give the other as a file")


def check_exist(paths: Iterable[str]) -> None:
    """A missing file must not come to light only after hours of work on the others."""
    for path in paths:
        if path != "-" and not Path(path).exists():
            raise InputError("cannot read it: No such file or directory; check the path", path)


def check_files(options: Namespace) -> None:
    """Before any work is done. No files mean standard input."""
    options.files = options.files or ["-"]
    check_one_stdin(*options.files)
    check_output(options.output, *options.files)
    check_exist(options.files)
