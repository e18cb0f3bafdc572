"""What a user of spaCy would run: spacy_worker.py trees|facts PROCESSES SOURCE TARGET

SOURCE has a sentence on each line. `trees` writes each token with its head, and does not load the
entity recogniser. `facts` writes the events that spacy_events.py finds, and the named entities.
"""

import json
import multiprocessing
import os
import sys
from pathlib import Path
from typing import Any

# Left alone, each process's BLAS would ask for every core.
os.environ["OMP_NUM_THREADS"] = "1"
# spaCy imports torch if it is there, which costs time and memory. Its small model needs none.
sys.modules["torch"] = None

import spacy  # noqa: E402
from spacy_events import records  # noqa: E402


def load(task: str) -> Any:
    return spacy.load("en_core_web_sm", exclude=["ner"] if task == "trees" else [])


def trees(doc: Any) -> str:
    return "".join(f"{t.i}\t{t.text}\t{t.lemma_}\t{t.tag_}\t{t.head.i}\t{t.dep_}\n" for t in doc)


def facts(doc: Any) -> str:
    entities = [[entity.text, entity.label_] for entity in doc.ents]
    return json.dumps({"events": records(doc), "entities": entities}) + "\n"


def work(lines: list[str]) -> str:
    return "".join(map({"trees": trees, "facts": facts}[task], nlp.pipe(lines)))


if __name__ == "__main__":
    task, processes, source, target = sys.argv[1:]
    nlp, lines = load(task), Path(source).read_text().splitlines()
    batches = [lines[at : at + nlp.batch_size] for at in range(0, len(lines), nlp.batch_size)]
    with open(target, "w") as output:
        if processes == "1":
            output.writelines(map(work, batches))
        else:
            # With `n_process`, every Doc would travel to this process, and the rules run here.
            with multiprocessing.get_context("fork").Pool(int(processes)) as pool:
                output.writelines(pool.imap(work, batches))
