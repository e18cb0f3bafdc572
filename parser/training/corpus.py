"""Reads and checks the training and dev graphs."""

import hashlib
import logging
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ncsdp.data import Graph, InputError, read_graphs
from ncsdp.data.files import FilePath, source_name
from ncsdp.data.structure import has_crossing_arcs, is_cyclic

logger = logging.getLogger(__name__)
# SDP ids are 2SSDDIII: section, document, item.
_DEV_ID = re.compile(r"220\d{5}")


@dataclass
class Corpus:
    train: list[Graph]
    dev: list[Graph]

    def fingerprint(self) -> str:
        digest = hashlib.sha256()
        for graph in self.train + self.dev:
            digest.update(str((graph.words, [arc[:3] for arc in graph.arcs], graph.tops)).encode())
        return digest.hexdigest()

    def column_fingerprint(self) -> str:
        """Of what `fingerprint` leaves out, which must stay as checkpoints of version 1 have it."""
        digest = hashlib.sha256(str(len(self.train)).encode())
        for graph in self.train + self.dev:
            columns = [token[1:] for token in graph.tokens], [arc[3] for arc in graph.arcs]
            digest.update(str(columns).encode())
        return digest.hexdigest()


def _read(path: FilePath, format: str | None, encoding: str | None) -> list[Graph]:
    graphs = []
    for graph in read_graphs(path, format=format, encoding=encoding):
        graph.check_length()
        graphs += [graph] * bool(graph.tokens)
    return graphs


def _require_arcs(graphs: Iterable[Graph], role: str, path: FilePath) -> None:
    if not any(graph.arcs for graph in graphs):
        problem = (
            f"the {role} data has no arcs; give a file with gold graphs (for CoNLL-U, in DEPS; "
            "--from conll reads HEAD and DEPREL instead)"
        )
        raise InputError(problem, source_name(path))


def _split_off_section_20(graphs: Sequence[Graph], path: FilePath) -> Corpus:
    corpus = Corpus([], [])
    for graph in graphs:
        (corpus.dev if _DEV_ID.fullmatch(graph.id or "") else corpus.train).append(graph)
    if not corpus.dev or not corpus.train:
        problem = "there is no section 20 (ids 220…) to split off as dev data; give --dev FILE"
        raise InputError(problem, source_name(path))
    logger.info("Section 20 (%d sentences) is held out as dev data.", len(corpus.dev))
    return corpus


def read_corpus(
    train: FilePath, dev: FilePath | None, format: str | None, encoding: str | None
) -> Corpus:
    graphs = _read(train, format, encoding)
    _require_arcs(graphs, "training", train)
    if dev is None:
        corpus = _split_off_section_20(graphs, train)
        _require_arcs(corpus.train, "training", train)
    else:
        corpus = Corpus(graphs, _read(dev, format, encoding))
    _require_arcs(corpus.dev, "dev", dev or train)
    logger.info(
        "Training on all %d graphs; %d have crossing arcs and %d have cycles.",
        len(corpus.train),
        sum(map(has_crossing_arcs, corpus.train)),
        sum(map(is_cyclic, corpus.train)),
    )
    return corpus
