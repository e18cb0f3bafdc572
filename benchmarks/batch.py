"""A folder of many small files of all kinds, of which some are damaged: time, memory and notices.

Run it on an idle machine, with the test extra.
"""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
import textwrap
import time
from contextlib import suppress
from pathlib import Path

import psutil
import texts
from processes import NCSDP

sys.path.append(str(Path(__file__).parent.parent / "tests"))
import office

WRITERS = {
    "txt": lambda text: text,
    "md": lambda text: f"# Note\n\n{text}\n",
    "html": lambda text: f"<!doctype html><p>{text}",
    "json": lambda text: json.dumps({"text": text}),
    "csv": lambda text: 'id,text\n1,"{}"\n'.format(text.replace('"', '""')),
    "vtt": lambda text: f"WEBVTT\n\n00:01.000 --> 00:09.000\n{text}\n",
    "eml": lambda text: bytes(office.mail(text)),
    "pdf": lambda text: office.pdf(textwrap.wrap(text, 80)),
    "docx": office.docx,
    "xlsx": lambda text: office.xlsx({"a": [["text"], [text]]}),
}


def repeated_string() -> bytes:
    parts = office.members(office.xlsx({"a": [["text"]]}))
    rows = b'<row><c t="s"><v>0</v></c></row>' * 1300
    sheet = b"<worksheet><sheetData>%b</sheetData></worksheet>" % rows
    strings = b"<sst><si><t>%b</t></si></sst>" % (b"a" * 10**6)
    changed = {"xl/worksheets/sheet1.xml": sheet, "xl/sharedStrings.xml": strings}
    return office.zipped(parts | changed)


DAMAGED = [
    ("pdf", lambda: office.pdf(["Al left."])[:700]),
    ("docx", lambda: office.docx("Al left.")[:9000]),
    ("xlsx", repeated_string),
    ("xls", lambda: office.xls({"a": [["text"], *[[]] * 65_534, [*[None] * 255, "x"]]})),
    ("txt", lambda: random.Random(0).randbytes(3000)),
]


def fill(folder: Path, files: int, damaged: int) -> set[str]:
    """Returns the names of the damaged files."""
    chance, sentences = random.Random(0), texts.sentences(None, 5000)
    bad, names = set(chance.sample(range(files), damaged)), set[str]()
    for number in range(files):
        if number in bad:
            ending, make = DAMAGED[len(names) % len(DAMAGED)]
            names.add(office.saved(folder, make(), f"{number}.{ending}").name)
        else:
            ending, write = list(WRITERS.items())[number % len(WRITERS)]
            office.saved(folder, write(" ".join(chance.sample(sentences, 8))), f"{number}.{ending}")
    return names


def peaks(command: list[object], notices: Path) -> list[float]:
    """The peak resident memory of each process, in MB, as Linux reports it."""
    found = {}
    with notices.open("w") as log, subprocess.Popen([*map(str, command)], stderr=log) as process:
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess, OSError, TypeError):
                for one in (parent := psutil.Process(process.pid)), *parent.children():
                    status = Path(f"/proc/{one.pid}/status").read_text()
                    found[one.pid] = int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024
            time.sleep(0.1)
    assert not process.returncode, notices.read_text()
    return sorted(found.values(), reverse=True)


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--files", type=int, default=5000)
    arguments.add_argument("--damaged", type=int, default=50)
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder, notices = Path(scratch, "in"), Path(scratch, "notices")
        damaged = fill(folder, options.files, options.damaged)
        started = time.perf_counter()
        sizes = peaks([*NCSDP, "parse", folder, "--output", Path(scratch, "a.xlsx")], notices)
        print(f"{time.perf_counter() - started:.0f} s; MB:", *(f"{size:.0f}" for size in sizes))
        named = set(re.findall(r"Skipped: \S*/(\d+\.\w+)", notices.read_text()))
        print(f"named {len(named & damaged)} of {len(damaged)}, and {len(named - damaged)} others")
