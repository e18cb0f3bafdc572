"""Agreement with a teacher, by genre: python benchmarks/agreement.py TEXT… [--model NAME…]

It is the LF, with the teacher's graphs taken for gold, on the end of each text that `ncsdp rebuild`
holds out. It cannot show the teacher's own errors.
"""

import argparse
from collections import deque

import ncsdp
from ncsdp.parser.distillation.recipe import DEV_WORDS
from ncsdp.parser.distillation.texts import as_parsed, without_end


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("texts", nargs="+")
    options.add_argument("--model", nargs="+", default=["english"])
    options.add_argument("--teacher", default="english-large")
    given = options.parse_args()
    teacher, students = ncsdp.load(given.teacher), list(map(ncsdp.load, given.model))
    print("text | sentences", *given.model, sep=" | ")
    for path in given.texts:
        end = []
        deque(without_end(ncsdp.read_graphs(path), DEV_WORDS, end), maxlen=0)
        sentences = [graph.words for graph in as_parsed(end)]
        gold = teacher.parse(sentences)
        scores = (ncsdp.evaluate(gold, one.parse(sentences))["with_tops"]["LF"] for one in students)
        print(path, len(gold), *(f"{100 * score:.2f}" for score in scores), sep=" | ", flush=True)


if __name__ == "__main__":
    main()
