"""The bundled models on the dev sets, and our scorers against those of the shared folder."""

import random
import runpy
from types import SimpleNamespace

import event_sets
import pytest
import times
from scorers import carb, coreference, propbank, statuses, treebank

import ncsdp
from ncsdp.entities.training.corpora import read_gap, read_gum

FILES = {
    "propbank": "propbank-ewt/dev.conllu.gz",
    "factuality": "factuality-ewt/dev.jsonl.gz",
    "veridicality": "veridicality/dev.jsonl.gz",
    "carb": "carb/dev.tsv.gz",
}
SEEDS = range(3)


def reference(shared, name):
    return SimpleNamespace(**runpy.run_path(str(shared / f"{name}.py")))


def assert_agree(ours, theirs):
    """Theirs are rounded to one decimal."""
    for name, value in theirs.items():
        if isinstance(value, dict):
            assert_agree(ours[name], value)
        else:
            assert round(ours[name], 1) == value, name


def damaged(lists, keys, seed):
    """Records of which a third trade one field with a neighbour. Seed 0 changes nothing."""
    chance = random.Random(seed)

    def changed(record, others):
        key = chance.choice(keys)
        return record | {key: chance.choice(others)[key]} if chance.random() < 1 / 3 else record

    return [[changed(record, some) for record in some] for some in lists] if seed else lists


def test_events_and_triples(shared):
    paths = {name: shared / "corpora" / path for name, path in FILES.items()}
    sets = event_sets.dev_sets(paths, ncsdp.load())
    found = {name: one.found() for name, one in sets.items()}
    figures = {name: one.score(one.gold, found[name]) for name, one in sets.items()}
    claims, facts = figures["Veridicality"], figures["Factuality"]
    # Other hardware rounds the network's sums otherwise, and may move a few arcs.
    assert claims["asserted, P"] >= 85
    assert claims["asserted, R"] >= 30
    assert claims["denied, P"] >= 89
    assert claims["denied, R"] >= 29
    assert facts["facts that did not happen"] <= 5.5
    assert facts["real events kept"] >= 78
    assert figures["PropBank"]["roles, F"] >= 90.7
    assert figures["CaRB"]["F"] >= 57.8

    theirs = reference(shared, "propbank")
    gold, records = list(theirs.read(paths["propbank"])), event_sets.records(found["PropBank"])
    for seed in SEEDS:
        events = damaged(records, ["arguments", "negated", "modal"], seed)
        ours = propbank.score(sets["PropBank"].gold, events)
        assert_agree(ours, theirs.score_events(gold, events))

    theirs, triples = reference(shared, "carb"), event_sets.tuples_of(found["CaRB"])
    gold = theirs.read(paths["carb"])
    turned = [[(c, b, a) for a, b, c, *_ in some] + some[:1] for some in triples]
    for tuples in triples, turned:
        ours = carb.score(sets["CaRB"].gold, tuples)
        assert_agree(ours, theirs.score(gold, dict(zip(gold, tuples, strict=True))))

    theirs, said = reference(shared, "factuality"), event_sets.statuses_of(found["Factuality"])
    verdicts = [{at: one in statuses.FACTS for at, one in some.items()} for some in said]
    assert_agree(facts, theirs.score(theirs.read(paths["factuality"]), verdicts))

    theirs, said = reference(shared, "veridicality"), event_sets.statuses_of(found["Veridicality"])
    gold = theirs.read(paths["veridicality"])
    answers = [some.get(one["verb"]) for one, some in zip(gold, said, strict=True)]
    assert_agree(statuses.veridicality(gold, said), theirs.score(gold, answers))


def test_whole_events(shared):
    path = shared / "corpora/gum/dev.conllu.gz"
    trees = event_sets.dev_sets({"gum": path}, ncsdp.load())["GUM"]
    records, theirs = event_sets.records(trees.found()), reference(shared, "treebank")
    assert treebank.score(trees.gold, records)["F"] >= 92.6
    gold = list(theirs.read(path))
    for seed in SEEDS:
        events = damaged(records, ["arguments", "predicate", "status"], seed)
        figures = theirs.score(gold, events)
        assert_agree(treebank.score(trees.gold, events), {name: figures[name] for name in "PRF"})


def test_dates(shared):
    documents = times.read(shared / "corpora/wikiwars/dev.jsonl.gz")
    records = list(map(times.found_in, documents))
    figures = times.score(documents, records)
    assert figures["P"] >= 95
    assert figures["F"] >= 91.5
    for seed in SEEDS:
        some = damaged(records, ["end", "start"], seed)
        some = [[one for one in part if one["start"] < one["end"]] for part in some]
        assert_agree(
            times.score(documents, some), reference(shared, "times").score(documents, some)
        )


@pytest.fixture
def scored(shared):
    """Our figures on a file, once they are seen to be those of the other scorer."""
    theirs = reference(shared, "coreference")

    def figures(name, read, score, threshold):
        gold, their_gold = (one(shared / "corpora" / name) for one in (read, theirs.read))
        assert [one.text for one in gold] == [one["text"] for one in their_gold]
        documents = ncsdp.read_many((one.text for one in gold), link_threshold=threshold)
        records = [[mention.to_dict() for mention in one.mentions] for one in documents]
        for seed in SEEDS:
            mentions = damaged(records, ["referent", "kind", "entity"], seed)
            assert_agree(score(gold, mentions), theirs.score(their_gold, mentions))
        return score(gold, records)

    return figures


def test_names_on_gum(scored):
    gum = scored("gum/dev.conllu.gz", read_gum, coreference.score_gum, None)
    assert gum["pronouns"]["P"] >= 89
    assert gum["pronouns"]["R"] >= 49
    assert gum["descriptions"]["P"] >= 72
    assert min(gum[kind]["F"] for kind in ("person", "time")) >= 88


def test_names_on_gap(scored):
    def score(gold, records):
        return {"GAP": coreference.score_gap(gold, records)}

    assert scored("gap/gap-validation.tsv.gz", read_gap, score, 0.3)["GAP"]["F"] >= 72
