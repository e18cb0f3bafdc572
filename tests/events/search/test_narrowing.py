"""Polarity, several examples, limits on dates and duties, and suggestions."""

import csv
import io
import json

import pytest

import ncsdp

pytestmark = pytest.mark.usefixtures("stored_graphs")
RULES = "Guests must sign the book. Guests must not feed the goats. Guests may not feed the hens."
LIFE = (
    "Omar bought a van in 1980. Omar bought a boat in June 1981. Omar bought a shop in the 1990s. "
    "Omar bought a farm after 1999. Omar bought a hat."
)


def found(text, example, slot="what", **options):
    return [match.slots[slot].text for match in ncsdp.read(text).find(example, **options)]


@pytest.mark.parametrize(
    ("example", "options", "expected"),
    [
        ("[who] must [what:verb]", {}, ["sign the book"]),
        ("[who] must [what:verb]", {"status": "any"}, ["sign the book"]),
        ("[who] must not [what:verb]", {}, ["feed the goats"]),
        ("[who] may feed [what]", {}, []),
        ("[who] fed [what]", {"status": "possible"}, []),
        ("[who] fed [what]", {"status": "any"}, ["the goats", "the hens"]),
        ("[who] [what:verb]", {"duty": "obligation"}, ["sign the book"]),
        ("[who] fed [what]", {"duty": ["prohibition"]}, ["the goats", "the hens"]),
    ],
)
def test_no_example_finds_its_opposite_unasked(example, options, expected):
    assert found(RULES, example, **options) == expected


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ({"after": 1980}, "boat shop farm"),
        ({"after": "1981-05"}, "boat shop farm"),
        ({"after": "1995"}, "farm"),
        ({"after": "1999"}, "farm"),
        ({"before": "1981-07"}, "van boat"),
        ({"before": "1981-06"}, "van"),
        ({"before": 1999}, "van boat"),
        ({"after": 1980, "before": 2000}, "boat shop"),
    ],
)
def test_only_events_that_are_surely_within_the_dates(limits, expected):
    assert found(LIFE, "[who] bought [what]", **limits) == [f"a {one}" for one in expected.split()]


def test_a_place_is_no_time():
    text = "Omar lived in Oslo in 1950. Lena lived in the spring."
    assert found(text, "[who] lived in [where]", "where") == ["Oslo"]


def test_an_apposition_answers_an_example_with_is():
    (match,) = ncsdp.read("We met Lena Berg, the owner of the inn.").find(
        "[who] is the owner of [what]"
    )
    assert [slot.text for slot in match.slots.values()] == ["Lena Berg", "the inn"]


def test_several_examples_and_the_columns_of_csv(cli, tmp_path):
    (path := tmp_path / "a.txt").write_text(
        "Omar bought a van in 1980. Guests must not feed the goats."
    )
    examples = "-e", "[who] bought [what] in [when]", "-e", "[who] must not feed [what]"
    out = cli("find", *examples, path, "--to", "csv").out
    names = "what", "when", "event_when", "negated", "modal", "duty"
    assert [[row[name] for name in names] for row in csv.DictReader(io.StringIO(out))] == [
        ["a van", "1980", "1980", "false", "", ""],
        ["the goats", "", "", "true", "must", "prohibition"],
    ]
    assert cli("find", *examples, path, path, "--before", 1990).out.count("\n") == 2


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        ([], "give an example"),
        (["[who] bought [what]", "--after", "soon"], "unreadable"),
        (["[who] bought [what]", "--duty", "ban"], "prohibition"),
        (["[who] must [what:verb]", "--suggest"], "with a verb"),
    ],
)
def test_wrong_options(cli, arguments, hint):
    assert hint in cli("find", *arguments, stdin=b"Omar bought a hat.", fails=True).err


def test_suggestions_are_the_texts_own_near_verbs(cli):
    text = b"Omar bought a hat. The dog slept. Lena acquired a shop. Tor acquired a van. "
    text += b"Omar painted it."
    rows = list(
        map(
            json.loads, cli("find", "[who] bought [what]", "--suggest", stdin=text).out.splitlines()
        )
    )
    assert [(row["lemma"], row["events"]) for row in rows] == [
        ("acquire", 2),
        ("paint", 1),
        ("sleep", 1),
    ]
    assert "acquired" in rows[0]["sentence"]
