"""What rows, search and workers cost, beside parsing one file on one thread.

Run it on an idle machine. Times are of whole processes.
"""

import argparse
import csv
import tempfile
from pathlib import Path

import texts
from processes import NCSDP, compare, run, total_megabytes

from ncsdp.cores import available_cores

EXAMPLE = "[who] acquired [what]"
MATCH = "Omar acquired the old boat."  # so that a search always succeeds


def time_tasks(lines: list[str], rounds: int, folder: Path) -> None:
    text, table, out = folder / "in.txt", folder / "in.csv", folder / "out"
    text.write_text("\n\n".join(lines))
    with table.open("w", newline="") as stream:
        csv.writer(stream).writerows([("id", "text"), *enumerate(lines)])
    parse, cores = ["parse", "--to", "events"], available_cores()
    commands: dict[str, list[object]] = {
        "a file of text, one thread": [*parse, text, "--threads", 1],
        "the same as rows of a table": [*parse, table, "--threads", 1],
        "a search, one thread": ["find", EXAMPLE, text, "--threads", 1],
        f"{cores} threads": [*parse, text, "--threads", cores, "--workers", 1],
        f"{cores} workers": [*parse, text, "--workers", cores],
    }
    whole = {name: [*NCSDP, *words, "--output", out] for name, words in commands.items()}
    compare(texts.size(lines), whole, rounds)
    print(f"All processes of {cores} workers: {total_megabytes(whole[f'{cores} workers']):.0f} MB")


def search_memory(lines: list[str], megabytes: int, folder: Path) -> None:
    block = "\n\n".join(line for line in lines if "acquir" not in line.lower()) + "\n\n"
    for size in megabytes / 10, megabytes:
        (folder / "large.txt").write_text(block * max(int(size * 10**6) // len(block), 1) + MATCH)
        seconds, peak, _ = run([*NCSDP, "find", EXAMPLE, folder / "large.txt"])
        print(f"a search of {size:g} MB: {seconds:.1f} s, largest process {peak:.0f} MB")


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("file", nargs="?", help=texts.HELP)
    arguments.add_argument("--sentences", type=int, default=6000)
    arguments.add_argument("--rounds", type=int, default=5)
    arguments.add_argument("--megabytes", type=int, help="only weigh a search of so much text")
    options = arguments.parse_args()
    chosen = [*texts.sentences(options.file, options.sentences - 1), MATCH]
    with tempfile.TemporaryDirectory() as scratch:
        if options.megabytes:
            search_memory(chosen, options.megabytes, Path(scratch))
        else:
            time_tasks(chosen, options.rounds, Path(scratch))
