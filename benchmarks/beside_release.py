"""Speed and memory beside release 0.1.0 and spaCy's small model: beside_release.py CORPUS

The first 8,000 sentences of the news in CORPUS, the train.sdp of `ncsdp rebuild`, are parsed from
SDP columns and from text. spaCy gets the text, a sentence a line, and runs without its entity
recogniser. Run it in a git checkout, on an idle machine.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from itertools import islice
from pathlib import Path

from processes import NCSDP, Run, fastest, run
from rivals import SPACY_MODEL

import ncsdp

RELEASE, SENTENCES, CALLS = "e4bd7f9", 8000, 300
SPACY = f"import sys, spacy; nlp = spacy.load('{SPACY_MODEL}', exclude=['ner'])\n"
SPACY_FILE = (
    SPACY
    + """
with open(sys.argv[2], "w") as output:
    for doc in nlp.pipe(open(sys.argv[1]).read().splitlines()):
        for t in doc:
            print(t.i, t.text, t.lemma_, t.tag_, t.head.i, t.dep_, sep="\\t", file=output)
"""
)
OURS = (
    "import sys; from ncsdp.parser import Parser; p = Parser.load(); nlp = lambda s: p.parse([s])\n"
)
PER_CALL = f"""
import time
lines = open(sys.argv[1]).read().splitlines()
for line in lines[-{CALLS}:]:
    nlp(line)
started = time.perf_counter()
for line in lines[:{CALLS}]:
    nlp(line)
print((time.perf_counter() - started) / {CALLS})
"""


def unpack_release(folder: Path) -> None:
    (package := folder / "ncsdp").mkdir()
    command = ["git", "archive", RELEASE, "configs", "data", "decoding", "parser", "scripts"]
    archive = subprocess.run(
        command, cwd=Path(__file__).parent.parent, capture_output=True, check=True
    )
    subprocess.run(["tar", "-x", "-C", package], input=archive.stdout, check=True)
    (package / "__init__.py").touch()


def report(title: str, runs: dict[str, Run]) -> None:
    base = next(iter(runs.values())).seconds
    print(title)
    for name, (seconds, megabytes, _) in runs.items():
        print(f"  {name}: {seconds:.4g} s, {base / seconds:.2f}×, {megabytes:.0f} MB", flush=True)


def compare(corpus: str, folder: Path, rounds: int) -> None:
    unpack_release(folder)
    news = (
        graph for graph in ncsdp.read_graphs(corpus) if re.fullmatch(r"2[01]\d{6}", graph.id or "")
    )
    graphs = list(islice(news, SENTENCES))
    columns, text, one, out = (folder / name for name in ("in.sdp", "in.txt", "one.txt", "out"))
    ncsdp.write_graphs(graphs, columns)
    lines = (re.sub(r" (?=[,.;:?!%)”]|’|n’t)|(?<=[($“]) ", "", " ".join(g.words)) for g in graphs)
    text.write_text("".join(line + "\n" for line in lines))
    one.write_text("The old sailor wants to repair his boat.\n")
    old, python = {"PYTHONPATH": str(folder)}, [sys.executable, "-c"]

    def parse(path: Path, *flags: str) -> list[object]:
        return [*NCSDP, "parse", path, "--output", out, *flags]

    def beside(path: Path) -> dict[str, tuple[list[object], dict[str, str]]]:
        return {"release": (parse(path), old), "now": (parse(path), {})}

    def spacy(path: Path) -> dict[str, tuple[list[object], dict[str, str]]]:
        return {"spaCy": ([*python, SPACY_FILE, path, out], {})}

    run(parse(one), **old)  # the release compiles its decoder
    report("one sentence from the shell", fastest(beside(one) | spacy(one), rounds + 2))
    report(f"{len(graphs):,} sentences in columns", fastest(beside(columns), rounds))
    events = {"now, to events": (parse(text, "--to", "events"), {})}
    report("the same as text", fastest(beside(text) | events | spacy(text), rounds))
    calls = {"release": (OURS, old), "now": (OURS, {}), "spaCy": (SPACY, {})}
    timed = {
        name: [run([*python, start + PER_CALL, text], **variables) for _ in range(rounds)]
        for name, (start, variables) in calls.items()
    }
    best = {
        name: min(r._replace(seconds=float(r.output)) for r in runs) for name, runs in timed.items()
    }
    report("one sentence a call", best)
    text.write_text(text.read_text() * 10)
    report("ten times the text", {"now": run(parse(text))})


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("corpus")
    arguments.add_argument("--rounds", type=int, default=3)
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        compare(options.corpus, Path(scratch), options.rounds)
