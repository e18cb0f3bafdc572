import pytest

TEXT = "We don't sell well-known boats. Ida left."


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
