"""Seeded fuzzing of the parsers that are ours. Damage may be refused, but never by a crash."""

import io
import os
import random
import re
from contextlib import suppress

import pytest
from office import mail, saved

from ncsdp.data import InputError, read_graphs
from ncsdp.documents.mail.mailboxes import raw_messages
from ncsdp.documents.mail.signed import signed_content
from ncsdp.events.times import Dater

ROUNDS = int(os.environ.get("NCSDP_FUZZ_ROUNDS", 150))
ENVELOPE = b"From a@example.org Mon Mar  3 10:00:00 2025\n"
SPARE = [
    *(
        b"\n",
        b"\r\n",
        b"\t",
        b" ",
        b'"',
        b"\\",
        b",",
        b";",
        b":",
        b"-",
        b"/",
        b"*",
        b"=",
        b"<",
        b">",
    ),
    *(b"0", b"99", b"9" * 30, b"\0", b"\x0c", b"\x1c", b"\xff", b"From ", b"-->", b"*0*=", b"~~"),
    *(sign.encode() for sign in "²٣\u2028\u0085\u200b\u00adİ"),
]


def multipart():
    message = mail("Zoë left.", cte="quoted-printable", params={"format": "flowed", "delsp": "yes"})
    message["Date"] = "Mon, 3 Mar 2025 10:00:00 +0100"
    message.add_alternative("<p>Zoë <s>ran</s> left.", subtype="html", cte="base64")
    message.add_attachment(b"x", maintype="image", subtype="png", filename="é.png")
    return re.sub(rb"={15}\d+==", lambda mark: b"%d" % bytes(message).find(mark[0]), bytes(message))


CUES = "1\n00:00:01,000 --> 00:00:02,000\n<v Al>AL: We <ruby>a<rt>b</rt></ruby><br>- ran\n\n"
SEEDS = {
    "a.mbox": lambda: (ENVELOPE + multipart()) * 2,
    "a.vtt": lambda: ("WEBVTT\n\nNOTE a\n\n" + CUES * 3).encode(),
    "a.csv": lambda: b'Poll\n\nid,text\n1,"Al said ""no"".\nBo left."\n2,C:\\new \\"a\\"\n',
    "b.csv": lambda: b"Ferry poll\n\nComment\nAl left at noon.\nBo did not run.\n",
    "pages.txt": lambda: b"Acme\n\nAl did ex-\n\n1\n\fAcme\n\npect it.\n\n2\n\f",
    "a.md": lambda: b"- [ ] Al ~~did~~ <s>not</s> 2<sup>3</sup>\n\n<del>\n\nBo\n\n</del>\n",
    "a.html": lambda: b"<p><input type=checkbox checked>Al <del>a</del> 2<sup>&minus;3</sup>",
    "dates.txt": lambda: (
        b"On 3/4/2021 at 14:05 UTC, or 2021-03-04T10:00+01:00, Al left. Two years later, in the "
        b"1990s, from 3 to 5 May 44 BC, and 12 days ago on Feb. 29th, 1914-18, he ran yesterday."
    ),
}


def damaged(content, chance):
    for _ in range(chance.randint(1, 6)):
        at, other = chance.randrange(len(content) + 1), chance.randrange(len(content) + 1)
        added = chance.choice([*SPARE, *[b"", content[other : other + 30]] * 8])
        content = content[:at] + added + content[at + chance.choice([0, 0, 1, 3, 20]) :]
    return content


@pytest.mark.parametrize("name", SEEDS)
def test_damage_is_read_or_refused(tmp_path, name):
    chance, seed, read = random.Random(name), SEEDS[name](), 0
    for _ in range(ROUNDS):
        with suppress(InputError):
            graphs = read_graphs(saved(tmp_path, damaged(seed, chance), name))
            for graph in Dater().stream(graphs):
                assert all(word.strip() for word in graph.words)
            read += 1
    assert read > ROUNDS / 4


def test_a_mailbox_is_split_where_its_messages_start():
    chance = random.Random(0)
    lines = [b"From ", b"From now on", b"From next Mon 9:00 on", b"From - ", b"Note: a", b"", b"a"]
    lines += [b"Subject: a", b" folded", b"From Mon to Fri 9:00"]
    for _ in range(ROUNDS):
        bodies = [b"\n".join(chance.choices(lines, k=8)) for _ in range(chance.randint(1, 4))]
        messages = [b"Subject: %d\n\n%b\n\n" % pair for pair in enumerate(bodies)]
        box = io.BytesIO(b"".join(ENVELOPE + message for message in messages))
        file = io.BufferedReader(box, chance.randint(1, 99))
        assert [raw.data for raw in raw_messages(file)] == messages


def test_damaged_signed_data_gives_a_part_of_itself_or_nothing():
    chance = random.Random(0)
    start = bytes.fromhex("3080 0601 00 a080 3080 020101 3100 3080 0601 00 a080 2480 0402")
    seed = start + b"Hi" + bytes(12)
    assert signed_content(seed) == b"Hi"
    for _ in range(ROUNDS):
        assert len(signed_content(data := damaged(seed, chance)) or b"") < max(len(data), 1)
