"""How far a run has come, and the learning rate that follows from it."""

from dataclasses import dataclass

_WARMUP_STEPS, _MAX_WARMUP_SHARE = 100, 0.1


@dataclass
class Progress:
    """With the weights and the optimiser, this is all that a run needs to go on."""

    corpus: str  # a fingerprint
    max_seconds: float | None = None
    step: int = 0
    tokens: int = 0
    seconds: float = 0.0
    evaluation_seconds: float = 0.0
    evaluated_at: float = 0.0  # as a share of the budget
    best_score: float = -1.0
    evaluations_since_best: int = 0
    finished: bool = False
    columns: str = ""  # a second fingerprint, which version 1 lacks

    def share(self, total_steps: int) -> float:
        """How much of the tighter budget is used, with time set aside for a last evaluation."""
        by_time = (self.seconds + self.evaluation_seconds) / (self.max_seconds or float("inf"))
        return min(1.0, max(self.step / total_steps, by_time))

    def rate_factor(self, total_steps: int) -> float:
        """A short warm-up, then a straight line to zero at the end of the budget."""
        share = self.share(total_steps)
        warmth = max((self.step + 1) / _WARMUP_STEPS, share / _MAX_WARMUP_SHARE)
        return min(1.0, warmth) * (1 - share)
