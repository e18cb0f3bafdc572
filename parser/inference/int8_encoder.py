"""Runs an exported pretrained encoder, without torch or the transformers library."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import accumulate, chain
from typing import Any

import numpy as np

from ncsdp.data import InputError
from ncsdp.parser.engine_file import EncoderParts
from ncsdp.parser.hub import NEEDS_EXTRA
from ncsdp.parser.inference.engine import Floats
from ncsdp.parser.subwords import CACHED_WORDS, Layout

# More at once would fall out of the CPU's caches, and take more memory for each thread.
_SUBWORDS_PER_RUN = 256


def _runs(rows: list[list[int]]) -> Iterator[list[list[int]]]:
    run, size = [], 0
    for row in rows:
        run.append(row)
        if (size := size + len(row)) >= _SUBWORDS_PER_RUN:
            yield run
            run, size = [], 0
    if run:
        yield run


def _tokenizer(description: bytes) -> Callable[[str], list[int]]:
    try:
        from tokenizers import Tokenizer
    except ImportError:
        raise InputError(NEEDS_EXTRA) from None
    tokenizer = Tokenizer.from_buffer(description)
    tokenizer.no_padding()
    tokenizer.no_truncation()
    tokenizer.encode_special_tokens = True  # "<s>" in a user's text is no mark
    return lambda text: tokenizer.encode(text, add_special_tokens=False).ids


class Int8Encoder:
    def __init__(self, parts: EncoderParts, make_session: Callable[[bytes], Any]) -> None:
        self._layout = Layout(**json.loads(parts.layout))
        split = partial(self._layout.split, _tokenizer(parts.tokenizer))
        self._subwords = lru_cache(CACHED_WORDS)(split)
        self._session = make_session(parts.graph)
        self._table, self._positions = parts.table, parts.positions

    def _states(self, rows: list[list[int]]) -> Floats:
        """(all subwords of `rows`, size)."""
        lengths = np.array([len(row) for row in rows], np.int64)
        positions = np.concatenate([np.arange(length) for length in lengths])
        embedded = self._positions[positions] + self._table[list(chain.from_iterable(rows))]
        return np.asarray(self._session.run(None, {"embedded": embedded, "lengths": lengths})[0])

    def __call__(self, sentences: Sequence[Sequence[str]]) -> Floats:
        """Sentences of n words each to (batch, n, size): the mean of each word's subwords."""
        rows = self._layout.rows([list(map(self._subwords, words)) for words in sentences])
        states = np.concatenate([self._states(run) for run in _runs(rows.ids)])
        starts = [0, *accumulate(map(len, rows.ids))]
        pieces = states[[starts[row] + column for row, column in rows.places]]
        sizes = np.array(rows.sizes)
        firsts = sizes.cumsum() - sizes
        sums = pieces[firsts]
        for offset in range(1, sizes.max()):
            longer = np.flatnonzero(sizes > offset)
            sums[longer] += pieces[firsts[longer] + offset]
        sums /= sizes.astype(np.float32)[:, None]
        return np.asarray(sums.reshape(len(sentences), -1, states.shape[1]))
