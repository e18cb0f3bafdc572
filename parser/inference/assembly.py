"""Builds output graphs from the network's scores and the chosen arcs."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from ncsdp.data import Arc, Graph, Token
from ncsdp.data.formats.conll import without_graph
from ncsdp.parser.network.model import Network, Scores


def _tops(scores: Tensor, habit: str) -> list[list[int]]:
    """From scores (batch, n): the best token, and all likely ones if graphs may have several."""
    if habit == "none":
        return [[] for _ in range(len(scores))]
    best = [[top] for top in scores.argmax(1).tolist()]
    if habit == "one":
        return best
    likely = (scores > 0).cpu().numpy()
    return [np.flatnonzero(row).tolist() or top for row, top in zip(likely, best, strict=True)]


def _tags(network: Network, states: Tensor, kind: str) -> list[list[str | None]]:
    if kind not in network.taggers:
        return [[None] * states.shape[1]] * len(states)
    names = np.array([tag or None for tag in network.vocabulary.tags[kind]], dtype=object)
    tags: list[list[str | None]] = names[
        network.taggers[kind](states).argmax(-1).cpu().numpy()
    ].tolist()
    return tags


def assemble(
    network: Network,
    sentences: Sequence[Graph],
    scores: Scores,
    chosen: NDArray[np.bool_],
    probabilities: NDArray[np.floating],
) -> list[Graph]:
    """Label the `chosen` arcs (batch, n, n), and add tops and tags.

    Ids, comments and input columns are kept. Arcs, tops and senses are the model's alone, so no
    gold annotation can leak into a score.
    """
    # By sentence, dependent and head: the order in which files list arcs.
    ends = np.argwhere(chosen.transpose(0, 2, 1))[:, [0, 2, 1]]
    label_scores = network.label_scorer(
        scores.states, torch.from_numpy(ends).to(scores.arcs.device)
    )
    labels = [network.vocabulary.labels[number] for number in label_scores.argmax(1).tolist()]
    owners, heads, dependents = ends.T
    likelihoods = probabilities[owners, heads, dependents].tolist()
    arcs = list(map(Arc, heads.tolist(), dependents.tolist(), labels, likelihoods))
    bounds = np.searchsorted(owners, np.arange(len(sentences) + 1)).tolist()

    tops = _tops(scores.tops, network.vocabulary.tops)
    pos, senses = (_tags(network, scores.states, kind) for kind in ("pos", "sense"))
    graphs = []
    for index, sentence in enumerate(sentences):
        tagged = zip(sentence.tokens, pos[index], senses[index], strict=True)
        graphs.append(
            replace(
                sentence,
                tokens=[Token(t.form, t.lemma, t.pos or tag, sense) for t, tag, sense in tagged],
                arcs=arcs[bounds[index] : bounds[index + 1]],
                tops=tops[index],
                idle_predicates=[],
                rows=sentence.rows and without_graph(sentence.rows),
            )
        )
    return graphs
