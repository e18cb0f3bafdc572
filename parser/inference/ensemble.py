"""Several models that parse as one, by the means of their scores."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ncsdp.data import Graph, InputError
from ncsdp.parser.inference.engine import Floats, Scored
from ncsdp.parser.inference.parsing import Parser
from ncsdp.parser.inference.pipeline import Pipeline

if TYPE_CHECKING:
    from ncsdp.parser.network.model import Network


def _mean(scores: Sequence[Floats]) -> Floats:
    return np.asarray(np.mean(scores, axis=0))


class _MeanPipeline(Pipeline):
    """The first member's engine runs the batches, and gives the tags."""

    def __init__(self, members: Sequence[Pipeline]) -> None:
        super().__init__(members[0].engine)
        self.members, labels = members, self.engine.vocabulary.labels
        self._group_tokens = 0  # the scores of all members are held at once
        # Each model numbers the labels in its own order.
        self._columns = [list(map(one.engine.vocabulary.labels.index, labels)) for one in members]

    @property
    def reads_words_alone(self) -> bool:
        return all(member.reads_words_alone for member in self.members)

    def checked(self, graph: Graph) -> Graph:
        for member in self.members:
            member.checked(graph)
        return graph

    def score_batches(self, batches: list[list[Graph]]) -> list[Scored]:
        by_member = [member.score_batches(batches) for member in self.members]
        return list(map(self._mean_of, zip(*by_member, strict=True)))

    def _mean_of(self, each: Sequence[Scored]) -> Scored:
        def label_scores(arcs: NDArray[np.intp]) -> Floats:
            scorers = zip((one.label_scores for one in each), self._columns, strict=True)
            return _mean([score(arcs)[:, columns] for score, columns in scorers if score])

        arcs, tops = _mean([one.arcs for one in each]), _mean([one.tops for one in each])
        return Scored(arcs, tops, each[0].tags, lambda at: label_scores(at).argmax(1), label_scores)


def _check_fit(first: Pipeline, other: Pipeline, name: object) -> None:
    labels, others = (set(one.engine.vocabulary.labels) for one in (first, other))
    if labels != others:
        some = ", ".join(sorted(labels ^ others)[:5])
        problem = f"its labels differ from the first model's (in {some:.200})"
        raise InputError(f"{problem}; an ensemble needs models with one label set", name)
    if len({one.engine.config.training.loss == "crf" for one in (first, other)}) > 1:
        problem = "the scores of a crf model and of another cannot be averaged"
        raise InputError(f"{problem}; leave one kind out of the ensemble", name)


class Ensemble(Parser):
    """Arcs, labels and tops follow from the mean scores of `members`, and tags from the first."""

    def __init__(self, members: Sequence[Parser], names: Sequence[object] = ()) -> None:
        if not members:
            raise InputError("an ensemble needs some models; give their folders in a list")
        self.members = tuple(members)
        pipelines = [member._current() for member in members]
        for at, pipeline in enumerate(pipelines):
            _check_fit(pipelines[0], pipeline, names[at] if names else f"model {at + 1}")
        self._pipeline = self._mean = _MeanPipeline(pipelines)

    def _current(self) -> Pipeline:
        self._mean.members = [member._current() for member in self.members]
        return self._mean

    @property
    def precision(self) -> str:
        """The finest of any member's."""
        order = "int8", "bfloat16", "float32"
        return max((member.precision for member in self.members), key=order.index)

    @property  # type: ignore[misc]
    def network(self) -> "Network":
        raise AttributeError("an ensemble has no one network; each of its `members` has")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.members,)
