"""How many lemmas are mangled: python benchmarks/lemmas.py FILE.conllu… [--model M] [--show]

The files are Universal Dependencies treebanks with Penn tags, such as GUM. Their words are parsed
as they stand. A lemma is mangled if it is neither the treebank's nor the word itself, and a
distinct word counts as mangled if it is so anywhere.
"""

import argparse
from collections import defaultdict

import ncsdp

CLASSES = {"inflected verbs": ("VBD", "VBG", "VBN", "VBZ"), "plural nouns": ("NNS",)}


def lemmas_found(gold, parsed, tags):
    """For each distinct word with one of these tags, its (gold lemma, our lemma) pairs."""
    found = defaultdict(set)
    for one, other in zip(gold, parsed, strict=True):
        for token, ours in zip(one.tokens, other.tokens, strict=True):
            if token.pos in tags and token.form.isalpha() and token.lemma:
                found[token.form.lower()].add((token.lemma.lower(), (ours.lemma or "").lower()))
    return found


def mangled(found):
    return {
        word: ours
        for word, pairs in found.items()
        for lemma, ours in pairs
        if ours not in (lemma, word)
    }


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("files", nargs="+")
    options.add_argument("--model", help="a bundled model's name, or a folder")
    options.add_argument("--threads", type=int, default=1)
    options.add_argument("--show", action="store_true", help="list the mangled lemmas")
    given = options.parse_args()
    gold = [graph for path in given.files for graph in ncsdp.read_graphs(path)]
    parsed = ncsdp.load(given.model, threads=given.threads).parse(graph.words for graph in gold)
    print(f"{'':<16} distinct  mangled  ending kept")
    for name, tags in CLASSES.items():
        found = lemmas_found(gold, parsed, tags)
        wrong = mangled(found)
        kept = [w for w in sorted(found) if any(lemma != w == ours for lemma, ours in found[w])]
        size = len(found)
        print(f"{name:<16} {size:8} {len(wrong) / size:8.2%} {len(kept) / size:12.2%}")
        if given.show:
            print(" ".join(f"{word}>{lemma}" for word, lemma in sorted(wrong.items())))
            print(*kept)


if __name__ == "__main__":
    main()
