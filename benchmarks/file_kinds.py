"""What reading a web page costs beside its text alone, and the memory of large documents.

Run it on an idle machine, with the test extra. Times are of whole processes, on one thread.
"""

import argparse
import json
import sys
import tempfile
import textwrap
from itertools import cycle, islice
from pathlib import Path

import texts
from processes import NCSDP, compare, run

from ncsdp.data import read_graphs

sys.path.append(str(Path(__file__).parent.parent / "tests"))
import office

PARSE = [*NCSDP, "parse", "--to", "events", "--threads", 1]
PAGES, PAGE_LINES, MAILBOX_BYTES, RECORD_CHARACTERS = 1000, 48, 100_000_000, 12_000_000


def time_page(page: Path, rounds: int, folder: Path) -> None:
    plain, graphs = folder / "page.txt", list(read_graphs(page))
    plain.write_text("".join(("\n\n" if g.opens else " ") + (g.text or "") for g in graphs))
    size, words = page.stat().st_size // 1000, len(plain.read_text().split())
    commands = {"its text": [*PARSE, plain], "the page": [*PARSE, page]}
    compare(f"{page.name}, {size:,} KB, {words:,} words", commands, rounds)


def weigh(sentences: list[str], folder: Path) -> None:
    text = " ".join(sentences)
    lines = cycle(textwrap.wrap(text, 85))
    pages = [list(islice(lines, PAGE_LINES)) for _ in range(PAGES)]
    (folder / "1000-pages.pdf").write_bytes(office.pdf(*pages))
    with (folder / "100-MB.mbox").open("wb") as box:
        while box.tell() < MAILBOX_BYTES:
            message = office.mail("\n".join(islice(lines, 20)), key=f"<{box.tell()}@example.org>")
            # The first attachment is larger than most servers allow.
            size = 50_000 if box.tell() else 30_000_000
            message.add_attachment(bytes(size), maintype="image", subtype="png", filename="a.png")
            box.write(b"From a@example.org Mon Mar  3 10:00:00 2025\n" + bytes(message) + b"\n")
    record = "".join(islice(cycle(text + " "), RECORD_CHARACTERS))
    (folder / "12-MB-record.json").write_text(json.dumps({"text": record}))
    for path in sorted(folder.iterdir()):
        seconds, megabytes, _ = run([*PARSE, path, "--output", folder / "out"])
        print(f"{path.name}: {seconds:.0f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("pages", nargs="*", type=Path, help="web pages (default: weigh instead)")
    arguments.add_argument("--rounds", type=int, default=9)
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for one in options.pages:
            time_page(one, options.rounds, Path(scratch))
        if not options.pages:
            weigh(texts.sentences(None, 5000), Path(scratch))
