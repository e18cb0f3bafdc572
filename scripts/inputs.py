"""Opens the files that a command names."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from pathlib import Path

from ncsdp.data import Graph, InputError
from ncsdp.data.documents.tables import Columns
from ncsdp.data.formats import GraphReader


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


def _short_names(paths: Sequence[str]) -> list[str]:
    names = ["stdin" if path == "-" else Path(path).name for path in paths]
    uses = Counter(names)
    chosen = (name if uses[name] == 1 else path for name, path in zip(names, paths, strict=True))
    return ["_".join(name.split()) for name in chosen]


def keep_apart(paths: Sequence[str], files: Iterable[Iterable[Graph]]) -> Iterator[Graph]:
    """The graphs of several files. An id that is missing or taken gets the file's name."""
    taken: set[str] = set()  # only ids that the files gave, so raw text needs no memory
    uses = Counter[str]()
    for name, graphs in zip(_short_names(paths), files, strict=True):
        uses[name] += 1
        prefix = name if uses[name] == 1 else f"{name}:{uses[name]}"
        for number, graph in enumerate(graphs, 1):
            if graph.id is None or graph.id in taken:
                wanted = f"{prefix}:{graph.id or number}"
                others = (f"{wanted}.{copy}" for copy in count(2))
                free = wanted if wanted not in taken else next(i for i in others if i not in taken)
                taken.update([free] * (graph.id is not None))
                graph.id = free
            else:
                taken.add(graph.id)
            graph.opens = "document" if number == 1 else graph.opens
            yield graph
