"""A frozen encoder that reads whole passages, so that a word's state knows earlier sentences."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn

from ncsdp.parser.network.int8_products import Int8Matrix, has_int8_products
from ncsdp.parser.network.pretrained import PretrainedEncoder, keep_layers

_WINDOW, _OVERLAP = 448, 112  # in subwords


class _Int8Linear(nn.Module):
    def __init__(self, layer: nn.Linear) -> None:
        super().__init__()
        self._matrix = Int8Matrix(layer.weight, layer.bias)

    def forward(self, values: Tensor) -> Tensor:
        return self._matrix(values.flatten(0, -2)).unflatten(0, values.shape[:-1])  # type: ignore[no-any-return,no-untyped-call]


class PassageEncoder(PretrainedEncoder):
    def __init__(self, source: str) -> None:
        super().__init__(source, with_weights=True)
        self.requires_grad_(False).eval()
        if has_int8_products(torch.device("cpu")):
            for module in list(self.model.modules()):
                for name, child in module.named_children():
                    if isinstance(child, nn.Linear):
                        setattr(module, name, _Int8Linear(child))

    def _adapt_description(self) -> None:
        keep_layers(self.description, 0)

    def vocabulary(self) -> tuple[list[str], NDArray[np.float32]]:
        """The spellings, with a space before those that start a word, and (subwords, size)."""
        table = self.model.get_input_embeddings().weight.numpy()
        special, found = set(self.tokenizer.all_special_ids), dict[str, int]()
        tokens = self.tokenizer.convert_ids_to_tokens(range(len(self.tokenizer)))
        is_wordpiece = any(re.match(r"##\w", token) for token in tokens)
        for number, token in enumerate(tokens):
            if is_wordpiece:
                spelling = token[2:] if token.startswith("##") else f" {token}"
            else:
                spelling = self.tokenizer.convert_tokens_to_string(["a", token])[1:]
            # Some subwords are mere bytes of a character.
            if number not in special and re.fullmatch(r" ?[^\s\ufffd]+", spelling):
                found.setdefault(spelling, number)
        return list(found), table[list(found.values())]

    @torch.no_grad()
    def states(self, text: str, spans: Sequence[tuple[int, int]]) -> NDArray[np.float16]:
        """(words, size): the mean state of the subwords within each span of `text`."""
        options: dict[str, Any] = {"add_special_tokens": False, "return_offsets_mapping": True}
        encoded = self.tokenizer(text, verbose=False, **options)
        pieces, layout = encoded["input_ids"], self.layout
        window = min(_WINDOW, layout.window)
        parts, reached = [torch.zeros(1, self.size)], 0
        while reached < len(pieces):
            start = max(reached - window * _OVERLAP // _WINDOW, 0)
            numbers = [*layout.before, *(own := pieces[start : start + window]), *layout.after]
            states = self.model(torch.tensor([numbers])).last_hidden_state[0, len(layout.before) :]
            parts.append(states[reached - start : len(own)])
            reached = start + len(own)
        sums = torch.cat(parts).cumsum(0).numpy()
        starts, ends = np.array(encoded["offset_mapping"]).reshape(-1, 2).T
        bounds = np.array(spans).reshape(-1, 2)
        first, last = ends.searchsorted(bounds[:, 0], "right"), starts.searchsorted(bounds[:, 1])
        means = (sums[last] - sums[first]) / np.maximum(last - first, 1)[:, None]
        return np.asarray(means, np.float16)
