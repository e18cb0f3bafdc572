"""Each row of a table is a document."""

import csv
import io
import json
from itertools import count, islice

import pytest

from ncsdp.data import InputError, read_graphs
from ncsdp.documents.tables import json_cursor
from ncsdp.documents.tables.records import read_objects, read_records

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
    "a wrapper": json.dumps({"count": 3, "tags": ["a"], "results": RECORDS, "next": None}),
    "a deep wrapper": json.dumps({"a": {"total": 3, "hits": RECORDS}}, indent=1),
    "pages of results": "\n".join(json.dumps({"items": [record]}) for record in RECORDS),
    "backslashes": delimited(doublequote=False, escapechar="\\"),
    "backslashes and no quotes": delimited(quoting=csv.QUOTE_NONE, escapechar="\\"),
    "a database's dump": "id\ttext\n" + "".join(f"{k}\t{t!r}\n" for k, t in ROWS).replace("'", ""),
    "qualtrics": delimited().replace(
        "\n", '\nKey,Tell us all about it.\n"{""ImportId"":""a""}","{""ImportId"":""b""}"\n', 1
    ),
    "qualtrics without ids": delimited(("iD", "Q1")).replace("\n", "\ni D,Did we do well?\n", 1),
    "surveymonkey": delimited().replace("\n", "\n,Open-Ended Response\n", 1),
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
    score = (engine := pipeline.engine).score
    monkeypatch.setattr(pipeline, "_chunk_tokens", 200)
    monkeypatch.setattr(
        engine, "score", lambda *given: sizes.append(len(given[1])) or score(*given)
    )
    endless = english.parse_documents((key, text) for key in keys)
    assert [key for key, _ in islice(endless, 3)] == [0, 1, 2]
    assert next(keys) <= 400
    assert set(sizes) == ({50} if text else set())


def test_json_may_arrive_cut_anywhere():
    text = json.dumps([{"id": -1.5e3, "text": 'é😀 "a"', "b": [True, None]}] * 2)
    whole = list(read_objects([(1, text)], ""))
    for cut in range(1, len(text)):
        assert list(read_objects([(1, text[:cut]), (1, text[cut:])], "")) == whole != []


BELOW = "r1,2019,Bo sold the ferry.\nr2,2021,Al bought a van.\n"


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("id,2023,text", {}),
        ("who,2023,remark", {}),
        (",year,remark", {}),
        ("Who,Year,Please describe the sale in full.", {}),
        ('Who,"When, if ever?","What, in short, did they do?"', {}),
        (f"id,{'How was it ' * 30},text", {}),
        ("Sales in May,,\nr0,2017,We had a good day.", {"text_column": "we had a good day."}),
        ("Remark\n" + "A title\n" * 9 + "a,b,Remark", {"text_column": "Remark"}),
    ],
    ids=range(8),
)
def test_headers(tmp_path, header, options):
    graphs = read(tmp_path, f"{header}\n{BELOW}", "a.csv", **options)
    assert [graph.text for graph in graphs] == ["Bo sold the ferry.", "Al bought a van."]


@pytest.mark.parametrize(
    "content",
    [
        BELOW,
        "1,text,Bo sold the ferry.\n2,text,Al ran off.\n",
        "Bo,He sold the ferry.\nAl,He ran off.\n",
    ],
)
def test_data_is_no_header(tmp_path, content):
    with pytest.raises(InputError, match="needs a header"):
        read(tmp_path, content, "a.csv")


def test_a_question_heads_a_single_column(tmp_path):
    graphs = read(tmp_path, "What did you make of the trip?\nThe ferry sank.\n", "a.csv")
    assert [graph.text for graph in graphs] == ["The ferry sank."]


def test_stray_quotes_between_tabs_swallow_no_row(tmp_path):
    content = 'id\ttext\n1\t"Bo left.\n2\tAl ran.\n3\tCy said no."\n'
    assert [graph.document for graph in read(tmp_path, content)] == ["1", "2", "3"]


@pytest.mark.parametrize(
    "text",
    [
        r"See C:\new\table and \d.",
        r'It has "a \"b\" c".',
        "Ends in \\",
        r"Run ..\node\test or .\n\n now",
        r"Open \\nas\team, or logs.\notes.txt",
        r"It holds for x,\nu and \alpha",
    ],
)
def test_a_backslash_in_standard_csv_stays(tmp_path, text):
    output = io.StringIO()
    csv.writer(output).writerows([("id", "text"), (1, text), (2, text)])
    assert [graph.text for graph in read(tmp_path, output.getvalue())] == [text, text]


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize("wrap", [list, lambda texts: {"lines": texts}])
def test_an_array_of_strings(tmp_path, indent, wrap):
    content = json.dumps(wrap(["Bo didn’t go.", None, "Al ran off."]), indent=indent)
    found = [(graph.document, graph.text) for graph in read(tmp_path, content)]
    assert found == [("1", "Bo didn’t go."), ("3", "Al ran off.")]


def test_a_list_of_words_is_still_a_sentence(tmp_path):
    assert next(read(tmp_path, '["New York", "sleeps", "."]\n')).words == [
        "New York",
        "sleeps",
        ".",
    ]


@pytest.mark.parametrize("key", ["text", "body"])
def test_a_record_with_an_array_is_no_wrapper(tmp_path, key):
    line = json.dumps({key: "Bo sold the ferry.", "replies": [{"text": "Hens sleep."}] * 30})
    assert [graph.text for graph in read(tmp_path, f"{line}\n{line}")] == ["Bo sold the ferry."] * 2


def test_a_wrapper_may_be_over_the_limit_but_no_record(monkeypatch):
    monkeypatch.setattr(json_cursor, "MAX_RECORD_CHARACTERS", 200)

    def records(value):
        text = json.dumps(value)
        return [one for _, one in read_records([(1, char) for char in text], "", None)]

    assert records({"n": 1234, "a": {"hits": RECORDS * 9}, "z": [1]}) == records(RECORDS * 9)
    for large in {"text": "a" * 300}, [{"text": "a" * 300}], dict.fromkeys(map(str, range(90))):
        with pytest.raises(InputError, match="must be under 200 characters"):
            records(large)


def test_depth_has_a_limit(tmp_path):
    with pytest.raises(InputError, match="nested"):
        list(read(tmp_path, '{"text": "Hi.", "a": ' + "[" * 100_000 + "]" * 100_000 + "}"))


def test_a_text_column_without_prose_gets_a_notice(cli):
    assert "such as 'body'" in cli("stats", "-", stdin=b"text,body\nyes,Bo sold the ferry.\n").err


@pytest.mark.parametrize(
    "command",
    [
        ["parse", "--to", "csv"],
        ["parse", "--to", "triples-csv", "--workers", "2"],
        ["find", "[who] sold [what]", "--to", "csv"],
    ],
)
def test_the_guard_of_csv_says_when_it_changes_an_id(cli, command):
    def run(key, *flags):
        result = cli(
            *command, *flags, stdin=f"id,text\n{key},Bo sold a van. Al sold it.\n".encode()
        )
        documents = {row["document"] for row in csv.DictReader(io.StringIO(result.out))}
        return *documents, result.err.count("--no-csv-guard")

    assert [run("-7a"), run("-7a", "--no-csv-guard"), run("7a")] == [
        ("'-7a", 1),
        ("-7a", 0),
        ("7a", 0),
    ]


POST = {"id": 1, "body": "Thanks!", "labels": [{"about": "Something is not working at all"}] * 9}
TWEETS = {"data": [{"text": "Hi."}], "includes": {"users": [{"bio": "I row boats all day"}] * 9}}


@pytest.mark.parametrize(
    ("name", "content", "options", "texts"),
    [
        ("a", json.dumps(POST), {"text_column": "body"}, ["Thanks!"]),
        (
            "a",
            json.dumps(POST) + '\n{"body": "Bo sold his old van."}',
            {},
            ["Thanks!", "Bo sold his old van."],
        ),
        ("a", json.dumps(POST), {"text_column": "about"}, ["Something is not working at all"] * 9),
        ("a", json.dumps(TWEETS), {}, ["Hi."]),
        ("a", '["Hello there," she said.', {}, ['["Hello there," she said.']),
        ("a", "Rules\n\n\tBo rows the boat\n\tAl steers the boat\n\tCy bails it out", {}, None),
        ("a", "id,text\n1,Hi.\\nBo left.\n2,C:\\temp", {}, ["Hi.", "Bo left.", "C:\\temp"]),
        ("a", 'id,text\n1,"Type ""a.\\n"" now"\n', {}, ['Type "a.\\n" now']),
        ("a", "id\ttext\n1\t\\N\n2\tHi.\n", {}, ["Hi."]),
        ("a.csv", ",0\n0,Bo left.\n1,Al ran.\n", {"text_column": "0"}, ["Bo left.", "Al ran."]),
        ("a.csv", "speaker,text\nSpeaker,Bo left.\n", {}, ["Bo left."]),
        ("a.csv", "id,kind,text\n,Response,Bo left.\n", {}, ["Bo left."]),
        (
            "a.csv",
            "review\nWell, we left.\nNo, they ran.\n",
            {},
            ["Well, we left.", "No, they ran."],
        ),
    ],
    ids=range(13),
)
def test_what_only_resembles_another_shape(tmp_path, name, content, options, texts):
    reader = read(tmp_path, content, name, **options)
    assert [graph.text for graph in reader] == texts if texts else reader.format == "text"
