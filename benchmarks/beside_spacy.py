"""Time and memory beside spaCy's small model, on the same work and the same cores.

Our graphs stand beside its trees, for which it does not load its entity recogniser. Our events with
names stand beside its trees with rules and named entities. Run it on an idle machine.
"""

import argparse
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import texts
from processes import NCSDP, Run, compare, run, total_megabytes

from ncsdp.cores import available_cores

HERE = Path(__file__).parent
# For each task of spacy_worker.py: our flags for the same work, our call, and spaCy's call.
TASKS = {
    "trees": ([], "parser.parse([text])", "nlp(text)"),
    "facts": (
        ["--to", "events"],
        "[json.dumps(e.to_dict()) for e in ncsdp.read(text, model=parser).events]",
        "facts(nlp(text))",
    ),
}
CALLS = 300
PER_CALL = f"""
import time
lines = open(sys.argv[1]).read().splitlines()
for line in lines[-{CALLS}:]:
    call(line)
started = time.perf_counter()
for line in lines[:{CALLS}]:
    call(line)
print((time.perf_counter() - started) / len(lines[:{CALLS}]))
"""


def reported_time(command: Sequence[object]) -> Run:
    result = run(command)
    return result._replace(seconds=float(result.output))


def time_task(task: str, text: Path, one: Path, model: str, rounds: int) -> None:
    flags, our_call, their_call = TASKS[task]
    out = text.with_name("out")

    def both(path: Path, cores: int) -> dict[str, list[object]]:
        options = ["--from", "lines", "--model", model, "--threads", cores, "--output", out]
        return {
            "ncsdp": [*NCSDP, "parse", path, *options, *flags],
            "spaCy": [sys.executable, HERE / "spacy_worker.py", task, cores, path, out],
        }

    for cores in sorted({1, available_cores()}):
        commands = both(text, cores)
        compare(f"{task}, the file, cores: {cores}", commands, rounds)
        if cores > 1:
            for name, command in commands.items():
                print(f"  {name}, all processes: {total_megabytes(command):.0f} MB")
    compare(f"{task}, one sentence from the shell", both(one, 1), rounds)
    starts = {
        "ncsdp": f"import json, ncsdp; parser = ncsdp.load({model!r}, threads=1)\n"
        f"call = lambda text: {our_call}",
        "spaCy": f"sys.path.append({str(HERE)!r}); from spacy_worker import facts, load\n"
        f"nlp = load({task!r}); call = lambda text: {their_call}",
    }
    calls = {
        name: [sys.executable, "-c", f"import sys; {start}{PER_CALL}", text]
        for name, start in starts.items()
    }
    compare(f"{task}, one sentence a call", calls, rounds, reported_time)


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("file", nargs="?", help=texts.HELP)
    arguments.add_argument("--sentences", type=int, default=6000)
    arguments.add_argument("--model", default="english")
    arguments.add_argument("--rounds", type=int, default=5)
    options = arguments.parse_args()
    lines = texts.sentences(options.file, options.sentences)
    print(texts.size(lines))
    with tempfile.TemporaryDirectory() as scratch:
        file, sentence = Path(scratch, "in.txt"), Path(scratch, "one.txt")
        file.write_text("".join(line + "\n" for line in lines))
        sentence.write_text("The old sailor wants to repair his boat.\n")
        for name in TASKS:
            time_task(name, file, sentence, options.model, options.rounds)
