"""Stored graphs stand in for the bundled model, so that the tests of rules outlast its weights.

They are model-labelled. With NCSDP_RECORD=1, and without xdist, a sentence that has no graph yet is
parsed and added. A stored graph is never replaced.
"""

import json
import os
from pathlib import Path

from ncsdp.data import Arc, Token

PATH = Path(__file__).with_suffix(".jsonl")


class StoredGraphs:
    def __init__(self):
        records = map(json.loads, PATH.read_text(encoding="utf-8").splitlines())
        self._records = {self._key(record[0], record[1]): record for record in records}
        self._count = len(self._records)

    @staticmethod
    def _key(crossing, tokens):
        return tuple(token[0] for token in tokens), crossing

    def _record(self, parsed, crossing):
        arcs = [[*arc[:3], round(arc.probability, 3)] for arc in parsed.arcs]
        record = [crossing, list(map(list, parsed.tokens)), arcs, parsed.tops]
        self._records[self._key(crossing, parsed.tokens)] = record

    def in_place_of(self, parse_batches):
        """A replacement for `Pipeline._parse_batches`."""

        def replay(pipeline, batches, how):
            for sentence in (sentence for batch in batches for sentence in batch):
                key = self._key(how.crossing, sentence.tokens)
                if key not in self._records and os.environ.get("NCSDP_RECORD"):
                    self._record(next(parse_batches(pipeline, [[sentence]], how)), how.crossing)
                assert key in self._records, f"no graph is stored for {key}; set NCSDP_RECORD=1"
                _, tokens, arcs, tops = self._records[key]
                yield sentence.changed(
                    tokens=[Token(*token) for token in tokens],
                    arcs=[Arc(*arc) for arc in arcs],
                    tops=list(tops),
                )

        return replay

    def save(self):
        if len(self._records) > self._count:
            records = (self._records[key] for key in sorted(self._records))
            lines = (json.dumps(one, ensure_ascii=False, separators=(",", ":")) for one in records)
            PATH.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
