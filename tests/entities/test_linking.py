import json
import pickle
import random

import pytest
from helpers import DEV, graph, imports_torch, modules_after, story

import ncsdp
from ncsdp.data import Arc, Graph, InputError, Token
from ncsdp.entities import linking
from ncsdp.entities.linking import Linker, Linking
from ncsdp.entities.model_file import BUNDLED
from ncsdp.entities.name_register import NAME_REACH
from ncsdp.events.glossary import MEANINGS
from ncsdp.events.syntax.labels import LABELS

pytestmark = pytest.mark.usefixtures("stored_graphs")
LIFE = "Maria Okafor was born in Lagos. She studied law."


def records(graphs):
    return [mention.to_dict() for one in graphs for mention in one.mentions]


@pytest.fixture(scope="module")
def book(english):
    return english.parse_text(story(150), crossing=True)


def test_a_record():
    record = ncsdp.read(LIFE).mentions[2].to_dict()
    assert 0.8 <= record.pop("confidence") <= 1
    head = {"text": "Okafor", "start": 6, "end": 12}
    assert record == {
        **dict.fromkeys(("sentence", "document", "source")),
        **{"text": "She", "start": 32, "end": 35, "head": {"text": "She", "start": 32, "end": 35}},
        **{"kind": "person", "entity": 2, "name": "Maria Okafor", "has_proper_name": True},
        "referent": {"text": "Maria Okafor", "start": 0, "end": 12, "head": head},
        "rules": [],
    }


def test_it_abstains_below_the_threshold():
    she = ncsdp.read(LIFE, link_threshold=1).mentions[2]
    assert (she.name, she.referent, she.confidence, she.entity) == (None, None, None, 8)


@pytest.mark.parametrize("threshold", [0, 1.5, float("nan"), "high"])
def test_a_threshold_is_a_probability(threshold):
    with pytest.raises(InputError, match="probability"):
        ncsdp.link([], threshold=threshold)


@pytest.mark.parametrize("tokens", [1, 50, 700])
def test_batches_change_nothing(book, monkeypatch, tokens):
    whole = records(ncsdp.link(book))
    assert sum(bool(record["referent"]) for record in whole) > 300
    monkeypatch.setattr(linking, "_BATCH_TOKENS", tokens)
    assert records(ncsdp.link(book)) == whole


def test_a_referent_is_an_earlier_noun_of_the_same_entity(book):
    mentions = {m.head.start: m for one in ncsdp.link(book, threshold=0.2) for m in one.mentions}
    for mention in mentions.values():
        if mention.referent:
            other = mentions[mention.referent.head.start]
            assert other.head.start < mention.head.start
            assert other.text.lower() not in ("he", "she", "it", "they", "his", "her", "its", "i")
            assert other.entity == mention.entity


def test_it_is_lazy_and_its_memory_is_bounded(english):
    (template,) = english.parse(["Maria Okafor said that she met the mayor."], crossing=True)

    def endless():
        for number in range(10**9):
            surname = template.tokens[1]._replace(form=f"Oka{number}", lemma=f"Oka{number}")
            yield Graph([template.tokens[0], surname, *template.tokens[2:]], template.arcs)

    linker, sizes = Linker(Linking()), []
    for count, _ in zip(range(12_001), linker.stream(endless()), strict=False):
        sizes += [len(pickle.dumps(linker))] if count % 1000 == 0 else []
    assert max(sizes[6:]) < 1.1 * max(sizes[:6])


@pytest.mark.parametrize(
    ("gap", "name"), [(NAME_REACH - 1, "Maria Okafor"), (NAME_REACH, "Okafor")]
)
def test_a_name_is_forgotten_after_the_stated_distance(gap, name):
    text = "Maria Okafor joined us. " + "Rain fell. " * gap + "Then Okafor resigned."
    assert ncsdp.read(text).mentions[-1].name == name


@pytest.mark.parametrize(
    "change",
    [{"opens": "document"}, {"document": "2"}, {"source": "b.txt"}, {"comments": ["# newdoc"]}],
)
def test_no_link_leaves_its_document(english, change):
    first, second = english.parse_text(LIFE, crossing=True)
    assert list(ncsdp.link([first, second]))[1].mentions[0].name == "Maria Okafor"
    assert list(ncsdp.link([first, second.changed(**change)]))[1].mentions[0].name is None


@pytest.mark.parametrize(("second", "name"), [("20101002", "Maria Okafor"), ("20102001", None)])
def test_sdp_ids_name_their_documents(english, second, name):
    graphs = english.parse_text(LIFE, crossing=True)
    graphs[0].id, graphs[1].id = "20101001", second
    assert list(ncsdp.link(graphs))[1].mentions[0].name == name


def test_gold_graphs_without_offsets():
    graphs = list(ncsdp.link(ncsdp.read_graphs(DEV)))
    assert all(
        one.located().excerpt(m.start, m.end) == m.text for one in graphs for m in one.mentions
    )
    assert {"person", "place"} <= {record["kind"] for record in records(graphs)}


def test_any_dm_graph_is_linked():
    chance = random.Random(0)
    words = """he she it they I himself the Ida Lund Mr. Inc. & , " ' and of is said 1990 $ today"""
    tags = "NNP NNP NN NNS PRP PRP$ CD DT VBD CC IN , $ RB".split()  # noqa: SIM905
    labels = "ARG1 ARG2 compound appos _and_c conj poss BV paren".split()  # noqa: SIM905
    graphs = []
    for _ in range(3000):
        size = chance.randrange(9)
        tokens = [
            Token(w, None, chance.choice(tags)) for w in chance.choices(words.split(), k=size)
        ]
        ends = (chance.choices(range(size), k=2) for _ in range(chance.randrange(2 * size + 1)))
        graphs.append(Graph(tokens, [Arc(*pair, chance.choice(labels)) for pair in ends]))
    for one in ncsdp.link(graphs, threshold=0.1):
        assert all(0 <= m.first <= m.head.token <= m.last < len(one.tokens) for m in one.mentions)
        assert len({mention.head.token for mention in one.mentions}) == len(one.mentions)
        json.dumps([item.to_dict() for item in [*one.mentions, *one.events(), *one.triples()]])


@pytest.mark.parametrize(
    ("graphs", "message"),
    [
        ([graph("She left")], "parse it first"),
        ([graph("She left", [(1, 0, "nsubj")])], "no DM graph"),
        (["She left"], "list of graphs"),
    ],
)
def test_other_input_is_refused(graphs, message):
    with pytest.raises(InputError, match=message):
        list(ncsdp.link(graphs))


def test_the_known_labels_are_the_explained_ones():
    assert set(MEANINGS) == LABELS


def test_the_model_is_small_and_is_loaded_only_for_names():
    assert sum(path.stat().st_size for path in BUNDLED.parent.iterdir()) <= 6_000_000
    assert not imports_torch("import ncsdp; assert ncsdp.read('She left.').mentions")
    command = f"from ncsdp.scripts.main import main; main(['parse', {str(DEV)!r}])"
    assert "ncsdp.entities" not in modules_after(command)


def test_a_damaged_model_is_refused(cli, tmp_path):
    (path := tmp_path / "names.safetensors").write_bytes(BUNDLED.read_bytes()[:1000])
    command = "parse", "--to", "events", "--names-model", path
    assert "damaged" in cli(*command, stdin=b"She left.", fails=True).err


@pytest.mark.live_model
def test_the_cases(shared):
    passed = 0
    for case in json.loads((shared / "name-cases.json").read_text()):
        events = ncsdp.read(case["text"]).events
        found = {(e.predicate.lemma, a.role): a for e in events for a in e.arguments}
        passed += all(
            a.name is None for a in found.values() if a.text in case.get("unnamed", ())
        ) and all(
            getattr(found.get((event["lemma"], role)), field, "absent") == value
            for event in case["events"]
            for field in ("name", "kind")
            for role, value in event.get(f"{field}s", {}).items()
        )
    assert passed >= 20
