"""Each format read and written, and conversions between them."""

import gzip
import json
import random

import pytest
from helpers import CONLLU, REPEATED, graph, structure, table

from ncsdp.data import Arc, Graph, InputError, Token, read_graphs, write_graphs

SDP = table("""
    #SDP 2015
    #20000001
    1 # # # - + q:i|x=y _ _
    2 10~000 _ CD - - _ BV ARG:1
    3 _ _ NN + + v:e-i _ _

    #20000002
    1 Café café UH - - _
""")
TT = table("#SDP 2015\n#7\n1 Hens hen NNS\n2 sleep sleep VBP")


def read(tmp_path, content, **options):
    path = tmp_path / "input.wrong"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return list(read_graphs(path, **options))


def convert(cli, content, target):
    return cli("convert", "-", "-", "--to", target, stdin=content.encode())


def test_sdp_is_read(tmp_path):
    first, second = read(tmp_path, SDP)
    assert (first.id, first.words) == ("20000001", ["#", "10 000", "_"])
    assert structure(first) == ([(0, 1, "BV"), (2, 1, "ARG:1")], [2])
    assert first.tokens[2] == Token("_", None, "NN", "v:e-i")
    assert structure(second) == ([], [])


def test_a_2014_argument_column_is_no_sense(tmp_path):
    (parsed,) = read(tmp_path, table("#1\n1 Hens hen NNS - - ARG1\n2 sleep sleep VBP + + _"))
    assert structure(parsed) == ([(1, 0, "ARG1")], [1])
    assert parsed.tokens[0].sense is None


def test_conllu_is_read(tmp_path):
    (parsed,) = read(tmp_path, CONLLU)
    assert (parsed.id, parsed.words) == ("a 1", ["Do", "n't", "go"])
    assert [token.pos for token in parsed.tokens] == ["VB", "PART", "VB"]
    arcs = [(0, 2, "cycle"), (2, 0, "aux"), (2, 1, "advmod"), (2, 1, "obl:in:front")]
    assert structure(parsed) == (arcs, [2])


def test_repeated_rows_are_read(tmp_path):
    (parsed,) = read(tmp_path, REPEATED)
    assert structure(parsed) == ([(1, 0, "Agt"), (1, 2, "dCont"), (2, 0, "Agt")], [1])


@pytest.mark.parametrize("content", [SDP, CONLLU, REPEATED, TT, "A hen , a fox .\n"])
def test_a_format_converts_to_itself_unchanged(cli, content):
    result = cli("convert", "-", "-", stdin=content.encode())
    assert (result.out, result.err) == (content, "")


@pytest.mark.parametrize("via", ["conllu", "conll", "jsonl"])
def test_sdp_survives_a_round_trip(cli, via):
    content = SDP.replace("UH\t-\t-\t_", "UH\t-\t+\t_\t_")  # a predicate without arcs
    there = convert(cli, content, via)
    back = convert(cli, there.out, "sdp2015")
    assert (back.out, there.err, back.err) == (content, "", "")


@pytest.mark.parametrize(
    ("content", "target", "lost"),
    [
        (SDP, "sdp2014", ["senses (1)"]),
        (SDP, "tokens", ["arcs", "tops", "ids (2)", "POS", "spaces inside words"]),
        (CONLLU, "sdp2015", ["comments", "multiword", "empty nodes", "second labels", "trees"]),
        (REPEATED, "conllu", ["tags that differ"]),
    ],
)
def test_losses_are_reported(cli, content, target, lost):
    notice = convert(cli, content, target).err
    assert all(what in notice for what in lost), notice
    assert notice.count("\n") == 1


@pytest.mark.parametrize("name", ["sdp2015", "conllu", "conll", "jsonl"])
def test_random_graphs_round_trip(tmp_path, name):
    choose, graphs = random.Random(0), []
    words = ["#", "_", "1", "+", "a b", "“", "猫", "#12", "a  b", "x\u2028y", "1-2", "{"]
    for number in range(150):
        size = choose.randint(1, 6)
        tokens = [
            Token(*choose.choices(words[2:], k=4))._replace(form=w)
            for w in choose.choices(words, k=size)
        ]
        pairs = [(h, d) for d in range(size) for h in range(size) if choose.random() < 0.2]
        arcs = [Arc(*pair, choose.choice(["a:b", "_and_c", "-", "2", "主"])) for pair in pairs]
        tops = [top for top in range(size) if choose.random() < 0.3]
        graphs.append(Graph(tokens, arcs, tops, f"s{number}"))
    assert not write_graphs(graphs, tmp_path / "out.gz", format=name)
    assert gzip.decompress((tmp_path / "out.gz").read_bytes())
    for written, found in zip(graphs, read_graphs(tmp_path / "out.gz"), strict=True):
        assert (found.id, found.tokens) == (written.id, written.tokens)
        assert structure(found) == structure(written)


VARIANTS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "trailing blanks": lambda text: text.replace("\n", "\t \t\n"),
    "blank lines": lambda text: "\n \n" + text.replace("\n\n", "\n \t\n\n\n"),
    "no blank lines": lambda text: text.replace("\n\n", "\n"),
    "no final newline": str.rstrip,
    "no header": lambda text: text.removeprefix("#SDP 2015\n"),
    "comments": lambda text: (
        "# from a friend\n\n" + text.replace("\n1\t", "\n# a note\n1\t") + "# end"
    ),
}


def essence(graphs):
    return [(parsed.id, parsed.tokens, structure(parsed)) for parsed in graphs]


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize(
    "content", [SDP, CONLLU * 2, REPEATED * 2, TT], ids=["sdp", "conllu", "conll", "tt"]
)
def test_ordinary_files_read_like_clean_ones(tmp_path, content, variant):
    assert essence(read(tmp_path, VARIANTS[variant](content))) == essence(read(tmp_path, content))


@pytest.mark.parametrize("ending", ["\n\n", "\n", ""])
@pytest.mark.parametrize("content", [SDP, CONLLU, REPEATED, TT, '{"tokens": ["a"]}'], ids=range(5))
def test_files_joined_with_cat(tmp_path, content, ending):
    joined = ("\ufeff" + content.rstrip() + ending) * 2
    assert essence(read(tmp_path, joined)) == essence(read(tmp_path, content)) * 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SDP.replace("\tBV", ""), "line 4: 8 columns, but SDP 2015 with 2 PRED"),
        (SDP.replace("3\t_", "4\t_"), "line 5: token id '4' where 3 is due"),
        (SDP.replace("NN\t+", "NN\tyes"), "line 5: TOP is 'yes'"),
        (SDP.replace("\tCD", "\t"), "line 4: column 4 is empty"),
        (SDP.replace("\t", " "), "line 3: columns are separated by spaces"),
        (SDP.replace("\t", ","), "line 3: columns are separated by commas"),
        (SDP.replace("\tUH\t-\t-", " UH - -"), "line 8: 4 columns.*not spaces"),
        (CONLLU.replace("\t", "  "), "line 4: columns are separated by spaces"),
        (TT.replace("\t", " "), "line 3: columns are separated by spaces"),
        (SDP.encode("cp1252"), "line 8: this is not utf-8 text.*--encoding"),
        (gzip.compress(SDP.encode(), mtime=0)[:-12], "gzip data is damaged"),
        (b"\x89PNG\r\n\0\0", "this is an image"),
        (b"\x89HDF\r\n\0\0", "line 1: this is not utf-8 text"),
        (CONLLU.replace("3:aux", "9:aux"), "line 5: '9' .* is no head"),
        (CONLLU.replace("3:aux", "3"), "line 5: '3' .* is no head"),
        (CONLLU.replace("3.1\tgo", "x\tgo"), "line 8: token id 'x'"),
        ("1\ta\tb\n2\tc\td\n", "line 1: 3 columns fit no format"),
        ("Hens\tNNS\nsleep\tVBP\n", "line 1: these columns fit no format"),
        ('{"tokens": ["a"]}\n{"tokens": ["a"], "tops": [2]}', "line 2: 2 is no token number"),
        ('{"tokens": ["a"]}\n{"tokens": [', "line 2: this is not valid JSON"),
        ('[\n{"tokens": ["a"]}\n]', "line 1: this is not valid JSON"),
        ('{"tokens": "a b"}', 'line 1: "tokens" must be a list'),
    ],
    ids=lambda value: str(value)[:25],
)
def test_malformed_input_names_file_line_and_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=f"input.wrong.*{message}"):
        read(tmp_path, content)


def test_a_legacy_code_page_can_be_named(tmp_path):
    assert read(tmp_path, SDP.encode("cp1252"), encoding="cp1252") == read(tmp_path, SDP)
    with pytest.raises(InputError, match="unknown encoding"):
        read(tmp_path, SDP, encoding="klingon")


def test_jsonl_carries_probabilities(tmp_path):
    write_graphs([graph("a b", [(0, 1, "x", 0.25)], [0])], tmp_path / "out.jsonl")
    record = json.loads((tmp_path / "out.jsonl").read_text())
    assert record["arcs"] == [{"head": 1, "dependent": 2, "label": "x", "probability": 0.25}]
    assert next(read_graphs(tmp_path / "out.jsonl")).arcs == [Arc(0, 1, "x", 0.25)]


@pytest.mark.parametrize(
    ("unwritable", "name"),
    [(graph(["a\tb"]), "sdp2015"), (graph("a b", [(0, 1, "x|y")]), "conllu")],
)
def test_what_would_corrupt_a_file_is_refused(tmp_path, unwritable, name):
    with pytest.raises(InputError, match="write jsonl"):
        write_graphs([unwritable], tmp_path / "out", format=name)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "expected"),
    [("a.conllu.gz", "conllu"), ("a.sdp", "sdp2014"), ("a.out", "sdp2014"), ("a.JSONL", "jsonl")],
)
def test_output_format_follows_the_ending_then_the_input(cli, tmp_path, name, expected):
    cli("convert", "-", tmp_path / name, stdin=convert(cli, SDP, "sdp2014").out.encode())
    assert read_graphs(tmp_path / name).format == expected


def test_published_files_round_trip_byte_for_byte(cli, shared, tmp_path):
    corpora = shared / "corpora"
    sdp = sorted(corpora.glob("sdp-samples/*.sdp"))
    others = [
        *corpora.glob("sdp-samples/*.tt"),
        *corpora.glob("ud-ewt/*.gz"),
        *corpora.glob("semeval*/*"),
    ]
    assert (len(sdp), len(others)) == (5, 6)
    for path in sdp + others:
        original = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        assert cli("convert", path, tmp_path / "copy").err == ""
        assert (tmp_path / "copy").read_bytes() == original, path
    for path in sdp:
        between = convert(cli, path.read_text(), "conllu").out
        assert convert(cli, between, read_graphs(path).format).out == path.read_text()
