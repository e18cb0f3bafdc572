"""`import ncsdp`: what it loads, what it names, and how it meets wrong types."""

import os
from pathlib import Path

import pytest
from helpers import ROOT, graph, modules_after, run_python

import ncsdp
from ncsdp.parser import Parser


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
