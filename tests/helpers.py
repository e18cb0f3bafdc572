"""Small builders that several test files share."""

import subprocess
import sys
from pathlib import Path

from ncsdp.data import SAMPLE_FOLDER, Arc, Graph, Token

ROOT = Path(__file__).parent.parent
TRAIN, DEV = SAMPLE_FOLDER / "train.sdp", SAMPLE_FOLDER / "dev.sdp"
NCSDP = [sys.executable, "-m", "ncsdp.scripts"]


def graph(words, arcs=(), tops=(), **fields):
    tokens = [Token(word) for word in (words.split() if isinstance(words, str) else words)]
    return Graph(tokens, [Arc(*arc) for arc in arcs], list(tops), **fields)


def structure(parsed):
    return sorted(arc[:3] for arc in parsed.arcs), parsed.tops


def table(text):
    """A tab-separated file from one written with single spaces; ~ stands for a space."""
    lines = [line.strip() for line in text.strip().splitlines()]
    rows = [
        line if line[:1] == "#" else line.replace(" ", "\t").replace("~", " ") for line in lines
    ]
    return "\n".join(rows) + "\n\n"


def training(output, *settings, train=TRAIN, dev=DEV):
    """The arguments of a tiny training run."""
    sets = [part for setting in settings for part in ("--set", setting)]
    files = ["--train", train, "--output", output, *(["--dev", dev] if dev else [])]
    return list(map(str, ["train", *files, "--config", "tiny", *sets]))


def run_python(code, **options):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, capture_output=True, check=True, timeout=300, **options).stdout


def modules_after(code):
    return set(
        run_python(f"import sys\n{code}\nprint(*sys.modules)").decode().splitlines()[-1].split()
    )


def imports_torch(code):
    check = f"import sys\ntry:\n {code}\nfinally:\n print('torch' in sys.modules)"
    result = subprocess.run(
        [sys.executable, "-c", check], capture_output=True, text=True, check=True
    )
    return result.stdout.splitlines()[-1] == "True"
