"""What names cost: python benchmarks/names_speed.py TEXT

TEXT is running English, which is read as one document. Run it on an idle machine. Times are medians
of whole processes, in turns.
"""

import argparse
import json
import tempfile
from pathlib import Path

from processes import NCSDP, compare, run

EXAMPLES = "[who] acquired [what]", "[who] bought [what]", "[who] said [what]"


def agreement(text, folder):
    """How the names of a search compare with those of a whole parse."""
    stored = folder / "named.jsonl"
    run([*NCSDP, "parse", text, "--crossing", "--one-per-role", "--names", "--output", stored])
    names = []
    for path in text, stored:
        lines = run([*NCSDP, "find", "[who] said|bought|became|wrote [what]", path]).output
        names.append([json.loads(line)["slots"]["who"]["name"] for line in lines.splitlines()])
    pairs = list(zip(*names, strict=True))
    same = sum(one == other for one, other in pairs)
    missing = sum(one is None and other is not None for one, other in pairs)
    print(
        f"Of {len(pairs):,} slots, {same:,} are named as in a whole parse; {missing} lose a name."
    )


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("text", type=Path)
    options.add_argument("--rounds", type=int, default=5)
    given = options.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (one := folder / "one.txt").write_text("The old sailor wants to repair his boat.\n")
        out = ["--output", folder / "out"]
        for title, path, flags, rounds in (
            ("one sentence", one, [], 3 * given.rounds),
            ("the file on one thread", given.text, ["--threads", 1], given.rounds),
            ("the file on all cores", given.text, [], given.rounds),
        ):
            events = ["parse", path, *flags, *out, "--crossing", "--to", "events"]
            commands = {
                "without names": [*NCSDP, *events, "--no-names"],
                "with names": [*NCSDP, *events],
            }
            if path == given.text and flags:
                commands |= {e: [*NCSDP, "find", e, path, *flags, *out] for e in EXAMPLES}
            compare(f"Events of {title}", commands, rounds)
        agreement(given.text, folder)


if __name__ == "__main__":
    main()
