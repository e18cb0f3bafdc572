"""Raw text: tokens, sentences, and telling it from tokenised lines."""

import random
from difflib import SequenceMatcher

import pytest

from ncsdp.data import read_graphs, split_sentences, tokenize
from ncsdp.data.text import text_graphs
from ncsdp.data.words import normalize_word


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("I can't go, and she won’t.", "I ca n't go , and she wo n’t ."),
        ('"Oh," he said (twice).', '" Oh , " he said ( twice ) .'),
        ("``Fine'' -LRB- so -RRB-", "`` Fine '' -LRB- so -RRB-"),
        (
            "Dr. Bo's 3,000.50 hens cost US$4, or 5%!",
            "Dr. Bo 's 3,000.50 hens cost US$ 4 , or 5 % !",
        ),
        ("A well-fed and/or wet hen--at 9:30...", "A well-fed and/or wet hen -- at 9:30 ..."),
        ("The hens' U.S. farm is in the U.K.", "The hens ' U.S. farm is in the U.K ."),
        ("Acme Inc.'s O'Hara likes the '90s", "Acme Inc. 's O'Hara likes the '90s"),
        (
            "See https://example.org/a?b=1, or a.b@example.org.",
            "See https://example.org/a?b=1 , or a.b@example.org .",
        ),
    ],
)
def test_tokens(text, tokens):
    assert tokenize(text) == tokens.split()


@pytest.mark.parametrize(
    "sentences",
    [
        ["Mr. J. Fox came at 5 p.m. on Oct. 3.", "He left."],
        ['"Why?" she asked.', '"Because."', "Then they ate!"],
        ["They moved to the U.S.", "It rained."],
        ["the answer is no.", "we left."],
    ],
)
def test_sentences(sentences):
    assert split_sentences(" ".join(sentences)) == list(map(tokenize, sentences))


def test_no_character_is_lost_or_changed():
    choose = random.Random(0)
    for _ in range(2000):
        text = "".join(choose.choices("an'tsU.. ,-\"’`1$(/\\é猫?", k=choose.randint(0, 20)))
        tokens = [token for sentence in split_sentences(text) for token in sentence]
        assert "".join(tokens) == text.replace(" ", "")
        assert all(tokens)


@pytest.mark.parametrize(
    ("content", "name", "sentences"),
    [
        ("Hens sleep .\n# is a word , too .\n", "tokens", ["Hens sleep .", "# is a word , too ."]),
        ("10\xa0000\xa0hens\xa0.\n", "tokens", ["10\xa0000 hens ."]),
        ("\tHens sleep.\n", "text", ["Hens sleep ."]),
        ("The <b> and </b> tags .\n", "tokens", ["The <b> and </b> tags ."]),
        ("猫 想 睡 。\n", "tokens", ["猫 想 睡 。"]),
        ("Hens\n\nHens sleep. Foxes\nhunt.\n", "text", ["Hens", "Hens sleep .", "Foxes hunt ."]),
        ("We met Mr.\nFox there.\nHi\n", "text", ["We met Mr. Fox there .", "Hi"]),
        ("12\tHens sleep. Really.\n", "text", ["Hens sleep . Really ."]),
        ("1 hen slept.\n2 foxes came.\n", "text", ["1 hen slept .", "2 foxes came ."]),
    ],
)
def test_plain_files(tmp_path, content, name, sentences):
    (tmp_path / "input").write_text(content)
    reader = read_graphs(tmp_path / "input")
    assert (reader.format, [" ".join(graph.words) for graph in reader]) == (name, sentences)


def test_token_f1_against_the_official_tokens(shared):
    folder = shared / "corpora" / "sdp-samples"
    ours = {graph.id: graph.words for graph in read_graphs(folder / "sentences.txt")}
    matched = total = 0
    for gold in read_graphs(folder / "2015-dm.sdp"):
        both = [list(map(normalize_word, words)) for words in (gold.words, ours[gold.id])]
        matched += sum(block.size for block in SequenceMatcher(None, *both).get_matching_blocks())
        total += sum(map(len, both))
    assert 2 * matched / total >= 0.99


@pytest.mark.parametrize(
    "sentences",
    [
        ["Omar sold the boat.", "Ida bought a van."],
        ["We moved to Oslo.", "Åse stayed behind."],
        ["The mill closed in 1950.", "Workers left the town."],
        ["Tor never liked it.", "Ida's brother did."],
        ["They hired a co-worker.", "Jean-Luc was glad."],
        ["Who sold the boat?", "Ida did it."],
        ["They sold it (last May).", "Ida bought it."],
    ],
)
def test_a_stop_without_its_space_ends_a_sentence(sentences):
    assert [graph.text for graph in text_graphs("".join(sentences))] == sentences


@pytest.mark.parametrize(
    "name",
    [
        "report.Docx",
        "scan.PDF",
        "Amazon.Com",
        "ida.Lund@example.org",
        "www.Example.org",
        "java.util.List",
        "fmt.Println",
        "pandas.DataFrame",
        "System.Console",
        "Mr.Lund",
        "docs/notes.Final",
    ],
)
def test_addresses_and_file_names_stay_whole(name):
    (graph,) = text_graphs(f"Ida told us about {name} in her letter.")
    assert name in graph.words
