"""Precision and recall from counts."""

from dataclasses import dataclass


def percent(part: float, whole: float) -> float:
    return 100 * part / whole if whole else 0.0


@dataclass
class Tally:
    """An answer may be right and yet not be among the wanted, so `right` and `found` can differ."""

    right: float = 0
    said: int = 0
    found: float = 0
    wanted: int = 0

    def add(self, answers: set, wanted: set, right: set | None = None) -> None:
        """`right` are the right ones among the answers; by default, those that are wanted."""
        right = answers & wanted if right is None else right
        self.right, self.said = self.right + len(right), self.said + len(answers)
        self.found, self.wanted = self.found + len(right & wanted), self.wanted + len(wanted)

    def figures(self) -> dict[str, float]:
        precision, recall = percent(self.right, self.said), percent(self.found, self.wanted)
        balance = 2 * precision * recall / (precision + recall) if precision + recall else 0.0
        return {"P": precision, "R": recall, "F": balance, "gold": self.wanted}
