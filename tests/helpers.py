"""Small builders that several test files share."""

import json
import random
import subprocess
import sys
from pathlib import Path

from ncsdp.data import SAMPLE_FOLDER, Arc, Graph, Token

ROOT = Path(__file__).parent.parent
TRAIN, DEV = SAMPLE_FOLDER / "train.sdp", SAMPLE_FOLDER / "dev.sdp"
NCSDP = [sys.executable, "-m", "ncsdp.scripts"]
RAW = " ".join(
    f"The {one} {verb} the {other}."
    for one in ("otter", "heron", "tailor", "pilot")
    for verb in ("saw", "found", "chased")
    for other in ("beaver", "judge", "kite")
)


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


CONLLU = table("""
    # newdoc
    # sent_id = a 1
    # text = Don't go
    1-2 Don't _ _ _ _ _ _ _ _
    1 Do do AUX VB Mood=Imp 3 aux 3:aux _
    2 n't not PART _ _ 3 advmod 3:advmod|3:obl:in:front|3.1:dep _
    3 go go VERB VB _ 0 root 0:root|1:cycle SpaceAfter=No
    3.1 go go VERB VB _ _ _ 3:conj CopyOf=3
""")
REPEATED = table("""
    1 猫 猫 NN NN _ 2 Agt _ _
    1 猫 猫 NR NR _ 3 Agt _ _
    2 想 想 VV VV _ 0 Root _ _
    3 睡 睡 VV VV _ 2 dCont _ _
""")


def log_of(folder):
    return [json.loads(line) for line in (folder / "log.jsonl").read_text().splitlines()]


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


def story(paragraphs):
    """One document in which pronouns, short names and quotations reach back."""
    chance = random.Random(0)
    people = [("Maria", "she"), ("Anna", "she"), ("Peter", "he"), ("Omar", "he")]
    surnames = ["Okafor", "Strand", "Haddad", "Lindqvist", "Moreau", "Tanaka", "Novak", "Ferrer"]
    parts = []
    for number in range(paragraphs):
        surname = chance.choice(surnames)
        given, pronoun = people[surnames.index(surname) % len(people)]
        name = surname if number > 40 and chance.random() < 0.5 else f"{given} {surname}"
        parts.append(
            f"{name} moved to Oslo in {1800 + number}. {pronoun.title()} founded a bank there. "
            f'The bank grew, and it hired {number + 2} clerks. "I am tired," {pronoun} said.'
        )
    return "\n\n".join(parts)
