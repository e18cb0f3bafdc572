"""Divides a whole Redwoods release into training data, dev data and tests."""

import logging
import re
from collections.abc import Iterator
from pathlib import Path

from ncsdp.data.errors import InputError
from ncsdp.data.graph import Graph
from ncsdp.data.redwoods import is_profile, read_redwoods

logger = logging.getLogger(__name__)
_HELD_OUT = {"wsj20": "dev", "wsj21": "test-news", "ws213": "test-wiki", "ws214": "test-wiki"}
# Documents 1-20 of section 00, from which the public SDP samples come.
_SAMPLE_ID = re.compile(r"200([01]\d|20)\d{3}")


def _assigned(folder: Path) -> Iterator[tuple[str, Graph]]:
    profiles = sorted(filter(is_profile, folder.glob("*")))
    if missing := sorted(set(_HELD_OUT) - {profile.name for profile in profiles}):
        problem = f"the profile {missing[0]} is missing; give the folder tsdb/gold of delph-in/erg"
        raise InputError(problem, folder)
    for profile in profiles:
        for graph in read_redwoods(profile):
            is_sample = profile.name == "wsj00" and _SAMPLE_ID.fullmatch(graph.id or "")
            yield "test-samples" if is_sample else _HELD_OUT.get(profile.name, "train"), graph


def split_release(folder: Path) -> dict[str, list[Graph]]:
    """The graphs of every profile in `folder`, by part. No held-out sentence is in "train"."""
    parts: dict[str, list[Graph]] = {}
    for part, graph in _assigned(folder):
        parts.setdefault(part, []).append(graph)
    everything = parts.pop("train", [])
    # Some test suites quote the newspaper, and stock phrases recur.
    held_out = {tuple(graph.words) for graphs in parts.values() for graph in graphs}
    train = [graph for graph in everything if tuple(graph.words) not in held_out]
    logger.info(
        "%d training sentences repeat held-out ones, and are left out.",
        len(everything) - len(train),
    )
    return {"train": train} | parts
