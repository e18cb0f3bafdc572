"""Scores dates against WikiWars: python benchmarks/times.py FILE

docs/benchmarks.md gives the file's format. A labelled date is found if one of ours overlaps it and
has its value, at either end of a range. One of ours is right if all its values are found so. Those
without a value, and those on an expression that the corpus gives no date for, do not count.
"""

import argparse
import json

from scorers.tally import Tally

from ncsdp.data.files import read_lines
from ncsdp.data.text import text_graphs
from ncsdp.events.times import Dater


def read(path):
    return [json.loads(line) for _, line in read_lines(path) if line]


def found_in(document):
    graphs = Dater().stream(text_graphs(document["text"]))
    return [time.to_dict() for graph in graphs for time in graph.dates.times]


def overlaps(record, start, end):
    return max(start, record["start"]) < min(end, record["end"])


def score(documents, records):
    tally = Tally()
    for document, ours in zip(documents, records, strict=True):
        gold, found = [(t["start"], t["end"], t["value"]) for t in document["times"]], set()
        for record in filter(lambda record: record["value"], ours):
            values = {record["value"], record["to"] or record["value"]}
            under = [time for time in gold if overlaps(record, *time[:2])]
            if under or not any(overlaps(record, *span) for span in document["skipped"]):
                tally.said += 1
                tally.right += values.issubset(value for *_, value in under)
                found.update(time for time in under if time[2] in values)
        tally.found, tally.wanted = tally.found + len(found), tally.wanted + len(gold)
    return tally.figures()


if __name__ == "__main__":
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("file")
    documents = read(options.parse_args().file)
    figures = score(documents, list(map(found_in, documents)))
    print(*(f"{name} {figures[name]:.1f}" for name in "PRF"), f"of {figures['gold']:,} dates")
