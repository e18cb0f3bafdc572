"""Reads and checks the training and dev graphs."""

import hashlib
import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from ncsdp.data import Graph, InputError
from ncsdp.data.files import FilePath, source_name
from ncsdp.data.structure import has_crossing_arcs, is_cyclic
from ncsdp.documents import read_graphs
from ncsdp.documents.folders import refuse_folder
from ncsdp.parser.training.spool import GraphSpool

logger = logging.getLogger(__name__)
# SDP ids are 2SSDDIII: section, document, item.
_DEV_ID = re.compile(r"220\d{5}")


@dataclass
class Corpus:
    train: list[Graph] | GraphSpool
    dev: list[Graph]

    def graphs(self) -> Iterator[Graph]:
        return chain(self.train, self.dev)

    def fingerprints(self) -> tuple[str, str]:
        """The first must stay as checkpoints of version 1 have it; the second covers the rest."""
        first, second = hashlib.sha256(), hashlib.sha256(str(len(self.train)).encode())
        for graph in self.graphs():
            first.update(str((graph.words, [arc[:3] for arc in graph.arcs], graph.tops)).encode())
            columns = [token[1:] for token in graph.tokens], [arc[3] for arc in graph.arcs]
            second.update(str(columns).encode())
        return first.hexdigest(), second.hexdigest()

    def fingerprint(self) -> str:
        return self.fingerprints()[0]

    def column_fingerprint(self) -> str:
        return self.fingerprints()[1]


def _read(path: FilePath, format: str | None, encoding: str | None) -> Iterator[Graph]:
    refuse_folder(path)
    for graph in read_graphs(path, format=format, encoding=encoding):
        graph.check_length()
        if graph.tokens:
            yield graph


def _require_arcs(graphs: Iterable[Graph], role: str, path: FilePath) -> None:
    if not any(graph.arcs for graph in graphs):
        problem = (
            f"the {role} data has no arcs; give a file with gold graphs (for CoNLL-U, in DEPS; "
            "--from conll reads HEAD and DEPREL instead)"
        )
        raise InputError(problem, source_name(path))


def read_corpus(
    train: FilePath,
    dev: FilePath | None,
    format: str | None,
    encoding: str | None,
    *,
    spool_near: Path | None = None,
) -> Corpus:
    """With `spool_near`, the training graphs wait on that path's disk, and not in memory."""
    corpus, kinds = Corpus(GraphSpool(near=spool_near) if spool_near else [], []), Counter[str]()
    for graph in _read(train, format, encoding):
        if dev is None and _DEV_ID.fullmatch(graph.id or ""):
            corpus.dev.append(graph)
        else:
            corpus.train.append(graph)
            kinds["crossing"] += has_crossing_arcs(graph)
            kinds["cyclic"] += is_cyclic(graph)
    _require_arcs(corpus.graphs(), "training", train)
    if dev is not None:
        corpus.dev = list(_read(dev, format, encoding))
    elif corpus.dev and corpus.train:
        logger.info("Section 20 (%d sentences) is held out as dev data.", len(corpus.dev))
        _require_arcs(corpus.train, "training", train)
    else:
        problem = "there is no section 20 (ids 220…) to split off as dev data; give --dev FILE"
        raise InputError(problem, source_name(train))
    _require_arcs(corpus.dev, "dev", dev or train)
    logger.info(
        "Training on all %d graphs; %d have crossing arcs and %d have cycles.",
        *(len(corpus.train), kinds["crossing"], kinds["cyclic"]),
    )
    return corpus
