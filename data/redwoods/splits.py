"""Divides a whole Redwoods release into training data, dev data and tests."""

import logging
import re
from collections.abc import Iterator
from pathlib import Path

from ncsdp.data.errors import InputError
from ncsdp.data.graph import Graph
from ncsdp.data.redwoods import is_profile, read_redwoods

logger = logging.getLogger(__name__)
_HELD_OUT = {
    "wsj20": "dev",
    "ws212": "dev-other",
    "rondane": "dev-other",
    "wsj21": "test-news",
    "ws213": "test-wiki",
    "ws214": "test-wiki",
}
# The public repository holds more. These are the ones that the bundled model learnt from.
TRAINING_PROFILES = (
    *("bcs", "ccs", "control", "csli", "ecoc", "ecos", "ecpa", "ecpr", "esd", "fracas"),
    *("handp12", "hike", "jhk", "jhu", "mrs", "ntucle", "omw", "pest", "peted", "petet", "ps"),
    *("psk", "psu", "rtc000", "rtc001", "scm", "tg", "tgk", "tgu", "trec", "vm13", "vm31"),
    *("vm32", "vm6", "wlb03", "wnb03"),
    *(f"ws{number}" for number in range(201, 212)),
    *(f"wsj{section:02}" for section in range(20) if section not in (13, 16)),
)
# Documents 1-20 of section 00, from which the public SDP samples come.
_SAMPLE_ID = re.compile(r"200([01]\d|20)\d{3}")


def _assigned(folder: Path) -> Iterator[tuple[str, Graph]]:
    present = {path.name for path in folder.glob("*") if is_profile(path)}
    if missing := sorted({"wsj20", "wsj21", "ws213", "ws214"} - present):
        problem = f"the profile {missing[0]} is missing; give the folder tsdb/gold of delph-in/erg"
        raise InputError(problem, folder)
    wanted = {*TRAINING_PROFILES, *_HELD_OUT}
    if missing := sorted(wanted - present):
        logger.warning("Missing, so the model will differ from ours: %s.", ", ".join(missing))
    if others := sorted(present - wanted):
        logger.info("Not in the recipe, and left out: %s.", ", ".join(others))
    for name in sorted(wanted & present):
        for graph in read_redwoods(folder / name):
            is_sample = name == "wsj00" and _SAMPLE_ID.fullmatch(graph.id or "")
            yield "test-samples" if is_sample else _HELD_OUT.get(name, "train"), graph


def split_release(folder: Path) -> dict[str, list[Graph]]:
    """The graphs of the named profiles in `folder`, by part. No held-out sentence is in "train"."""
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
