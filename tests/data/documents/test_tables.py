"""Each row of a table is a document."""

import csv
import io
import json
from itertools import count, islice

import pytest

from ncsdp.data import InputError, read_graphs
from ncsdp.data.documents.records import read_objects

ROWS = [
    ("a1", 'Ida sold the "old" boat, sadly.\r\n\r\nTor left.'),
    ("a2", ""),
    ("a3", "Hens sleep."),
]
EXPECTED = [("a1", 'Ida sold the "old" boat, sadly.'), ("a1", "Tor left."), ("a3", "Hens sleep.")]


def delimited(header=("id", "text"), **options):
    output = io.StringIO()
    csv.writer(output, **options).writerows([header, *ROWS])
    return output.getvalue()


def read(tmp_path, content, name="input", **options):
    (tmp_path / name).write_bytes(content.encode())
    return read_graphs(tmp_path / name, **options)


RECORDS = [{"id": key, "text": text or None, "tokens": 7} for key, text in ROWS]
TABLES = {
    "csv": delimited(),
    "tabs": delimited(delimiter="\t"),
    "semicolons": "\ufeffsep=;\n" + delimited(("ID", "Text"), delimiter=";"),
    "all quoted": delimited(quoting=csv.QUOTE_ALL),
    "padded": 'id, text\na1, "Ida sold the ""old"" boat, sadly.\r\n\r\nTor left."\na3, Hens sleep.',
    "a title": "Reviews, as of May\nShop 3,\n\n" + delimited() + ",\n\n",
    "other names": delimited(("Id", "review")),
    "json lines": "\n".join(map(json.dumps, RECORDS)),
    "json array": json.dumps(RECORDS),
    "indented json": json.dumps(RECORDS, indent=1),
    "nested json": "\n".join(json.dumps({"id": key, "a": {"b": text}}) for key, text in ROWS),
}


@pytest.mark.parametrize("kind", TABLES)
def test_rows_are_documents_with_offsets_into_their_cells(tmp_path, kind):
    graphs = list(read(tmp_path, TABLES[kind]))
    assert [(graph.document, graph.text) for graph in graphs] == EXPECTED
    for graph in graphs:
        assert [dict(ROWS)[graph.document][a:b] for a, b in graph.spans] == graph.words


def test_the_id_reaches_every_output(cli):
    for name in ("events", "jsonl"):
        lines = cli("parse", "--to", name, stdin=delimited().encode()).out.splitlines()
        assert [json.loads(line)["document"] for line in lines] == ["a1", "a1", "a3"]
    rows = csv.DictReader(io.StringIO(cli("parse", "--to", "csv", stdin=delimited().encode()).out))
    assert {row["document"] for row in rows} == {"a1", "a3"}
    assert "\n#a1:2\n" in cli("parse", stdin=delimited().encode()).out
    assert "# newdoc id = a3\n" in cli("parse", "--to", "conllu", stdin=delimited().encode()).out


def test_columns_are_chosen_aloud_or_by_flag(cli):
    content = b"key,title,body\n007,The boat is gone,Ida sold it to Tor.\n"
    error = cli("stats", "-", stdin=content, fails=True).err
    assert "--text-column one of 'key', 'title', 'body'" in error
    flags = ["--text-column", "BODY", "--id-column", "key", "--to", "jsonl"]
    assert json.loads(cli("convert", "-", *flags, stdin=content).out)["document"] == "007"
    assert "no column 'x'" in cli("stats", "-", "--id-column", "x", stdin=content, fails=True).err
    result = cli("convert", "-", "--to", "jsonl", stdin=b"stars,body\n5,Ida sold it to Tor.\n")
    assert ("column 'body'" in result.err, json.loads(result.out)["document"]) == (True, "1")


@pytest.mark.parametrize("name", ["input", "input.csv"])
@pytest.mark.parametrize(
    "content",
    [
        "Well, we left.\nNo, they stayed.\nYes, it rained.\n",
        "Dear Ann,\nThe text, I think, is fine.\n",
        "Bring apples,pears and figs, please.\nBuy them, too, today.\n",
        "1,000 hens slept.\n2,500 foxes came.\n",
        "1\tHens sleep, mostly.\n2\tFoxes hunt, too.\n",
    ],
)
def test_prose_is_no_table(tmp_path, content, name):
    assert read(tmp_path, content, name).format == "text"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a1,Ida sold the boat.\na2,Tor left.\n", "needs a header"),
        ("id,text\n1,Hens sleep.\n2,Well, they do.\n", "line 3: 3 cells, but the header has 2"),
        ('id,text\n1,Hens sleep.\n2,"Foxes\n3,Owls hoot.\n', "line 3: a quoted cell does not end"),
        ("a,b,c\n1,2,3\n4,5,6\n", "no column holds prose"),
        ('{"text": "Hi."}\n{"text": "Hi."\n{"text": "Hi."}\n', "line 2: .* not valid JSON"),
        ('[{"text": "Hi."},\n', "cut short"),
        ('{"text": ["Hi."]}', "line 1: 'text' must be a string"),
    ],
)
def test_faults_are_named(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        list(read(tmp_path, content))


def test_tabs_need_no_quoting(tmp_path):
    texts = ['"Great" is the word.', '"Never again', 'It is 5" long.']
    content = "id\ttext\n" + "".join(f"{at}\t{text}\n" for at, text in enumerate(texts))
    assert [graph.text for graph in read(tmp_path, content)] == texts


@pytest.mark.parametrize("form", ['id,text\n1,"{}"\n2,Hi.\n', '[{{"text":"{}"}},{{"text":"Hi."}}]'])
def test_a_very_long_cell(tmp_path, form):
    graphs = list(read(tmp_path, form.format(("x" * 2000 + " sleeps. ") * 600)))
    assert [graph.document for graph in graphs[-2:]] == ["1", "2"]
    assert graphs[-2].spans[-1][1] == 2009 * 600 - 1


def test_a_single_column_may_hold_commas(tmp_path):
    assert next(read(tmp_path, "text\nWell, we left.\n", "a.csv")).text == "Well, we left."


def test_control_characters_in_cells(tmp_path):
    content = json.dumps({"text": "Ida \x1b[1mleft\x1b[0m.\0 \ud83d"})
    assert [word for g in read(tmp_path, content) for word in g.words] == ["Ida", "left", ".", "�"]


def test_an_empty_column_is_reported(cli):
    assert "holds no text" in cli("stats", "-", stdin=b"id,text\n1,\n").err


def test_tags_in_cells(tmp_path):
    content = "text\nWe do <em>not</em> sell it.\n"
    assert next(read(tmp_path, content, "a.csv")).text == "We do not sell it."
    assert "<" in next(read(tmp_path, content, "a.csv", cell_markup="text")).words


@pytest.mark.parametrize("name", ["csv", "events", "triples", "triples-csv"])
def test_our_own_events_are_no_prose(cli, name):
    written = cli("parse", "--to", name, stdin=b"Ida sold the old boat.").out.encode()
    assert "that ncsdp wrote" in cli("stats", "-", stdin=written, fails=True).err


def test_parse_documents(english):
    texts = ["Ida left. Tor stayed.", "", None, float("nan"), "Hens sleep."]
    found = list(english.parse_documents(texts))
    assert found == [
        (at, english.parse_text(t if at % 4 == 0 else "")) for at, t in enumerate(texts)
    ]
    ((key, (graph,)),) = english.parse_documents({(7, "a"): "Hens sleep."})
    assert (key, graph.events()[0].document) == ((7, "a"), "(7, 'a')")
    for wrong in "Hens sleep.", [{"text": "Hi."}]:
        with pytest.raises(TypeError):
            list(english.parse_documents(wrong))


@pytest.mark.parametrize("text", ["Hens sleep.", ""])
def test_parse_documents_is_lazy_and_batches_across_documents(english, monkeypatch, text):
    pipeline, sizes, keys = english._pipeline, [], count()
    score = pipeline.score
    monkeypatch.setattr(pipeline, "_chunk_tokens", 200)
    monkeypatch.setattr(pipeline, "score", lambda batch: sizes.append(len(batch)) or score(batch))
    endless = english.parse_documents((key, text) for key in keys)
    assert [key for key, _ in islice(endless, 3)] == [0, 1, 2]
    assert next(keys) <= 400
    assert set(sizes) == ({50} if text else set())


def test_json_may_arrive_cut_anywhere():
    text = json.dumps([{"id": -1.5e3, "text": 'é😀 "a"', "b": [True, None]}] * 2)
    whole = list(read_objects([(1, text)], ""))
    for cut in range(1, len(text)):
        assert list(read_objects([(1, text[:cut]), (1, text[cut:])], "")) == whole != []
