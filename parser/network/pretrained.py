"""A Hugging Face encoder that gives one vector per word, for sentences of any length."""

import tempfile
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise, repeat
from pathlib import Path
from typing import Any

import torch
from torch import Tensor, nn
from torch.nn import functional

from ncsdp.data import InputError
from ncsdp.parser.features import clip

_MAX_WINDOW, _MAX_SUBWORDS_PER_WORD, _CACHED_WORDS = 512, 12, 100_000


def windows(length: int, size: int) -> list[tuple[int, range]]:
    """Cover `length` subwords with half-overlapping windows of `size`.

    Gives each window's start, and the positions that it sees with the most context.
    """
    starts = [*range(0, length - size, max(size // 2, 1)), max(length - size, 0)]
    cuts = [0, *((a + b + size) // 2 for a, b in pairwise(starts)), length]
    return [(start, range(*ends)) for start, ends in zip(starts, pairwise(cuts), strict=True)]


class PretrainedEncoder(nn.Module):
    """`source` is a hub name or folder. Without `with_weights`, only its description is read."""

    def __init__(self, source: str, *, with_weights: bool) -> None:
        super().__init__()
        try:
            import transformers
        except ImportError:
            raise InputError(
                "pretrained encoders need an extra: pip install 'ncsdp[transformers]'"
            ) from None
        options: dict[str, Any] = {"trust_remote_code": False}
        try:
            self.description = transformers.AutoConfig.from_pretrained(source, **options)
            self._adapt_description()
            self.tokenizer: Any = transformers.AutoTokenizer.from_pretrained(source, **options)
            # Dropout on attention weights is slow on a CPU: it takes n² random numbers per head.
            if hasattr(self.description, "attention_probs_dropout_prob"):
                self.description.attention_probs_dropout_prob = 0.0
            # On a CPU, the backward pass of fused attention costs more than all the matrices.
            options |= {"dtype": torch.float32, "attn_implementation": "eager"}
            if with_weights:
                model = transformers.AutoModel.from_pretrained(
                    source, config=self.description, **options
                )
            else:
                model = transformers.AutoModel.from_config(self.description, **options)
        except Exception as error:  # the library raises many kinds, its HTTP client's among them
            cause = str(error).partition("\n")[0][:200]
            problem = f"cannot load this encoder ({cause}); give a hub name or a model's folder"
            raise InputError(problem, source) from None
        self.model = model.get_encoder() if self.description.is_encoder_decoder else model
        # Updating the large subword table costs much time and gains little.
        self.model.get_input_embeddings().requires_grad_(False)
        self.size: int = self.description.hidden_size

        plain, marked = self._encode("a"), self.tokenizer.encode("a")
        at = marked.index(plain[0]) if plain else 1
        self._before, self._after = marked[:at], marked[at + len(plain) :]
        # Models of the RoBERTa kind number their positions from 2.
        positions = getattr(self.description, "max_position_embeddings", _MAX_WINDOW + 2) - 2
        limit = min(self.tokenizer.model_max_length, positions, _MAX_WINDOW)
        self._window = limit - len(self._before) - len(self._after)
        self._mask = [self.tokenizer.mask_token_id or self.tokenizer.unk_token_id or 0]
        self.subwords = lru_cache(_CACHED_WORDS)(self._split)

    def _adapt_description(self) -> None:
        """A subclass may change `self.description` before the model is built from it."""

    def _encode(self, text: str) -> list[int]:
        return list(
            self.tokenizer.encode(text, add_special_tokens=False, split_special_tokens=True)
        )

    def _split(self, word: str) -> list[int]:
        # Byte-level vocabularies mark the start of a word by the space before it.
        pieces = self._encode(" " + clip(word))[:_MAX_SUBWORDS_PER_WORD]
        return pieces or [self.tokenizer.unk_token_id or 0]

    def count_subwords(self, words: Sequence[str]) -> int:
        return sum(len(self.subwords(word)) for word in words)

    def description_files(self) -> dict[str, bytes]:
        """The files from which this encoder can be rebuilt offline, given its weights."""
        with tempfile.TemporaryDirectory() as folder:
            self.description.save_pretrained(folder)
            self.tokenizer.save_pretrained(folder)
            return {
                path.name: path.read_bytes() for path in Path(folder).iterdir() if path.is_file()
            }

    def forward(self, sentences: Sequence[Sequence[str]], hidden: Tensor | None = None) -> Tensor:
        """Sentences of n words each to (batch, n, size): the mean of each word's subwords.

        The words marked in `hidden`, (batch * n,), are masked.
        """
        return self._pooled(self.model, sentences, hidden).view(len(sentences), -1, self.size)

    def _subword_states(self, model: nn.Module, ids: Tensor, mask: Tensor) -> Tensor:
        """(rows, width) to (rows, width, features)."""
        states: Tensor = model(input_ids=ids, attention_mask=mask).last_hidden_state
        return states

    def _pooled(
        self, model: nn.Module, sentences: Sequence[Sequence[str]], hidden: Tensor | None = None
    ) -> Tensor:
        """Sentences of any lengths to (all their words, features)."""
        is_hidden = repeat(False) if hidden is None else iter(hidden.tolist())
        rows: list[list[int]] = []
        places: list[tuple[int, int]] = []  # the row and column of every subword, in order
        sizes: list[int] = []
        for sentence in sentences:
            words = [self._mask if next(is_hidden) else self.subwords(word) for word in sentence]
            sizes += map(len, words)
            pieces = [piece for word in words for piece in word]
            for start, owned in windows(len(pieces), self._window):
                places += [(len(rows), len(self._before) + at - start) for at in owned]
                rows.append([*self._before, *pieces[start : start + self._window], *self._after])
        width, device = max(map(len, rows)), next(model.parameters()).device
        padding = [self.tokenizer.pad_token_id or 0]
        ids = torch.tensor([row + padding * (width - len(row)) for row in rows], device=device)
        mask = torch.tensor(
            [[1] * len(row) + [0] * (width - len(row)) for row in rows], device=device
        )
        states = self._subword_states(model, ids, mask)
        flat = torch.tensor([row * width + column for row, column in places], device=device)
        offsets = torch.tensor([0, *accumulate(sizes[:-1])], device=device)
        return functional.embedding_bag(flat, states.flatten(0, 1).float(), offsets, mode="mean")
