"""Transcripts as meeting tools and video sites write them."""

import pytest
from office import saved, sentences

from ncsdp.data import read_graphs


def vtt(*cues, gap="\n"):
    timed = (f"0:0:{at}.0 --> 0:0:{at + 1}.0{gap}{cue}\n\n" for at, cue in enumerate(cues))
    return "WEBVTT\n\n" + "".join(timed)


CASES = {
    "blank lines": (vtt("<v Bo>We fed\n\nthe hens.</v>", gap="\n\n"), ["We fed the hens."]),
    "one voice goes on": (
        vtt("<v Bo>We fed</v>", "<v Bo>the hens</v>", "<v Al>why</v>"),
        ["We fed the hens", "why"],
    ),
    "labels": (
        vtt("Bo van Dam (he/him): We fed", "Bo van Dam (he/him): the hens", "al.ek: why"),
        ["We fed the hens", "why"],
    ),
    "no label": (vtt("He said: go.", "At 10:30 we left."), ["He said: go.", "At 10:30 we left."]),
    "rolling": (
        vtt(" \nwe<00:00:00.5><c> fed</c>", "we fed\nthe hens", "the hens\nat noon"),
        ["we fed the hens at noon"],
    ),
    "growing": (
        vtt("We fed", "We fed the hens", "We fed the hens at noon."),
        ["We fed the hens at noon."],
    ),
    "a colon in speech": (
        vtt("In March 2020: we closed.", "It is", "Bo Ek: he rows."),
        ["In March 2020: we closed.", "It is Bo Ek: he rows."],
    ),
    "names on their own lines": (
        vtt("Bo Ek\nWe fed", "Bo Ek\nthe hens", "Al\nwhy"),
        ["We fed the hens", "why"],
    ),
    "a name said twice": (vtt("We hired\nBo Ek", "Bo Ek rows."), ["We hired Bo Ek Bo Ek rows."]),
    "cut off": ("1\n00:00:01,000 --> 00:00:02,000\nHi\n\n2\n00:00:0", ["Hi"]),
    "said twice": (vtt("No.", "No."), ["No.", "No."]),
    "names and notes": (
        "WEBVTT\n\nSTYLE\n::cue {}\n\na1/2-0\n00:01.000 --> 00:02.000\nWe had\n\nNOTE not\nthis\n\n"
        "Part two\n00:02.000 --> 00:03.000\n42\n\n00:03.000 --> 00:04.000\nhens.\n",
        ["We had 42 hens."],
    ),
    "double spaced": (
        "1\n\n00:00:01,000 --> 00:00:02,000\n\nWe fed\n\n\n2\n\n00:00:02,000 --> 00:00:03,000\n"
        "\nit.",
        ["We fed it."],
    ),
    "no blank lines": (
        "1\n00:00:01,000 --> 00:00:02,000\nWe fed\n2\n00:00:02,000 --> 00:00:03,000\nit.",
        ["We fed it."],
    ),
    "sbv": ("0:00:01.000,0:00:02.000\nWe fed\n\n0:00:02.000,0:00:03.000\nit.\n", ["We fed it."]),
}


@pytest.mark.parametrize("name", CASES)
def test_what_is_said(tmp_path, name):
    content, expected = CASES[name]
    graphs = list(read_graphs(saved(tmp_path, content)))
    assert [graph.text for graph in graphs] == expected
    assert all([content[a:b] for a, b in graph.spans] == graph.words for graph in graphs)


def test_tabs_breaks_and_readings(tmp_path):
    cue = "<v\tAl>We did\tnot<BR/>see <ruby>Nara<rt>na</ruby><s> or Kobe</s>."
    path = saved(tmp_path, f"1\n00:00:01,000\t-->\t00:00:02,000\n{cue}\n")
    assert sentences(path) == ["We did not see Nara."]
