import itertools
import random
from xml.etree import ElementTree

import pytest
from helpers import DEV, graph

from ncsdp.data import draw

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
