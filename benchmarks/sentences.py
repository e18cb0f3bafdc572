"""Boundary F1 of the sentence splitter: python benchmarks/sentences.py REDWOODS EWT_DEV

REDWOODS is a folder of profiles. Their items of edited prose that end in final punctuation are
joined into paragraphs of five. EWT is joined into its own paragraphs. A paragraph's end counts
as a boundary, as is usual; the figure in brackets leaves those out.
"""

import re
import sys
import textwrap
from pathlib import Path

from ncsdp.data import read_graphs
from ncsdp.data.redwoods.profiles import select
from ncsdp.data.text import text_graphs

# News, fiction and essays, an encyclopaedia, and travel guides. The rules were tuned on the first
# list; the second shows how they carry over.
TUNED_ON = ("wsj02", "wsj05", "scm", "ws203", "jhk")
OTHERS = ("wsj10", "wsj15", "wsj20", "ws207", "ws212", "rondane", "tgk")
WIDTHS = range(40, 101, 10)
Paragraphs = list[list[str]]


def redwoods_paragraphs(folder: Path, profiles: tuple[str, ...]) -> Paragraphs:
    paragraphs = []
    for name in profiles:
        rows = select(folder / name, "item", "i-input")
        items = [" ".join(re.sub("⌊.|.⌋", "", text).split()) for (text,) in rows]
        items = [item for item in items if re.search(r"""\w.*[.?!]["'”’)]*$""", item)]
        paragraphs += [items[start : start + 5] for start in range(0, len(items), 5)]
    return paragraphs


def ewt_paragraphs(path: str) -> Paragraphs:
    paragraphs: Paragraphs = []
    for graph in read_graphs(path):
        if any(comment.startswith(("# newpar", "# newdoc")) for comment in graph.comments):
            paragraphs.append([])
        paragraphs[-1] += [c[9:] for c in graph.comments if c.startswith("# text = ")]
    return paragraphs


def ends(sentences: list[str]) -> set[int]:
    """Counted in visible characters, which wrapping leaves alone."""
    found, total = set(), 0
    for sentence in sentences:
        found.add(total := total + len("".join(sentence.split())))
    return found


def split(sentences: list[str], width: int | None) -> list[str]:
    text = " ".join(sentences)
    text = textwrap.fill(text, width, break_long_words=False) if width else text
    return [graph.text or "" for graph in text_graphs(text)]


def boundary_f1(paragraphs: Paragraphs, width: int | None = None) -> tuple[float, float]:
    """With and without the ends of paragraphs."""
    right = both = 0
    for sentences in paragraphs:
        gold, found = ends(sentences), ends(split(sentences, width))
        right, both = right + len(gold & found), both + len(gold) + len(found)
    free = len(paragraphs)
    return 200 * right / both, 200 * (right - free) / (both - 2 * free)


if __name__ == "__main__":
    for title, profiles in ("Redwoods, tuned on", TUNED_ON), ("Redwoods, others", OTHERS):
        prose = redwoods_paragraphs(Path(sys.argv[1]), profiles)
        print("{}: {:.2f} ({:.2f})".format(title, *boundary_f1(prose)))
        print("  wrapped:", *(f"{width}: {boundary_f1(prose, width)[0]:.2f} " for width in WIDTHS))
    print("EWT: {:.2f} ({:.2f})".format(*boundary_f1(ewt_paragraphs(sys.argv[2]))))
