"""Time and memory beside spaCy's small model, without its entity recogniser.

Both get a sentence a line, and write every token with its links. Run it on an idle machine.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import texts
from processes import NCSDP, Run, fastest, run

from ncsdp.cores import available_cores

CALLS = 300
SPACY = "import sys, spacy; nlp = spacy.load('en_core_web_sm', exclude=['ner'])\n"
SPACY_FILE = """
with open(sys.argv[2], "w") as output:
    for doc in nlp.pipe(open(sys.argv[1]).read().splitlines(), n_process=int(sys.argv[3])):
        for t in doc:
            print(t.i, t.text, t.lemma_, t.tag_, t.head.i, t.dep_, sep="\\t", file=output)
"""
OURS = "import sys, ncsdp; parser = ncsdp.load({!r}); nlp = lambda text: parser.parse([text])\n"
PER_CALL = f"""
import time
lines = open(sys.argv[1]).read().splitlines()
for line in lines[-{CALLS}:]:
    nlp(line)
started = time.perf_counter()
for line in lines[:{CALLS}]:
    nlp(line)
print((time.perf_counter() - started) / len(lines[:{CALLS}]))
"""
Command = tuple[list[object], dict[str, str]]


def report(title: str, runs: dict[str, Run]) -> None:
    base = next(iter(runs.values())).seconds
    print(title)
    for name, (seconds, megabytes, _) in runs.items():
        figures = f"{seconds:.4g} s, {seconds / base:.2f}×, largest process {megabytes:.0f} MB"
        print(f"  {name}: {figures}", flush=True)


def compare(lines: list[str], model: str, rounds: int, folder: Path) -> None:
    text, one, out = (folder / name for name in ("in.txt", "one.txt", "out"))
    text.write_text("".join(line + "\n" for line in lines))
    one.write_text("The old sailor wants to repair his boat.\n")
    python, cores = [sys.executable, "-c"], available_cores()

    def parse(path: Path, *flags: str) -> Command:
        options = ["--from", "lines", "--model", model, "--output", out, *flags]
        return [*NCSDP, "parse", path, *options], {}

    def spacy(path: Path, processes: int = 1) -> Command:
        # Left alone, each process's BLAS would ask for every core.
        limits = {"OMP_NUM_THREADS": "1"} if processes > 1 else {}
        return [*python, SPACY + SPACY_FILE, path, out, processes], limits

    commands = {"ncsdp": parse(one), "spaCy": spacy(one)}
    report("one sentence from the shell", fastest(commands, rounds + 1))
    commands = {
        "ncsdp": parse(text),
        "ncsdp, to events": parse(text, "--to", "events", "--no-names"),
        "spaCy": spacy(text),
        f"spaCy with n_process={cores}": spacy(text, cores),
    }
    size = f"{len(lines):,} sentences, {sum(len(line.split()) for line in lines):,} words"
    report(f"a file of {size}", fastest(commands, rounds))
    calls = {}
    for name, start in {"ncsdp": OURS.format(model), "spaCy": SPACY}.items():
        runs = (run([*python, start + PER_CALL, text]) for _ in range(rounds))
        calls[name] = min(result._replace(seconds=float(result.output)) for result in runs)
    report("one sentence a call", calls)


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("file", nargs="?", help=texts.HELP)
    arguments.add_argument("--sentences", type=int, default=8000)
    arguments.add_argument("--model", default="english")
    arguments.add_argument("--rounds", type=int, default=2)
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        chosen = texts.sentences(options.file, options.sentences)
        compare(chosen, options.model, options.rounds, Path(scratch))
