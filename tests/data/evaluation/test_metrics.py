import json
from dataclasses import replace

import pytest
from helpers import DEV, graph

from ncsdp.data import InputError, breakdown, evaluate, paired_bootstrap, write_graphs

GOLD = graph("a b c d", [(1, 0, "x"), (1, 2, "y"), (0, 3, "y")], [1])
SYSTEM = graph("a b c d", [(1, 0, "x"), (1, 2, "z")], [1])


def test_every_figure_of_the_official_scorer(cli, shared):
    folder = shared / "scorer-cases"
    cases = json.loads((folder / "expected.json").read_text())
    assert len(cases) == 8
    for case in cases:
        arguments = ["evaluate", folder / case["gold"], folder / case["system"], "--json"]
        arguments += ["--exclude-punctuation"] * case["exclude_punctuation"]
        for named in ([], ["--representation", case["representation"]]):
            report = json.loads(cli(*arguments, *named).out)
            rounded = {part: {k: round(v, 6) for k, v in report[part].items()} for part in report}
            assert rounded == case["expected"]


def test_figures_worked_out_on_paper():
    report = evaluate([GOLD], [SYSTEM])
    names = ("LP", "LR", "LF", "UF", "LM")
    assert [report["with_tops"][name] for name in names] == [2 / 3, 2 / 4, 4 / 7, 6 / 7, 0]
    assert report["without_tops"]["LF"] == 2 / 5


def test_undefined_figures_are_zero():
    assert set(evaluate([], [])["with_tops"].values()) == {0}
    assert evaluate([graph("a")], [graph("a")])["with_tops"]["LF"] == 0


@pytest.mark.parametrize(
    ("system", "message"),
    [
        ([GOLD, graph("a b c e")], "number 2: token 4 is 'e', not 'd'"),
        ([GOLD, graph("a b c")], "number 2: it has 3 tokens"),
        ([GOLD, replace(GOLD, id="other")], "the ids differ"),
        ([GOLD], "sentence second .* missing from the system"),
        ([GOLD] * 3, "missing from the gold"),
    ],
)
def test_sentences_must_line_up(system, message):
    with pytest.raises(InputError, match=message):
        evaluate([GOLD, replace(GOLD, id="second")], system)


def test_breakdowns():
    by_label = breakdown([GOLD], [SYSTEM], "label")
    assert {label: row["LF"] for label, row in by_label.items()} == {
        "y": 0,
        "(top)": 1,
        "x": 1,
        "z": 0,
    }
    by_length = breakdown([GOLD], [SYSTEM], "length")
    assert {name: row["LR"] for name, row in by_length.items()} == {"1": 0.5, "3-4": 0, "(top)": 1}


def test_bootstrap_tells_a_real_difference_from_chance():
    gold = [GOLD] * 40
    half, other_half = [GOLD, SYSTEM] * 20, [SYSTEM, GOLD] * 19 + [GOLD, GOLD]
    real = paired_bootstrap(gold, gold, half, resamples=500)
    assert real["p_value"] < 0.01
    assert 0 < real["low"] < real["difference"] == pytest.approx(1 - 240 / 300)
    assert paired_bootstrap(gold, half, other_half, resamples=500)["p_value"] > 0.5
    assert paired_bootstrap(gold, half, half, resamples=500)["p_value"] == 1


def test_the_table_is_led_by_lf(cli, tmp_path, dev_graphs):
    write_graphs([replace(g, tops=[]) for g in dev_graphs], tmp_path / "topless.conllu")
    options = ["--by", "label", "--by", "length", "--compare", tmp_path / "topless.conllu"]
    lines = cli("evaluate", DEV, DEV, *options).out.splitlines()
    assert (lines[0].split()[0], lines[1].split()[2]) == ("LF", "100.00")
    assert lines[-1].endswith("p = 0.0001")
    assert "either a SYSTEM" in cli("evaluate", DEV, DEV, "--model", "x", fails=True).err
