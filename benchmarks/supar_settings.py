"""The ways in which SuPar is run."""

from typing import NamedTuple


class Setting(NamedTuple):
    """The defaults are SuPar's own for semantic dependencies, after Dozat and Manning (2018)."""

    sizes: dict[str, int]
    batch: int = 5000  # in tokens
    dropout: float | None = None  # None leaves its own rates, of 0.2 to 0.33
    min_count: int = 7  # of a word in its vocabulary
    rate: float = 1e-3
    momentum: float = 0.0
    decays_to_zero: bool = False  # in a straight line at the end of the budget, as ours does


# Layers of about the sizes of ours.
_SMALL = {"n_lstm_hidden": 200, "n_edge_mlp": 192, "n_label_mlp": 128, "n_char_hidden": 100}
# What did best on dev in short trials: many small steps, and no dropout at all.
_QUICK = Setting(_SMALL, batch=400, dropout=0.0, min_count=2, momentum=0.9, decays_to_zero=True)
# The large ones take longest to score, and so go first.
SETTINGS = {
    "default": Setting({}),
    "default-tuned": _QUICK._replace(sizes={}, rate=2e-3),
    "shrunk": Setting(_SMALL, batch=800),
    "shrunk-tuned-0.003": _QUICK._replace(rate=3e-3),
    "shrunk-tuned-0.007": _QUICK._replace(rate=7e-3),
}
