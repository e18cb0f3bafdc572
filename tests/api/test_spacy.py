import pickle
import shutil

import pytest
from helpers import ROOT

from ncsdp import InputError
from ncsdp.data.formats.jsonl import format_jsonl

spacy = pytest.importorskip("spacy")

TEXT = "We don't sell well-known boats. Ida left."
LONG = "hen " * 2100


def pipeline(**settings):
    nlp = spacy.blank("en")
    nlp.add_pipe("ncsdp", config=settings)
    return nlp


@pytest.fixture(scope="module")
def nlp():
    return pipeline(threads=1)


def events(doc):
    return [
        (event.predicate.text, *(a.span.text for a in event.arguments))
        for event in doc._.ncsdp_events
    ]


def test_spacy(nlp, tmp_path):
    nlp.to_disk(tmp_path)
    assert not list(tmp_path.rglob("*.safetensors"))
    empty, doc = spacy.load(tmp_path).pipe(["", TEXT])
    doc = spacy.tokens.Doc(nlp.vocab).from_bytes(doc.to_bytes())
    selling, leaving = doc._.ncsdp_events
    assert (selling.predicate.text, selling.negated, leaving.predicate.start) == ("sell", True, 10)
    assert [token.text for token in selling.arguments[1].span] == ["well", "-", "known", "boats"]
    assert ("left", "Ida") in [(arc.head.text, arc.dependent.text) for arc in doc._.ncsdp_arcs]
    assert (selling.status, doc._.ncsdp_triples[-1].subject_span) == ("denied", (32, 35))
    assert (len(doc._.ncsdp_graphs), empty._.ncsdp_graphs) == (2, [])


def test_a_saved_pipeline_takes_its_model_along(nlp, tmp_path):
    model = shutil.copytree(ROOT / "tests" / "stored" / "version-2", tmp_path / "model")
    own = pipeline(model=str(model))
    expected, packed = own(TEXT)._.ncsdp_graphs, own.to_bytes()
    assert expected != nlp(TEXT)._.ncsdp_graphs
    own.to_disk(tmp_path / "saved")
    own.to_disk(tmp_path / "only the path", exclude=["ncsdp"])
    assert spacy.load(tmp_path / "only the path")(TEXT)._.ncsdp_graphs == expected
    shutil.rmtree(model)
    moved = spacy.load((tmp_path / "saved").rename(tmp_path / "moved"))
    from_bytes = spacy.util.load_model_from_config(own.config).from_bytes(packed)
    from_bytes.to_disk(tmp_path / "again")
    unpickled = pickle.loads(pickle.dumps(from_bytes.get_pipe("ncsdp")))
    assert unpickled(nlp.make_doc(TEXT))._.ncsdp_graphs == expected
    for other in moved, from_bytes, spacy.load(tmp_path / "again"):
        assert other(TEXT)._.ncsdp_graphs == expected
    assert not (tmp_path / "moved" / "ncsdp" / "checkpoint").exists()
    with pytest.raises(InputError, match="no model here"):
        spacy.load(tmp_path / "only the path")


def test_a_missing_model_is_never_ignored(tmp_path):
    nlp = pipeline(model=str(tmp_path / "none"))
    nlp.set_error_handler(spacy.util.ignore_error)
    for call in lambda: list(nlp.pipe([TEXT])), lambda: nlp.to_disk(tmp_path):
        with pytest.raises(InputError, match="no model here"):
            call()


def test_bytes_can_write_only_a_model_s_files(nlp):
    with pytest.raises(InputError, match="no file of a model"):
        nlp.get_pipe("ncsdp").from_bytes(pytest.importorskip("srsly").msgpack_dumps({"../a": b""}))


def test_the_error_handler_gets_only_the_document_at_fault(nlp):
    texts, seen = ["Ida left.", LONG, "Tor slept.", "Hens ran."], []
    docs = nlp.pipe(texts)
    assert events(next(docs)) == [("left", "Ida")]
    with pytest.raises(InputError, match='long_sentences to "skip"'):
        next(docs)
    handled = spacy.blank("en")
    handled.set_error_handler(lambda name, _, docs, error: seen.append((name, docs[0].text)))
    handled.add_pipe("ncsdp", name="events")
    assert [doc.text for doc in handled.pipe(texts) if events(doc)] == [texts[0], *texts[2:]]
    assert (handled(LONG)._.ncsdp_graphs, seen) == ([], [("events", LONG)] * 2)
    handled.set_error_handler(spacy.util.ignore_error)
    assert (len(list(handled.pipe(texts))), len(seen)) == (3, 2)


def test_a_long_sentence_can_be_skipped():
    long, short = pipeline(long_sentences="skip").pipe([LONG, "Ida left."])
    assert (long._.ncsdp_arcs, events(short)) == ([], [("left", "Ida")])


def test_docs_can_be_cut_and_joined(nlp):
    doc = nlp("Tor slept.  The old hen saw Ida, and Omar left. Lena ran.")
    middle = doc[4:14].as_doc(copy_user_data=True)
    assert events(middle) == [("saw", "The old hen", "Ida"), ("left", "Omar")]
    (graph,) = middle._.ncsdp_graphs
    assert [middle.text[start:end] for start, end in graph.spans] == graph.words
    part = doc[11:].as_doc(copy_user_data=True)
    assert (events(part), len(part._.ncsdp_graphs)) == ([("left", "Omar"), ("ran", "Lena")], 1)
    phrase = doc[5:7].as_doc(copy_user_data=True)
    assert [(a.head.text, a.dependent.text) for a in phrase._.ncsdp_arcs] == [("old", "hen")]
    assert events(nlp(part)) == events(nlp(part.text))
    joined = spacy.tokens.Doc.from_docs([nlp("Ida left."), doc])
    assert events(joined) == [("left", "Ida"), *events(doc)]


def test_a_doc_with_one_list_of_graphs_still_opens(nlp, english):
    doc = nlp.make_doc("Tor slept. Ida left.")
    doc.user_data["ncsdp"] = [format_jsonl(graph, 0) for graph in english.parse_text(doc.text)]
    assert events(doc) == [("slept", "Tor"), ("left", "Ida")]
    assert events(doc[3:].as_doc(copy_user_data=True)) == []


def test_several_processes(nlp):
    texts = [f"Ida bought {count} hens." for count in range(2, 8)]
    assert nlp.get_pipe("ncsdp")._parser._hardware.threads == 1
    found = nlp.pipe(texts, n_process=2, batch_size=2)
    assert list(map(events, found)) == list(map(events, nlp.pipe(texts)))


def test_names_survive_saving_and_joining():
    nlp = spacy.blank("en")
    nlp.add_pipe("ncsdp")
    first, second = nlp.pipe(["Maria Okafor resigned. She left.", "She stayed."])
    joined = spacy.tokens.Doc.from_docs(
        [second, spacy.tokens.Doc(nlp.vocab).from_bytes(first.to_bytes())]
    )
    arguments = [event.arguments[0] for event in joined._.ncsdp_events]
    assert [(a.name, a.kind) for a in arguments] == [
        (None, "person"),
        *[("Maria Okafor", "person")] * 2,
    ]
    referent = joined._.ncsdp_mentions[-1].referent
    assert joined.text[referent.start : referent.end] == "Maria Okafor"
    nlp.replace_pipe("ncsdp", "ncsdp", config={"names": False})
    assert nlp("Maria Okafor resigned.")._.ncsdp_events[0].arguments[0].name is None
