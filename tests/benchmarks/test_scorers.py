"""Small files in the published formats, whose figures can be counted by eye."""

import subprocess
import sys

import pytest
from helpers import ROOT, table
from scorers import carb, propbank

from ncsdp import InputError

PROPBANK = table("""
    # text = Ida did not feed the hens
    1 Ida Ida PROPN NNP _ 4 nsubj _ _ _ ARG0
    2 did do AUX VBD _ 4 aux _ _ _ _
    3 not not PART RB _ 4 advmod _ _ _ ARGM-NEG
    4 feed feed VERB VB _ 0 root _ _ feed.01 V
    5 the the DET DT _ 6 det _ _ _ _
    6 hens hen NOUN NNS _ 4 obj _ _ _ ARG2
""")
CARB = "Omar fed the geese .\tfed\tOmar\tthe geese\nOmar fed the geese .\thas\tOmar\tgeese\n"
GUM = table("""
    # newdoc id = a
    # text = Maria Okafor said that she left.
    1 Maria Maria PROPN NNP _ 3 nsubj _ Entity=(1-person
    2 Okafor Okafor PROPN NNP _ 1 flat _ Entity=1)
    3 said say VERB VBD _ 0 root _ _
    4 that that SCONJ IN _ 6 mark _ _
    5 she she PRON PRP _ 6 nsubj _ Entity=(1-person)
    6 left leave VERB VBD _ 3 ccomp _ _
    7 . . PUNCT . _ 3 punct _ _
""")


@pytest.fixture
def stored(tmp_path):
    def store(name, content):
        (tmp_path / name).write_text(content)
        return tmp_path / name

    return store


def test_swapped_roles_keep_their_links(stored):
    arguments = [{"role": "ARG2", "head": {"start": 0}}, {"role": "ARG1", "head": {"start": 21}}]
    event = {"predicate": {"start": 12, "lemma": "feed"}, "negated": True, "arguments": arguments}
    figures = propbank.score(propbank.read(stored("a.conllu", PROPBANK)), [[event]])
    assert [figures[name]["F"] for name in ("links", "roles", "negation")] == [100, 0, 100]


def test_a_triple_gets_credit_for_its_share_of_the_words(stored):
    figures = carb.score(carb.read(stored("a.tsv", CARB)), [[("Omar", "fed", "geese")]])
    assert (figures["P"], figures["R"]) == (100, 100 * (3 / 4) / 2)


@pytest.mark.parametrize("scorer", [propbank, carb])
def test_a_file_of_another_kind_is_refused(stored, scorer):
    with pytest.raises(InputError, match=r"a\.conllu"):
        scorer.read(stored("a.conllu", GUM))


@pytest.mark.parametrize(
    ("script", "files", "lines"),
    [
        ("events", {"propbank": PROPBANK, "carb": CARB}, ["roles, F 100.0", "R 50.0"]),
        ("names", {"gum": GUM}, ["person P 100.0 R 100.0 F 100.0 of 1"]),
    ],
)
def test_a_benchmark_runs_on_files_given_by_path(stored, script, files, lines):
    options = [f"--{name}={stored(name, content)}" for name, content in files.items()]
    command = [sys.executable, ROOT / "benchmarks" / f"{script}.py", *options]
    printed = " ".join(subprocess.check_output(command, text=True).split())
    assert [line for line in lines if line not in printed] == []
