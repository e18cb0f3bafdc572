import json

import pytest
from helpers import graph, structure

from ncsdp.data import read_graphs, write_graphs

RECORD = {
    "id": "a",
    "flavor": 0,
    "framework": "dm",
    "version": 1.1,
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
