import numpy as np
import pytest
import torch
from helpers import story

import ncsdp
from ncsdp.entities.features import FORM, Sentence, features_of
from ncsdp.entities.network import Network
from ncsdp.entities.pairs import Pairs
from ncsdp.entities.subwords import Subwords
from ncsdp.entities.training.corpora import Text, read_gap, read_gum, read_litbank
from ncsdp.entities.training.examples import make_example
from ncsdp.entities.training.export import export
from ncsdp.entities.training.raw_passages import choose_passages
from ncsdp.entities.training.student import Student, words_of

GUM = """# newdoc id = one
# newpar
# text = Ida Lund left.
1 Ida _ _ _ _ 3 _ _ Entity=(1-person
2 Lund _ _ _ _ 1 _ _ Entity=1)
3 left _ _ _ _ 0 _ _ SpaceAfter=No
4 . _ _ _ _ 3 _ _ _

# text = She sold her boat.
1 She _ _ _ _ 2 _ _ Entity=(1-person)
2 sold _ _ _ _ 0 _ _ _
3 her _ _ _ _ 4 _ _ Entity=(2-object(1-person)
4 boat _ _ _ _ 2 _ _ Entity=2)|SpaceAfter=No
5 . _ _ _ _ 2 _ _ _
"""
NOVEL = [
    ('"', ""),
    ("Go", ""),
    (",", ""),
    ('"', ""),
    ("Tor", "(0)"),
    ("told", ""),
    ("his", "(1|(0)"),
    ("son", "1)"),
    (".", ""),
]
GAP = [
    "ID|Text|Pronoun|Pronoun-offset|A|A-offset|A-coref|B|B-offset|B-coref|URL",
    "1|Ida met Ann. She left.|She|13|Ida|0|TRUE|Ann|8|FALSE|",
]


@pytest.fixture
def corpora(tmp_path):
    lines = (line if line[:1] == "#" else line.replace(" ", "\t") for line in GUM.split("\n"))
    (tmp_path / "gum").write_text("\n".join(lines))
    rows = ("\t".join(["a", "0", "0", word, *"_" * 8, mark]) for word, mark in NOVEL)
    (tmp_path / "litbank").write_text("\n".join(["#begin document", *rows, "", "#end document"]))
    (tmp_path / "gap").write_text("\n".join(GAP).replace("|", "\t"))
    return tmp_path


def spans(text):
    return sorted((text.text[one.start : one.end], one.chain) for one in text.annotations)


def test_the_corpora_become_raw_text(corpora):
    (gum,), (novel,) = read_gum(corpora / "gum"), read_litbank(corpora / "litbank")
    assert spans(gum) == [("Ida Lund", "1"), ("She", "1"), ("her", "1"), ("her boat", "2")]
    assert novel.text == '"Go," Tor told his son.'
    assert spans(novel) == [("Tor", "0"), ("his", "0"), ("his son", "1")]


@pytest.mark.parametrize(
    ("read", "name", "right"),
    [
        (read_gum, "gum", [["Lund"], ["She", "Lund"]]),
        (read_litbank, "litbank", [["Tor"]]),
        (read_gap, "gap", [["Ida"]]),
    ],
)
def test_the_right_antecedents(corpora, english, read, name, right):
    (text,) = read(corpora / name)
    example = make_example(text, english.parse_text(text.text))
    heads = np.array(example.words)[example.parts[:, 0]][example.candidates]
    chosen = zip(heads, example.answers.is_right[:, 0, :-1], strict=True)
    assert [list(words[is_right]) for words, is_right in chosen] == right
    assert example.answers.weights.all()


@pytest.mark.parametrize("read", [read_gum, read_litbank, read_gap])
def test_another_format_is_refused(tmp_path, read):
    (tmp_path / "text").write_text("Hens sleep.\n")
    with pytest.raises(ncsdp.InputError, match="this is not"):
        read(tmp_path / "text")


def test_held_out_text_is_not_learnt(tmp_path):
    (tmp_path / "raw").write_text(story(60))
    (tmp_path / "test").write_text("1\tGrew and it hired 17 clerks: I am tired\n")
    whole, kept = (
        choose_passages([tmp_path / "raw"], out, 10**6) for out in ([], [tmp_path / "test"])
    )
    assert kept == [text for text in whole if "hired 17 clerks" not in text.text] != whole
    assert choose_passages([tmp_path / "raw"], [], 300) == whole[:2]


def test_the_exported_network_is_the_trained_one(english, tmp_path):
    torch.manual_seed(0)
    graphs = english.parse_text(text := story(12))
    spellings = [*' .,"', *(f"{start}{c}" for c in "abcdefghiklmnoprstuvw" for start in ("", " "))]
    student = Student(torch.randn(len(spellings), 16).numpy()).eval()
    for weights in student.network.parameters():
        weights.data *= 1.5  # or all candidates would be about as likely
    export(student, spellings, tmp_path / "names")
    example, network = make_example(Text("raw", text), graphs), Network(tmp_path / "names")
    with torch.no_grad():
        scores = student(example, words_of(example.words, Subwords(spellings)))
    features = features_of(list(map(Sentence.of, graphs)))
    types, feminine, vectors = network.read(features)
    assert len(types) == len(features.facts[:, FORM])
    assert types == pytest.approx(scores.types.softmax(1).numpy(), abs=0.03)
    assert feminine == pytest.approx(scores.feminine.numpy(), abs=0.15)
    pairs = Pairs(example.anaphors, example.candidates, example.is_open, example.pair_flags)
    sides = network.side("anaphor", vectors[example.anaphors]), network.side("antecedent", vectors)
    expected = scores.links.softmax(2).numpy()
    assert network.links(*sides, pairs) == pytest.approx(expected, rel=0.2, abs=0.002)
    assert expected[-1, 0].max() > 5 * expected[-1, 0, 1:20].min()


def test_the_whole_recipe_learns_and_resumes(cli, corpora):
    pytest.importorskip("transformers")
    from encoders import build

    (corpora / "raw").write_text(story(20))
    command = ["rebuild-names", "--encoder", build("Bert", corpora / "bert"), "--epochs", 25]
    for name in ("gum", "litbank", "gap"):
        command += [f"--{name}", corpora / name]
    command += ["--raw-text", corpora / "raw", "--words", 1, "--output", corpora / "out"]
    assert cli(*command).err.count("epoch 1 of") == 4
    written = (model := corpora / "out" / "names.safetensors").read_bytes()
    shown = cli(
        "parse", "--to", "csv", "--names-model", model, stdin=b"Ida Lund left. She sold her boat."
    )
    assert '"Ida Lund","person"' in shown.out.splitlines()[2]
    assert cli(*command).err.count("epoch 1 of") == 1
    assert model.read_bytes() == written
