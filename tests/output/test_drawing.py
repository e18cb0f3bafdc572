import itertools
import random
from xml.etree import ElementTree

import pytest
from helpers import DEV, graph

from ncsdp.data import InputError, Token, draw, explain

SVG = "{http://www.w3.org/2000/svg}"
HOSTILE = graph(["<b>", "&", '"]\\', "$x_1%", "\x1b[0m"], [(0, 1, "</text>&")], [2], id="<i>\n")


def texts(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def test_users_text_stays_text():
    assert {"<b>", "&", "</text>&", "<i>�"} <= set(texts(HOSTILE._repr_svg_()))
    page = draw([HOSTILE], "html")
    assert not any(part in page for part in ("<b>", "<i>", "<script", "src=", "href="))
    assert r'[label="\"]\\"]' in draw([HOSTILE], "dot")
    assert r"\$x\_1\%" in draw([HOSTILE], "tikz")
    assert "\x1b" not in str(HOSTILE)


def test_labels_never_overlap():
    choose = random.Random(0)
    for _ in range(30):
        words = choose.choices(["a", "猫猫", "particularly"], k=12)
        labels = ["x", "a-very-long-label", "主语"]
        arcs = [(*choose.choices(range(12), k=2), choose.choice(labels)) for _ in range(25)]
        root = ElementTree.fromstring(draw([graph(words, arcs, [0, 1])]))
        boxes = [
            [float(box.get(name)) for name in ("x", "y", "width", "height")]
            for box in root.iter(f"{SVG}rect")
            if box.get("x")
        ]
        assert len(boxes) == len({arc[:2] for arc in arcs}) + 2
        for (x, y, width, height), (u, v, other_width, _) in itertools.combinations(boxes, 2):
            assert abs(y - v) >= height or x + width <= u or u + other_width <= x
        assert all(0 <= x <= float(root.get("width")) - width for x, _, width, _ in boxes)


@pytest.mark.parametrize("name", ["svg", "html", "dot", "tikz", "text"])
def test_errors_are_marked_in_words(name):
    gold = graph("a b c", [(0, 1, "one"), (1, 2, "two")], [0])
    picture = draw([graph("a b c", [(0, 1, "uno"), (0, 2, "three")], [1])], name, gold=[gold])
    assert all(
        mark in picture
        for mark in ("uno (gold: one)", "missing two", "extra three", "missing TOP", "extra TOP")
    )


def test_graphs_print_legibly():
    assert str(graph("猫 sleeps", [(1, 0, "ARG1")], [1])) == "1  猫\n2  sleeps  TOP, ARG1 → 猫(1)"


def test_draw_command(cli, tmp_path):
    cli("draw", DEV, "--gold", DEV, "--sentence", "10302", "--output", tmp_path / "a.svg")
    assert [text for text in texts((tmp_path / "a.svg").read_text()) if text.isdigit()] == ["10302"]
    assert "first 2" in cli("draw", DEV, "--limit", 2, "--output", tmp_path / "a.tex").err
    assert (tmp_path / "a.tex").read_text().count(r"\begin{dependency}") == 2
    assert "unknown ending" in cli("draw", DEV, "--output", tmp_path / "a.png", fails=True).err
    assert "no sentence 99" in cli("draw", DEV, "--sentence", 99, fails=True).err


def test_unparsed_text_gets_a_hint(cli):
    assert "ncsdp parse FILE | ncsdp draw -" in cli("draw", "-", stdin=b"Hens sleep.").err
    assert cli("draw", DEV).err == ""


def notes(svg):
    groups = ElementTree.fromstring(svg).iterfind(f".//{SVG}g[{SVG}title]")
    return {group.findtext(f"{SVG}text"): group.findtext(f"{SVG}title") for group in groups}


def test_dm_labels_explain_themselves():
    found, gold = (graph("a b c", [(0, 1, label), (1, 2, "odd")], [0]) for label in ("BV", "poss"))
    assert notes(draw([found], gold=[gold])) == {
        "BV (gold: poss)": f"BV: {explain('BV')}\nposs: {explain('poss')}",
        "TOP": f"TOP: {explain('TOP')}",
    }
    assert 'labeltooltip="BV: ' in draw([found], "dot")
    assert notes(draw([graph("a b c", [(0, 1, "LOC"), (0, 2, "ACT-arg")])])) == {}


def words_over_bars(svg):
    """For each bar, from the top down and then from the left, the words that stand above it."""
    root = ElementTree.fromstring(svg)
    words = [text for text in root.iter(f"{SVG}text") if text.get("font-size") == "15"]
    bars = [box for box in root.iter(f"{SVG}rect") if box.get("x")]
    for y, x, width in sorted([float(box.get(n)) for n in ("y", "x", "width")] for box in bars):
        assert x + width <= float(root.get("width"))
        line = max(float(word.get("y")) for word in words if float(word.get("y")) < y)
        above = (word for word in words if float(word.get("y")) == line)
        yield " ".join(word.text for word in above if x < float(word.get("x")) < x + width)


@pytest.mark.parametrize("adjectives", [1, 40])
def test_events_stand_under_their_words(adjectives):
    tagged = "<b>/NNP never/RB fed/VBD the/DT " + "old/JJ " * adjectives + "hen/NN ./."
    tokens = [Token(word.split("/")[0], pos=word.split("/")[1]) for word in tagged.split()]
    tokens[2] = tokens[2]._replace(lemma="feed")
    hen = len(tokens) - 2
    arcs = [(2, 0, "ARG1"), (1, 2, "neg"), (2, hen, "ARG2"), (3, hen, "BV")]
    arcs += [(at, hen, "ARG1") for at in range(4, hen)]
    picture = draw([graph(["x"] * len(tokens), arcs, [2]).changed(tokens=tokens)], events=True)
    subject, verb, *parts = words_over_bars(picture)
    assert (subject, verb, " ".join(parts)) == ("<b>", "fed", f"the {'old ' * adjectives}hen")
    assert (len(parts) > 1) == (adjectives > 1)
    assert {"ARG1", "ARG2", "not feed (denied)"} <= set(texts(picture))


def test_events_are_drawn_only_where_they_can_be(cli):
    assert "ARG1" in texts(cli("draw", DEV, "--events", "--limit", 3, "--to", "svg").out)
    assert "--output FILE.html" in cli("draw", DEV, "--events", fails=True).err
    with pytest.raises(InputError, match="gold"):
        draw([], gold=[], events=True)
