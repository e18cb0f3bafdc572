"""Scores names: python benchmarks/names.py --gum FILE… --gap FILE [--model M] [--spacy]

docs/benchmarks.md says where to get the files. All is parsed afresh from raw text.
"""

import argparse
from collections import defaultdict
from importlib import import_module

from scorers.coreference import KINDS, PRONOUNS, Gold, score_gap, score_gum
from scorers.tally import Tally

import ncsdp
from ncsdp.entities import DEFAULT_THRESHOLD
from ncsdp.entities.training.corpora import read_gap, read_gum

SPACY_KINDS = {"PERSON": "person", "ORG": "organization", "DATE": "time", "TIME": "time"}
SPACY_KINDS |= dict.fromkeys(("GPE", "LOC", "FAC"), "place")


def show(name, figures):
    print(
        f"  {name:<24}", *(f"{key} {figures[key]:5.1f}" for key in "PRF"), f"of {figures['gold']}"
    )


def linked(parsed, threshold, model):
    documents = (ncsdp.link(graphs, threshold=threshold, model=model) for graphs in parsed)
    return [[m.to_dict() for graph in graphs for m in graph.mentions] for graphs in documents]


def parsed(parser, gold):
    documents = parser.parse_documents((one.text for one in gold), crossing=True, one_per_role=True)
    return [graphs for _, graphs in documents]


def of_proper_names(documents, answers):
    """Kinds, on the gold mentions that a proper name heads.

    An answer is (offset, kind). The first within a mention, and within no smaller one, counts.
    """
    tallies = defaultdict(Tally)
    for gold, found in zip(map(Gold, documents), answers, strict=True):
        said = {}
        for offset, kind in found:
            said.setdefault(gold.around(offset), kind)
        for kind in KINDS:
            ours = {name for name in gold.names if said.get(name) == kind}
            tallies[kind].add(ours, {name for name in gold.names if name.type == kind})
    for kind, tally in tallies.items():
        show(kind, tally.figures())


def spacy_answers(texts):
    """spaCy's tokens within its entities, the last first, since "the" may open a larger mention."""
    for doc in import_module("spacy").load("en_core_web_sm").pipe(texts):
        entities = (entity for entity in doc.ents if entity.label_ in SPACY_KINDS)
        yield [(word.idx, SPACY_KINDS[one.label_]) for one in entities for word in reversed(one)]


def report_gum(gold, graphs, names_model, with_spacy):
    print(f"GUM, {len(gold)} documents, pronouns by threshold")
    by_threshold = {
        at: linked(graphs, at, names_model) for at in (0.3, 0.5, DEFAULT_THRESHOLD, 0.9)
    }
    for threshold, records in by_threshold.items():
        show(str(threshold), score_gum(gold, records)["pronouns"])
    print("At the default")
    records = by_threshold[DEFAULT_THRESHOLD]
    for name, figures in score_gum(gold, records).items():
        show(name, figures)
    for name, words in PRONOUNS.items():
        show(name, score_gum(gold, records, words)["pronouns"])
    print("Kinds of proper names")
    ours = [[(r["head"]["start"], r["kind"]) for r in some if r["kind"]] for some in records]
    of_proper_names(gold, ours)
    if with_spacy:
        print("The same for spaCy's small model")
        of_proper_names(gold, spacy_answers(one.text for one in gold))


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--gum", nargs="+", default=[], metavar="FILE", help="from its dep/")
    options.add_argument("--gap", metavar="FILE", help="gap-validation.tsv")
    options.add_argument("--model", help="a bundled parser's name, or a folder")
    options.add_argument("--names-model", help="a file that rebuild-names wrote")
    options.add_argument("--spacy", action="store_true", help="score its entity recogniser too")
    given = options.parse_args()
    if not (given.gum or given.gap):
        options.error("give --gum FILE or --gap FILE; docs/benchmarks.md says where they are")
    parser = ncsdp.load(given.model)
    if gold := [document for path in given.gum for document in read_gum(path)]:
        report_gum(gold, parsed(parser, gold), given.names_model, given.spacy)
    if given.gap:
        graphs = parsed(parser, gold := read_gap(given.gap))
        print(f"GAP, {len(gold)} passages, by threshold")
        for threshold in 0.3, DEFAULT_THRESHOLD:
            show(str(threshold), score_gap(gold, linked(graphs, threshold, given.names_model)))


if __name__ == "__main__":
    main()
