"""`import ncsdp`, and its neighbours: pickle, Dask, NetworkX and spaCy."""

import copy
import os
import pickle
import shutil
from pathlib import Path

import pytest
from helpers import ROOT, graph, modules_after, run_python

import ncsdp
from ncsdp.parser import Parser

TEXT = "We don't sell well-known boats. Ida left."


def test_importing_loads_nothing_heavy():
    loaded = modules_after("import ncsdp; ncsdp.__version__")
    assert loaded.isdisjoint({"numpy", "torch", "numba", "onnxruntime", "ncsdp.data"})


def test_every_public_name_is_there_and_in_the_reference():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    for name in ncsdp.__all__:
        assert getattr(ncsdp, name)
        assert f"`{name}" in page


@pytest.mark.parametrize(
    ("call", "fix"),
    [
        (lambda parser: parser.parse([{"text": "Hi"}]), r'record\["text"\]'),
        (lambda parser: parser.parse({"text": "Hi"}), r'record\["text"\]'),
        (lambda parser: parser.parse([b"Hi"]), "decode it"),
        (lambda parser: parser.parse("Hi"), "parse_text"),
        (lambda parser: parser.parse(None), "list of sentences"),
        (lambda parser: parser.parse_text(["Hi"]), "one string"),
        (lambda parser: parser.parse_text(Path("a.txt")), "read the file"),
        (lambda parser: Parser("folder"), "ncsdp.load"),
        (lambda parser: ncsdp.load(3), "no path"),
        (lambda parser: ncsdp.read_graphs(["a.sdp"]), "no path"),
        (lambda parser: ncsdp.write_graphs(graph("a"), "-"), r"\[graph\]"),
        (lambda parser: ncsdp.evaluate("a.sdp", "b.sdp"), "'a.sdp'; read_graphs"),
        (lambda parser: ncsdp.evaluate([graph("a")], graph("a")), r"\[graph\]"),
        (lambda parser: ncsdp.data.draw(graph("a")), r"\[graph\]"),
        (lambda parser: ncsdp.explain(None), "ARG1"),
    ],
)
def test_wrong_types(english, call, fix):
    with pytest.raises(TypeError, match=fix):
        call(english)


def test_printing_on_a_console_with_a_code_page():
    code = "from ncsdp import *; print(Graph([Token('é'), Token('\\u732b')], [Arc(0, 1, 'ARG1')]))"
    printed = run_python(code, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "é   ARG1 -> \\u732b(2)" in printed.decode("cp1252")


def test_the_bundled_parser_pickles_by_name(english):
    packed = pickle.dumps(english)
    assert len(packed) < 1000
    assert pickle.loads(packed).parse_text(TEXT) == english.parse_text(TEXT)


@pytest.mark.parametrize("precision", ["auto", "float32"])
def test_another_parser_takes_its_model_along(model, tmp_path, precision):
    parser = ncsdp.load(shutil.copytree(model, tmp_path / "m"), precision=precision)
    packed = pickle.dumps(parser)
    shutil.rmtree(tmp_path / "m")
    for other in pickle.loads(packed), copy.deepcopy(parser):
        assert (other.precision, other.parse_text(TEXT)) == (
            parser.precision,
            parser.parse_text(TEXT),
        )


DASK = """
import dask.bag, ncsdp
from distributed import Client

def parse(texts, parser):
    return [[str(e) for g in parser.parse_text(text) for e in g.events()] for text in texts]

def loads():
    from ncsdp.parser.inference import pickling
    return pickling._load.cache_info().misses

if __name__ == "__main__":
    texts, parser = [f"Ida bought {n} hens." for n in range(2, 42)], ncsdp.load(threads=1)
    options = dict(n_workers=2, threads_per_worker=2, dashboard_address=None, host="127.0.0.1")
    with Client(**options) as client:
        bag = dask.bag.from_sequence(texts, npartitions=20)
        found = bag.map_partitions(parse, parser).compute()
        print(found == parse(texts, parser), max(client.run(loads).values()))
"""


def test_dask_loads_the_model_once_a_worker(tmp_path):
    pytest.importorskip("distributed")
    (tmp_path / "job.py").write_text(DASK)
    code = "import runpy; runpy.run_path('job.py', run_name='__main__')"
    assert run_python(code, cwd=tmp_path).split() == [b"True", b"1"]


def test_networkx(english, tmp_path):
    networkx = pytest.importorskip("networkx")
    result = english.parse_text(TEXT)[1].to_networkx()
    assert [(*ends, label) for *ends, label in result.edges(data="label")] == [(1, 0, "ARG1")]
    assert result.nodes[1].items() >= {"form": "left", "start": 36, "top": True}.items()
    networkx.write_graphml(result, tmp_path / "a.graphml")
    assert graph("a b", [(0, 1, "x"), (0, 1, "y")]).to_networkx().number_of_edges() == 2


def test_spacy(tmp_path):
    spacy = pytest.importorskip("spacy")
    nlp = spacy.blank("en")
    nlp.add_pipe("ncsdp")
    nlp.to_disk(tmp_path)
    empty, doc = spacy.load(tmp_path).pipe(["", TEXT])
    doc = spacy.tokens.Doc(nlp.vocab).from_bytes(doc.to_bytes())
    selling, leaving = doc._.ncsdp_events
    assert (selling.predicate.text, selling.negated, leaving.predicate.start) == ("sell", True, 10)
    assert [token.text for token in selling.arguments[1].span] == ["well", "-", "known", "boats"]
    assert ("left", "Ida") in [(arc.head.text, arc.dependent.text) for arc in doc._.ncsdp_arcs]
    assert (len(doc._.ncsdp_graphs), empty._.ncsdp_graphs) == (2, [])
