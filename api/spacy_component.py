"""A spaCy pipeline component: `nlp.add_pipe("ncsdp")`. spaCy finds it by its entry point.

The parser reads `doc.text` with its own tokenizer.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, Self, cast

import srsly
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import raise_error

import ncsdp
from ncsdp.spacy_docs import DocArc, DocArgument, DocEvent, store_graphs

if TYPE_CHECKING:
    from ncsdp.data import Graph
    from ncsdp.data.files import FilePath
    from ncsdp.entities.linking import Linking
    from ncsdp.parser.packing import Packed

__all__ = ["Component", "DocArc", "DocArgument", "DocEvent", "make_component"]

ErrorHandler = Callable[[str, Any, list[Doc], Exception], object]


class Component:
    """A saved pipeline holds a copy of the model, unless that is a bundled one."""

    _linking: "Linking | None" = None
    _one_per_role = True
    _parser: "ncsdp.Parser | None" = None
    _unpacked: TemporaryDirectory[str] | None = None  # holds a model that came as bytes

    def __init__(
        self,
        model: str | None,
        crossing: bool,
        long_sentences: str,
        threads: int | None = None,
        name: str = "ncsdp",
        *,
        names: bool = True,
        link_threshold: float | None = None,
        one_per_role: bool = True,
    ) -> None:
        from ncsdp.data.errors import check_choice
        from ncsdp.data.long_sentences import POLICIES
        from ncsdp.entities.linking import Linking
        from ncsdp.parser.model_files import find_model
        from ncsdp.parser.packing import bundled_name

        check_choice("setting of long_sentences", long_sentences, POLICIES)
        self.name, self._handle_error = name, cast(ErrorHandler, raise_error)
        self._crossing, self._long_sentences, self._threads = crossing, long_sentences, threads
        self._linking = Linking.of(link_threshold) if names else None
        self._one_per_role, self._folder = one_per_role, find_model(model).absolute()
        self._is_bundled = bundled_name(self._folder) is not None
        try:
            self._loaded()
        except ValueError:
            # spaCy builds a saved pipeline from its settings, and only then gives it its files.
            if self._is_bundled:
                raise

    def _loaded(self) -> "ncsdp.Parser":
        self._parser = self._parser or ncsdp.load(self._folder, threads=self._threads)
        return self._parser

    def _open(self, folder: Path) -> None:
        self._folder, self._parser = folder.absolute(), None
        self._loaded()

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_unpacked": None}

    def set_error_handler(self, error_handler: ErrorHandler) -> None:
        self._handle_error = error_handler

    def get_error_handler(self) -> ErrorHandler:
        return self._handle_error

    def _split(self, doc: Doc) -> "list[Graph]":
        from ncsdp.data.long_sentences import within_limit
        from ncsdp.data.text import text_graphs

        sentences = list(text_graphs(doc.text))
        if self._long_sentences == "refuse":
            for sentence in sentences:
                sentence.check_length('set the component\'s long_sentences to "skip" or "split"')
        # Skipping is left to the parser, which would otherwise warn a second time.
        is_split = self._long_sentences == "split"
        return list(within_limit(sentences, "split")) if is_split else sentences

    def _annotate(self, docs: list[Doc]) -> None:
        parts = list(map(self._split, docs))
        graphs = self._loaded().stream(
            (sentence for part in parts for sentence in part),
            crossing=self._crossing,
            one_per_role=self._one_per_role,
            long_sentences=self._long_sentences,
        )
        if self._linking:
            from ncsdp.pipeline.naming import linked_if_dm

            graphs = linked_if_dm(graphs, self._linking)
        for doc, part in zip(docs, parts, strict=True):
            store_graphs(doc, islice(graphs, len(part)))

    def __call__(self, doc: Doc) -> Doc:
        self._annotate([doc])
        return doc

    def _annotated(self, docs: list[Doc]) -> Iterator[Doc]:
        """A batch that fails is halved, so that the handler gets only the Docs at fault."""
        try:
            self._annotate(docs)
        except Exception as error:
            if len(docs) == 1:
                self._handle_error(self.name, self, docs, error)
                return
        else:
            yield from docs
            return
        yield from self._annotated(docs[: len(docs) // 2])
        yield from self._annotated(docs[len(docs) // 2 :])

    def pipe(self, docs: Iterable[Doc], batch_size: int = 256) -> Iterator[Doc]:
        """As in spaCy's own components, a Doc is left out if the handler of its error returns."""
        self._loaded()  # a missing model is no Doc's fault
        docs = iter(docs)
        while batch := list(islice(docs, batch_size)):
            yield from self._annotated(batch)

    def _files(self) -> "Packed":
        from ncsdp.parser.packing import pack_folder

        return () if self._is_bundled else pack_folder(self._folder)

    def to_disk(self, path: "FilePath", *, exclude: Iterable[str] = ()) -> None:
        from ncsdp.parser.model_files import write_file

        for name, content in self._files():
            write_file(Path(path, name), content)

    def from_disk(self, path: "FilePath", *, exclude: Iterable[str] = ()) -> Self:
        # A pipeline that was saved without its model still has the path in its settings.
        if not self._is_bundled and Path(path).is_dir():
            self._open(Path(path))
        self._loaded()
        return self

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return bytes(srsly.msgpack_dumps(dict(self._files())))

    def from_bytes(self, bytes_data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        from ncsdp.parser.packing import unpack_folder

        if files := srsly.msgpack_loads(bytes_data):
            self._unpacked, self._is_bundled = unpack_folder(tuple(files.items())), False
            self._open(Path(self._unpacked.name))
        return self


@Language.factory(
    "ncsdp",
    default_config={
        "model": None,
        "crossing": True,
        "long_sentences": "refuse",
        "threads": None,
        "names": True,
        "link_threshold": None,
        "one_per_role": True,
    },
)
def make_component(
    nlp: Language,
    name: str,
    model: str | None,
    crossing: bool,
    long_sentences: str,
    threads: int | None = None,
    names: bool = True,
    link_threshold: float | None = None,
    one_per_role: bool = True,
) -> Component:
    component = Component(
        model,
        crossing,
        long_sentences,
        threads,
        name,
        names=names,
        link_threshold=link_threshold,
        one_per_role=one_per_role,
    )
    component.set_error_handler(nlp.default_error_handler)
    return component
