"""The ways in which SuPar is run."""

from typing import NamedTuple


class Setting(NamedTuple):
    """The defaults are SuPar's own for semantic dependencies, after Dozat and Manning (2018)."""

    sizes: dict[str, int]
    batch: int = 5000  # in tokens
    dropout: float | None = None  # None leaves its own rates, of 0.2 to 0.33
    rate: float = 1e-3
    momentum: float = 0.0
    decays_to_zero: bool = False  # in a straight line at the end of the budget, as ours does


# About our number of weights.
_SMALL = {"n_lstm_hidden": 200, "n_edge_mlp": 192, "n_label_mlp": 128, "n_char_hidden": 100}
SETTINGS = {
    "default": Setting({}),
    "shrunk": Setting(_SMALL, batch=800),
}
