"""Scores names: python benchmarks/names.py SHARED [--model M] [--names-model FILE] [--spacy]

SHARED holds the scorer `coreference.py`, and GUM and GAP under `corpora/`. All is parsed afresh
from raw text.
"""

import argparse
import re
import sys
from collections import Counter
from importlib import import_module
from pathlib import Path

import ncsdp
from ncsdp.entities import DEFAULT_THRESHOLD

PRONOUNS = {
    "he and she": "he him his himself she her hers herself",
    "it": "it its itself",
    "they": "they them their theirs themselves",
}
SPACY_KINDS = {"PERSON": "person", "ORG": "organization", "DATE": "time", "TIME": "time"}
SPACY_KINDS |= dict.fromkeys(("GPE", "LOC", "FAC"), "place")


def show(name, figures):
    print(
        f"  {name:<24}", *(f"{key} {figures[key]:5.1f}" for key in "PRF"), f"of {figures['gold']}"
    )


def linked(parsed, threshold, model):
    documents = (ncsdp.link(graphs, threshold=threshold, model=model) for graphs in parsed)
    return [[m.to_dict() for graph in graphs for m in graph.mentions] for graphs in documents]


def of_pronouns(scorer, gold, records, words):
    """The scorer's figures with all other pronouns left out, of the gold and of our records."""
    others = scorer.THIRD - set(words.split())

    def without_others(document):
        text = document["text"]
        mentions = [
            m._replace(form="pronoun") if text[m.start : m.end].lower() in others else m
            for m in document["mentions"]
        ]
        return document | {"mentions": mentions}

    def is_kept(record):
        return re.match(r"\w*", record["head"]["text"])[0].lower() not in others

    kept = [list(filter(is_kept, some)) for some in records]
    return scorer.score(list(map(without_others, gold)), kept)["pronouns"]


def of_proper_names(gold, answers):
    """Kinds, on the gold mentions that a proper name heads.

    An answer is (offset, kind). The first within a mention, and within no smaller one, counts.
    """
    count = Counter()
    for document, found in zip(gold, answers, strict=True):
        by_size, said = sorted(document["mentions"], key=lambda m: m.end - m.start), {}
        for offset, kind in found:
            said.setdefault(next((m for m in by_size if m.start <= offset < m.end), None), kind)
        for mention in by_size:
            if mention.form == "name":
                count["gold", mention.kind] += 1
                count["said", said.get(mention)] += 1
                count["right", mention.kind] += said.get(mention) == mention.kind
    for kind in ("person", "organization", "place", "time"):
        right, said, wanted = (count[name, kind] for name in ("right", "said", "gold"))
        shares = right / max(said, 1), right / wanted, 2 * right / (said + wanted)
        show(kind, {"gold": wanted} | {k: 100 * v for k, v in zip("PRF", shares, strict=True)})


def spacy_answers(texts):
    """spaCy's tokens within its entities, the last first, since "the" may open a larger mention."""
    for doc in import_module("spacy").load("en_core_web_sm").pipe(texts):
        entities = (entity for entity in doc.ents if entity.label_ in SPACY_KINDS)
        yield [(word.idx, SPACY_KINDS[one.label_]) for one in entities for word in reversed(one)]


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("shared", type=Path)
    options.add_argument("--model", help="a bundled parser's name, or a folder")
    options.add_argument("--names-model", help="a file that rebuild-names wrote")
    options.add_argument("--spacy", action="store_true", help="score its entity recogniser too")
    given = options.parse_args()
    sys.path.insert(0, str(given.shared))
    scorer, parser = import_module("coreference"), ncsdp.load(given.model)

    def read(name):
        gold = scorer.read(given.shared / "corpora" / name)
        parsed = parser.parse_documents((one["text"] for one in gold), crossing=True)
        return gold, [graphs for _, graphs in parsed]

    gold, parsed = read("gum/dev.conllu.gz")
    print("GUM dev, pronouns by threshold")
    for threshold in 0.3, 0.5, DEFAULT_THRESHOLD, 0.9:
        records = linked(parsed, threshold, given.names_model)
        show(str(threshold), scorer.score(gold, records)["pronouns"])
    print("GUM dev, at the default")
    records = linked(parsed, None, given.names_model)
    for name, figures in scorer.score(gold, records).items():
        show(name, figures)
    for name, words in PRONOUNS.items():
        show(name, of_pronouns(scorer, gold, records, words))
    print("Kinds of proper names")
    ours = [[(r["head"]["start"], r["kind"]) for r in some if r["kind"]] for some in records]
    of_proper_names(gold, ours)
    if given.spacy:
        print("The same for spaCy's small model")
        of_proper_names(gold, spacy_answers(one["text"] for one in gold))
    gold, parsed = read("gap/gap-validation.tsv.gz")
    print("GAP validation")
    for threshold in 0.3, DEFAULT_THRESHOLD:
        show(
            str(threshold), scorer.score(gold, linked(parsed, threshold, given.names_model))["GAP"]
        )


if __name__ == "__main__":
    main()
