import json
from datetime import datetime

import pytest
from helpers import DEV, graph, structure

from ncsdp.data import read_graphs, write_graphs

RECORD = {
    "id": "a",
    "flavor": 0,
    "framework": "dm",
    "version": 1.1,
    "time": "2020-02-29 (23:59)",
    "input": " Hens  do sleep.",
    "tops": [9],
    "nodes": [
        {
            "id": 4,
            "label": "hen",
            "properties": ["pos", "num"],
            "values": ["NNS", "pl"],
            "anchors": [{"from": 1, "to": 5}],
        },
        {"id": 9, "label": "sleep", "anchors": [{"from": 10, "to": 12}, {"from": 12, "to": 15}]},
    ],
    "edges": [{"source": 9, "target": 4, "label": "ARG1", "attributes": ["x"], "values": [True]}],
}


def test_a_round_trip_keeps_everything(cli, tmp_path):
    (tmp_path / "a").write_text(json.dumps(RECORD))
    (read,) = read_graphs(tmp_path / "a")
    assert (read.words, structure(read)) == (["Hens", "do", "sleep", "."], ([(2, 0, "ARG1")], [2]))
    assert json.loads(cli("convert", tmp_path / "a", "-").out) == RECORD
    lost = cli("convert", tmp_path / "a", "--to", "sdp2015").err
    assert "MRP properties (1), offsets (1)" in lost


def test_anchors_of_parsed_text_and_of_bare_words(cli, tmp_path):
    second = json.loads(
        cli("parse", "--to", "mrp", stdin=b"We ran. Hens  sleep.").out.splitlines()[1]
    )
    write_graphs([graph("Hens sleep", [(1, 0, "ACT-arg")])], tmp_path / "a.mrp")
    bare = json.loads((tmp_path / "a.mrp").read_text())
    assert (second["framework"], bare["framework"]) == ("dm", "psd")
    for record in (second, bare):
        anchors = [node["anchors"][0] for node in record["nodes"]]
        assert [record["input"][a["from"] : a["to"]] for a in anchors] == ["Hens", "sleep"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"flavor": 2, "framework": "amr"}, "flavor 2"),
        ({"input": "Hens"}, "anchors within"),
        ({"input": "  Hens  do sleep."}, "has shifted"),
        ({"tops": [1]}, "1 is no node's id"),
        ({"nodes": RECORD["nodes"] * 2}, "two nodes"),
        ({"edges": [3]}, "list of objects"),
    ],
)
def test_faults_are_named(cli, change, message):
    error = cli("stats", "-", stdin=json.dumps(RECORD | change).encode(), fails=True).err
    assert "line 1" in error
    assert message in error


@pytest.mark.parametrize("name", ["dm", "psd"])
def test_the_official_files(cli, shared, name):
    path = shared / "corpora" / "sdp-samples" / f"2019-{name}.mrp"
    written = cli("convert", path, "-").out
    assert list(map(json.loads, written.splitlines())) == list(
        map(json.loads, path.read_text().splitlines())
    )
    gold = read_graphs(path.with_name(f"2015-{name}.sdp"))
    assert [len(g.arcs) for g in read_graphs(path)] == [len(g.arcs) for g in gold]


def as_mtool_reads(text):
    """Each graph's edges by its key, after the demands of mtool's reader and its validator."""
    graphs = {}
    for record in map(json.loads, text.splitlines()):
        datetime.strptime(record["time"], "%Y-%m-%d" + " (%H:%M)" * ("(" in record["time"]))
        assert all(isinstance(record[key], str) and record[key] for key in ("id", "input"))
        assert record["flavor"] == 0
        assert record["framework"] in ("dm", "pas", "psd", "ccd", "ud")
        anchors = {}
        for node in record["nodes"]:
            (anchor,) = node["anchors"]
            assert 0 <= anchor["from"] < anchor["to"] <= len(record["input"])
            assert len(node.get("properties", ())) == len(node.get("values", ()))
            assert all(isinstance(value, str) for value in node.get("values", ()))
            anchors[node["id"]] = record["input"][anchor["from"] : anchor["to"]]
        assert set(record.get("tops", ())) <= anchors.keys()
        key = record["framework"], record["id"]
        assert key not in graphs
        graphs[key] = sorted(
            (anchors[edge["source"]], anchors[edge["target"]], edge["label"])
            for edge in record["edges"]
        )
    return graphs


def test_mtool_would_read_what_we_write(cli, dev_graphs):
    assert as_mtool_reads(cli("convert", DEV, "--to", "mrp").out) == {
        ("dm", g.id): sorted((g.words[a.head], g.words[a.dependent], a.label) for a in g.arcs)
        for g in dev_graphs
    }
    parsed = cli("parse", "--to", "mrp", stdin=b"Hens sleep. Yes.").out
    assert list(as_mtool_reads(parsed)) == [("dm", "1"), ("dm", "2")]
    bare = {"id": 7, "input": "Hi", "nodes": [], "time": "today"}
    assert as_mtool_reads(cli("convert", "-", "-", stdin=json.dumps(bare).encode()).out)


@pytest.mark.parametrize("gold", [{}, {"framework": "psd", "nodes": [], "provenance": "PCEDT"}])
def test_parsing_keeps_the_header_and_names_the_model_s_framework(cli, gold):
    given = {"id": "a", "version": 1.1, "time": "2019-06-23", "source": "wsj", "targets": ["dm"]}
    given["input"] = "Hens sleep."
    parsed = cli("parse", stdin=json.dumps(given | gold).encode()).out
    assert given.items() <= json.loads(parsed).items()
    assert "provenance" not in parsed
    assert as_mtool_reads(parsed) == {("dm", "a"): [("sleep", "Hens", "ARG1")]}


@pytest.mark.parametrize(
    ("label", "framework"), [("RSTR", "psd"), ("det_ARG1", "pas"), ("nsubj", "ud"), ("BV", "dm")]
)
def test_a_graph_without_arcs_is_in_its_file_s_framework(tmp_path, label, framework):
    write_graphs([graph("a b", [(0, 1, label)]), graph("c", tops=[0])], tmp_path / "a.mrp")
    keys = as_mtool_reads((tmp_path / "a.mrp").read_text())
    assert list(keys) == [(framework, "1"), (framework, "2")]


@pytest.mark.parametrize("name", ["dm", "psd"])
def test_converted_gold_pairs_with_the_official_graphs(cli, shared, name):
    path = shared / "corpora" / "sdp-samples" / f"2019-{name}.mrp"
    ours = as_mtool_reads(cli("convert", path.with_name(f"2015-{name}.sdp"), "--to", "mrp").out)
    official = as_mtool_reads(path.read_text())
    assert {key: sorted(edge[2] for edge in edges) for key, edges in ours.items()} == {
        key: sorted(edge[2] for edge in edges) for key, edges in official.items()
    }
