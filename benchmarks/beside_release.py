"""Time and memory beside an earlier release: python benchmarks/beside_release.py PYTHON TEXT

PYTHON is that of an environment with the release, and TEXT is running English. Run it on an idle
machine. Times are medians of whole processes, in turns.
"""

import argparse
import tempfile
from pathlib import Path

from processes import NCSDP, compare

FORMATS = "sdp2015", "jsonl", "events"


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("python")
    options.add_argument("text", type=Path)
    options.add_argument("--to", nargs="+", default=FORMATS)
    options.add_argument("--rounds", type=int, default=5)
    given = options.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        (one := Path(scratch, "one.txt")).write_text("The old sailor wants to repair his boat.\n")
        for title, path, flags, rounds in (
            ("One sentence", one, [], 3 * given.rounds),
            ("The file on one thread", given.text, ["--threads", 1], given.rounds),
            ("The file on all cores", given.text, [], given.rounds),
        ):
            for name in given.to:
                task = ["parse", path, *flags, "--to", name, "--output", Path(scratch, "out")]
                commands = {"release": [given.python, *NCSDP[1:], *task], "now": [*NCSDP, *task]}
                compare(f"{title}, to {name}", commands, rounds)


if __name__ == "__main__":
    main()
