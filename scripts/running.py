"""Runs a command's task over its files, and shows the progress."""

from argparse import Namespace
from collections.abc import Generator
from itertools import chain
from typing import TYPE_CHECKING, Any

from ncsdp.documents import GraphReader
from ncsdp.pipeline.running import run_task
from ncsdp.pipeline.settings import Settings
from ncsdp.scripts.inputs import read
from ncsdp.scripts.process import load_parser
from ncsdp.scripts.reports import progress_bar

if TYPE_CHECKING:
    from ncsdp.parser import Parser
    from ncsdp.pipeline.workers import Task


def outputs(
    task: "Task", options: Namespace, first: GraphReader, loaded: "Parser | None" = None
) -> Generator[Any, None, None]:
    """The task's output for `options.files`, of which the `first` is open. Close it after use."""
    readers = chain([first], (read(path, options) for path in options.files[1:]))
    settings = Settings.of(options)

    def load(wanted: Settings) -> "Parser":
        return loaded if loaded and wanted == settings else load_parser(wanted)

    with progress_bar() as advance:
        sources = (reader.passages for reader in readers)
        yield from run_task(task, settings, sources, load=load, advance=advance)
