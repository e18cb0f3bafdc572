"""Finds the files in folders, and skips those of them that cannot be read."""

import logging
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ncsdp.data.errors import InputError
from ncsdp.data.files import FilePath, ending
from ncsdp.data.redwoods import is_profile, is_virtual
from ncsdp.data.words import word_set
from ncsdp.forking import cached_property

if TYPE_CHECKING:
    from ncsdp.documents.earlier_outputs import Originals
    from ncsdp.documents.isolation import Isolation

logger = logging.getLogger(__name__)
# A saved web page comes with a folder of these.
_PROGRAM_ENDINGS = word_set(
    "js mjs jsx ts tsx css map download php py java c h cpp go rs rb sh bat sql ini toml yaml yml"
)


def is_folder(path: FilePath) -> bool:
    """A Redwoods profile is a directory too, but it is read as one file."""
    return path != "-" and os.path.isdir(path) and not (is_profile(path) or is_virtual(path))


def refuse_folder(path: FilePath) -> None:
    """For a corpus, whose folder would mix its training, dev and test files."""
    if is_folder(path):
        raise InputError(
            "this is a folder; give one file, or join several with ncsdp convert", path
        )


def _is_hidden(name: str) -> bool:
    """Also the files that Office keeps beside one that is open, and Windows in every folder."""
    return name.startswith((".", "~$")) or name.lower() in ("thumbs.db", "desktop.ini", "__macosx")


class Files:
    """`paths` are those given, with the files of each folder in its place, in sorted order.

    `outputs` are not taken from a folder, since they are about to be written. `skipped` has the
    error of each file that could not be read. With `isolation`, even a single file is read in it.
    """

    def __init__(
        self,
        given: Iterable[FilePath],
        outputs: Iterable[FilePath | int] = (),
        isolation: "Isolation | None" = None,
    ) -> None:
        self.paths, self._found, self._isolation = list[str](), set[Path](), isolation
        self.skipped: dict[str, InputError] = {}
        self._outputs = []
        for output in outputs:
            with suppress(OSError):
                self._outputs.append(os.stat(output))
        named = [os.fspath(path) for path in given]
        for path in named:
            if not is_folder(path):
                self.paths.append(path)
            elif found := list(self._walk(path)):
                self.paths += found
                self._found.update(set(map(Path, found)).difference(map(Path, named)))
            else:
                raise InputError("this folder has no file to read; check the path", path)

    @property
    def has_folder(self) -> bool:
        return bool(self._found)

    @property
    def is_mixed(self) -> bool:
        return self.has_folder or len(self.paths) > 1

    @property
    def isolation(self) -> "Isolation | None":
        """For a single file, another process would only cost time."""
        if self.is_mixed and not self._isolation:
            from ncsdp.documents.isolation import Isolation

            self._isolation = Isolation()
        return self._isolation

    @cached_property
    def originals(self) -> "Originals":
        from ncsdp.documents.earlier_outputs import Originals

        assert self.isolation
        return Originals(self.paths, self.isolation)

    def is_found(self, path: FilePath) -> bool:
        """In a folder, and not named by the user."""
        return Path(path) in self._found

    def skip(self, path: str, error: InputError) -> None:
        if path not in self.skipped:
            logger.warning("Skipped: %s", error)
            self.skipped[path] = error

    def _entries(self, folder: str) -> list[str]:
        """Last first."""
        try:
            names = sorted(os.listdir(folder), reverse=True)
        except OSError as error:
            self.skip(folder, InputError(f"cannot read it: {error.strerror}", folder))
            return []
        return [os.path.join(folder, name) for name in names if not _is_hidden(name)]

    def _walk(self, folder: str) -> Iterator[str]:
        waiting = self._entries(folder)
        while waiting:
            path = waiting.pop()
            if not is_folder(path):
                if problem := self._problem(path):
                    self.skip(path, InputError(problem, path))
                else:
                    yield path
            elif os.path.islink(path):  # it could lead in a circle
                self.skip(
                    path, InputError("it is a link to a folder; name it to have it read", path)
                )
            else:
                waiting += self._entries(path)

    def _problem(self, path: str) -> str | None:
        try:
            status = os.stat(path)
        except OSError as error:
            return f"cannot read it: {error.strerror}"
        if any(os.path.samestat(status, output) for output in self._outputs):
            return "it is the output"
        if not stat.S_ISREG(status.st_mode) and not stat.S_ISDIR(status.st_mode):
            return "it is a pipe or a device; name it to have it read"
        if ending(path) in _PROGRAM_ENDINGS:
            return "it is a program's code or settings; name it to have it read"
        return None

    @contextmanager
    def skipping(self, path: FilePath) -> Iterator[None]:
        """Around the reading of one file. One that the user named is never skipped."""
        try:
            yield
        except InputError as error:
            if not self.is_found(path) or error.source is None:
                raise
            self.skip(os.fspath(path), error)

    def report(self) -> None:
        if count := len(self.skipped):
            files = "file was" if count == 1 else "files were"
            logger.warning("%s %s skipped, in whole or from the fault on.", f"{count:,}", files)
