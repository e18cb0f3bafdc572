"""The Redwoods converter, on a profile written here; its analyses are model-labelled."""

import hashlib
import json
import re
import shutil
import subprocess
import sys

import pytest
from helpers import RAW, graph, structure

from ncsdp.data import read_graphs
from ncsdp.data.redwoods.negatives import negated_copies
from ncsdp.data.redwoods.speech import quoted_copies

pytest.importorskip("delphin")

RELATIONS = """parse:
  parse-id :integer :key
  i-id :integer :key
  p-input :string

result:
  parse-id :integer :key
  result-id :integer
  mrs :string

preference:
  parse-id :integer :key
  t-version :integer
  result-id :integer
"""


def lattice(text):
    pieces = enumerate(re.finditer(r"n’t|’s|\w+?(?=n’t)|[⌊/\w⌋]+|\S", text))
    return " ".join(
        f'({n + 1}, {n}, {n + 1}, <{m.start()}:{m.end()}>, 1, "{m[0]}", 0, "null", "X" 1.0)'
        for n, m in pieces
    )


def mrs(text, *relations, constraints=""):
    """Each relation is "predicate<the words it covers> its label and arguments"."""

    def offsets(match):
        start = text.index(match[1])
        return f"<{start}:{start + len(match[1])}> LBL:"

    body = " ".join(f"[ {re.sub('<(.*)>', offsets, relation)} ]" for relation in relations)
    return f"[ LTOP: h0 INDEX: e2 RELS: < {body} > HCONS: < h0 qeq h1 {constraints} > ]"


HENS = "Two million well-fed ⌊/hens/⌋ couldn’t sing and dance."
HENS_MRS = mrs(
    HENS,
    'card<Two> h3 CARG: "2" ARG0: e4',
    'card<million> h3 CARG: "1000000" ARG0: i5',
    "times<million> h3 ARG0: e6 ARG1: x7 ARG2: e4 ARG3: i5",
    "_well_a_1<well-> h3 ARG0: e8 ARG1: e9",
    "_feed_v_1<fed> h3 ARG0: e9 ARG2: x7",
    "_hen_n_1<hens> h3 ARG0: x7",
    "neg<couldn’t> h1 ARG0: e10 ARG1: h11",
    "_can_v_modal<couldn’t> h12 ARG0: e2 ARG1: h13",
    "_sing_v_1<sing> h14 ARG0: e15 ARG1: x7",
    "_and_c<and> h14 ARG0: e16 ARG1: e15 ARG2: e17",
    "_dance_v_1<dance.> h14 ARG0: e17 ARG1: x7",
    constraints="h11 qeq h12 h13 qeq h14",
)
FOX = "The farm fox left because of rain"
FOX_MRS = mrs(
    FOX,
    "_the_q<The> h3 ARG0: x4 RSTR: h5 BODY: h6",
    "compound<farm fox> h7 ARG0: e8 ARG1: x4 ARG2: x9",
    "_farm_n_1<farm> h10 ARG0: x9",
    "_fox_n_1<fox> h7 ARG0: x4",
    "_leave_v_for<left> h1 ARG0: e2 ARG1: x4",
    "_because+of_p<because of> h1 ARG0: e11 ARG1: e2 ARG2: x12",
    "_rain_n_1<rain> h13 ARG0: x12",
    constraints="h5 qeq h7",
)


def write_profile(folder, items):
    """`items` pairs a text with its analyses, of which the last is preferred."""
    tables = {"parse": [], "result": [], "preference": []}
    for number, (text, analyses) in enumerate(items, 1):
        tables["parse"].append(f"{number}@{100 + number}@{lattice(text)}")
        tables["result"] += [f"{number}@{n}@{analysis}" for n, analysis in enumerate(analyses)]
        tables["preference"].append(f"{number}@1@{len(analyses) - 1}")
    folder.mkdir()
    (folder / "relations").write_text(RELATIONS)
    for name, rows in tables.items():
        (folder / name).write_text("".join(row + "\n" for row in rows), encoding="utf-8")
    return folder


def named_arcs(graph):
    return {f"{graph.words[a.head]} {a.label} {graph.words[a.dependent]}" for a in graph.arcs}


def test_conversion_rules(tmp_path):
    profile = write_profile(tmp_path / "p", [(HENS, [HENS_MRS]), (FOX, ["rejected", FOX_MRS])])
    hens, fox = read_graphs(profile)
    assert " ".join(hens.words) == "Two million well-fed hens could n’t sing and dance ."
    assert named_arcs(hens) == {
        *("Two times million", "million ARG1 hens", "well-fed ARG2 hens", "n’t neg could"),
        *("could ARG1 sing", "sing ARG1 hens", "dance ARG1 hens", "sing _and_c dance"),
    }
    assert named_arcs(fox) == {
        *("The BV fox", "farm compound fox", "left ARG1 fox"),
        *("of mwe because", "of ARG1 left", "of ARG2 rain"),
    }
    assert (hens.tops, fox.tops, fox.id) == ([5], [3], "102")
    assert (hens.tokens[3], fox.tokens[3]) == (
        ("hens", "hen", "X", "n"),
        ("left", "leave", "X", "v_for"),
    )


def tokens_of(tmp_path, text, *relations):
    (graph,) = read_graphs(write_profile(tmp_path / "p", [(text, [mrs(text, *relations)])]))
    return {token.form: token for token in graph.tokens}


@pytest.mark.parametrize(
    ("form", "predicates", "lemma"),
    [
        ("rebuilt", ["_re-_a_again", "_build_v_1"], "rebuild"),
        ("unwrapped", ["_un-_a_rvrs", "_wrap_v_1"], "unwrap"),
        ("unseen", ["_un-_a_neg", "_see_v_1"], "unseen"),
        ("co-wrote", ["_co-_a_with", "_write_v_to"], "co-write"),
    ],
)
def test_a_prefix_stays_and_the_ending_goes(tmp_path, form, predicates, lemma):
    prefix, stem = predicates
    relations = f"{prefix}<{form}> h1 ARG0: e3 ARG1: e2", f"{stem}<{form}> h1 ARG0: e2"
    assert tokens_of(tmp_path, f"we {form} it", *relations)[form].lemma == lemma


@pytest.mark.parametrize(
    ("relation", "expected"),
    [
        ("poss<’s> h1 ARG0: e5 ARG1: x4 ARG2: x3", ("’s", "POS")),
        ("_be_v_id<’s> h1 ARG0: e2 ARG1: x3 ARG2: x4", ("be", "VBZ")),
    ],
)
def test_the_analysis_tells_a_possessive_from_a_verb(tmp_path, relation, expected):
    nouns = "_hen_n_1<hen> h6 ARG0: x3", "_food_n_1<food> h7 ARG0: x4"
    main = [] if "e2" in relation else ["unknown<hen’s food> h1 ARG0: e2 ARG: x4"]
    assert tokens_of(tmp_path, "hen’s food", *nouns, relation, *main)["’s"][1:3] == expected


@pytest.mark.parametrize(
    ("encoding", "ending"), [("utf-8", "\r\n"), ("utf-8-sig", " \n"), ("utf-16", "\n\n")]
)
def test_tables_saved_otherwise_give_the_same_graphs(tmp_path, encoding, ending):
    profile = write_profile(tmp_path / "p", [(FOX, ["rejected", FOX_MRS]), (HENS, [HENS_MRS])])
    for table in (profile / name for name in ("parse", "result", "preference")):
        table.write_bytes(table.read_text("utf-8").replace("\n", ending).encode(encoding))
    assert [(graph.id, graph.tops) for graph in read_graphs(profile)] == [
        ("101", [3]),
        ("102", [5]),
    ]


def test_a_quoted_copy_keeps_its_graph_below_the_verb_of_speech():
    command = graph("Feed hens .", [(0, 1, "ARG2")], [0])
    command.tokens[0] = command.tokens[0]._replace(pos="VB")
    copies = list(quoted_copies([command] * 100))
    assert {copy.tops[0] for copy in copies} == {5, 7}
    for copy in copies:
        verb, noun = copy.words[copy.tops[0]], copy.words[copy.words.index("the") + 1]
        assert (copy.words[:3], copy.words[4]) == (["“", "Feed", "hens"], "”")
        assert named_arcs(copy) == {
            *("Feed ARG2 hens", f"{verb} ARG2 Feed", f"{verb} ARG1 {noun}", f"the BV {noun}")
        }


def test_a_negated_copy_has_the_bare_verb_below_not():
    def sentence(*more):
        made = graph("Hens laid eggs .", [(1, 0, "ARG1"), (1, 2, "ARG2"), *more], [1])
        made.tokens[1] = made.tokens[1]._replace(lemma="lay", pos="VBD", sense="v")
        return made

    first, *others = negated_copies([sentence()] * 10)
    assert (first.words, first.tops, len(others)) == (
        ["Hens", "did", "not", "lay", "eggs", "."],
        [2],
        2,
    )
    assert named_arcs(first) == {"lay ARG1 Hens", "lay ARG2 eggs", "not neg lay"}
    assert not list(negated_copies([sentence((1, 3, "_and_c"))]))


def test_a_damaged_row_is_named(cli, tmp_path):
    profile = write_profile(tmp_path / "p", [(FOX, [FOX_MRS])])
    (profile / "preference").write_text("1@1@0\n2@1\n")
    assert "preference, line 2: 2 fields" in cli("stats", profile, fails=True).err


def test_skipped_items_are_counted_and_order_is_kept(cli, tmp_path):
    items = [(FOX, [FOX_MRS]), (FOX, []), (FOX, ["[ broken"]), (HENS, [HENS_MRS])] * 60
    profile, output = write_profile(tmp_path / "p", items), tmp_path / "out.sdp"
    notice = cli("convert", profile, output, "--from", "redwoods", "--skip-ids", "10[0-4]").err
    assert "120 graphs; items skipped: 120 (60 without an analysis, 60 unreadable)" in notice
    graphs = list(read_graphs(output))
    assert [graph.id for graph in graphs] == [str(n) for n in range(105, 341) if n % 4 < 2]
    assert structure(graphs[0]) == structure(graphs[2]) != structure(graphs[1])


def test_rebuilding_keeps_held_out_sentences_from_training(cli, tmp_path):
    (release := tmp_path / "gold").mkdir()
    arguments = "rebuild", release, "--output", tmp_path / "out", "--max-minutes", 0.001
    assert "ws213 is missing" in cli(*arguments, fails=True).err
    for name in ("wsj20", "wsj21", "ws213", "ws214"):
        write_profile(release / name, [(FOX, [FOX_MRS])])
    write_profile(release / "wsj01", [(FOX, [FOX_MRS]), (HENS, [HENS_MRS])])
    cli(*arguments)
    corpus = {path.stem: len(list(read_graphs(path))) for path in tmp_path.glob("out/corpus/*")}
    assert corpus == {"train": 1, "dev": 1, "test-news": 1, "test-wiki": 2}
    shutil.rmtree(tmp_path / "out" / "model")
    assert "epoch" not in cli(*arguments).err  # only the last step was left to do
    assert cli("parse", "--model", tmp_path / "out" / "model", stdin=b"Hens sing.").out


def test_a_folder_that_is_no_profile(cli, tmp_path):
    assert "no readable profile" in cli("stats", tmp_path, "--from", "redwoods", fails=True).err


def test_agreement_with_the_official_graphs(cli, shared, tmp_path):
    gold = shared / "corpora" / "sdp-samples" / "2015-dm.sdp"
    others = f"(?!{'|'.join(graph.id for graph in read_graphs(gold))}).*"
    cli("convert", shared / "corpora/redwoods/wsj00", tmp_path / "ours.sdp", "--skip-ids", others)
    report = json.loads(cli("evaluate", gold, tmp_path / "ours.sdp", "--json").out)
    assert report["with_tops"]["LF"] >= 0.95


def test_the_whole_recipe_takes_only_the_profiles_that_it_names(cli, tmp_path):
    from encoders import build

    (release := tmp_path / "gold").mkdir()
    for name in ("wsj20", "wsj21", "ws213", "ws214", "ws212"):
        write_profile(release / name, [(FOX, [FOX_MRS])])
    for name in ("wsj01", "another"):
        write_profile(release / name, [(HENS, [HENS_MRS])])
    (tmp_path / "raw").write_text(RAW)
    arguments = ["rebuild", release, "--output", tmp_path / "out", "--raw-text", tmp_path / "raw"]
    arguments += ["--encoder", build("Bert", tmp_path / "bert"), "--set", "max_steps=1"]
    assert "left out: another" in cli(*arguments, "--set", "hidden_size=8").err
    assert len(list(read_graphs(tmp_path / "out/corpus/train.sdp"))) == 1
    assert (tmp_path / "out/model/engine.safetensors").exists()
    inputs = json.loads((tmp_path / "out/run/distillation/labelled/inputs.json").read_text())
    for option, stage in ("--init", "first"), ("--teacher", "teacher"):
        weights = hashlib.sha256((tmp_path / "out" / stage / "model.safetensors").read_bytes())
        assert inputs[option] == hashlib.sha256(weights.digest()).hexdigest()
    assert cli("parse", "--model", tmp_path / "out/model-large", stdin=b"Hens sing.").out
    assert "epoch" not in cli(*arguments, "--set", "hidden_size=8").err


def test_a_virtual_profile_is_skipped(cli, tmp_path):
    (virtual := tmp_path / "all").mkdir()
    (virtual / "virtual").write_text('"p"\n')
    result = cli("convert", virtual, write_profile(tmp_path / "p", [(FOX, [FOX_MRS])]), "-")
    assert "virtual profile" in result.err
    assert result.out.count("\n\n") == 1


def test_an_unguarded_script_can_read_profiles_under_spawn(tmp_path):
    profile = write_profile(tmp_path / "p", [(FOX, [FOX_MRS])] * 210)
    (tmp_path / "script.py").write_text(
        "import multiprocessing, ncsdp\nmultiprocessing.set_start_method('spawn', force=True)\n"
        f"print(len(list(ncsdp.read_graphs({str(profile)!r}))))"
    )
    command = [sys.executable, tmp_path / "script.py"]
    assert subprocess.run(command, capture_output=True, timeout=120).stdout == b"210\n"


def test_the_recipe_takes_a_trained_teacher_and_keeps_test_sets_out(cli, model, tmp_path):
    (release := tmp_path / "gold").mkdir()
    for name in ("wsj20", "wsj21", "ws213", "ws214"):
        write_profile(release / name, [(FOX, [FOX_MRS])])
    write_profile(release / "wsj01", [(HENS, [HENS_MRS])])
    (tmp_path / "raw").write_text(RAW)
    (tmp_path / "test").write_text("The otter saw the kite.")
    arguments = ["rebuild", release, "--output", tmp_path / "out", "--teacher", model]
    assert "add --raw-text" in cli(*arguments, fails=True).err
    arguments += ["--raw-text", tmp_path / "raw", "--exclude", tmp_path / "test"]
    assert "either it or --teacher" in cli(*arguments, "--encoder", "any", fails=True).err
    said = cli(*arguments, "--init", model, "--set", "max_steps=1").err
    assert "1 repeat held-out ones" in said
    assert "Agreement with the teacher on the end of" in said
    assert {path.name for path in tmp_path.glob("out/*/")} == {"corpus", "run", "model"}
