"""Gold sentences as fiction quotes them: “Shut the gate!” cried the farmer.

The treebanks' quotations are from news, where nearly all are statements that someone "said". A
model that knows only those takes the speaker after any other verb for its object.
"""

import random
from collections.abc import Iterable, Iterator

from ncsdp.data.graph import Arc, Graph, Token

_MAX_TOKENS = 12
_SHARE_OF_COMMANDS, _SHARE_OF_OTHERS, _SHARE_INVERTED = 0.5, 0.02, 0.8
_STOPS = (".", "!", "?")
# Each verb's past tense, with its lemma.
_VERBS = {
    f"{lemma.removesuffix('e')}ed": lemma
    for lemma in """
        add answer bark call command continue declare demand echo exclaim growl hiss insist
        interrupt laugh murmur mutter order plead protest repeat return shout shriek sigh snarl
        stammer thunder urge warn whisper yell
    """.split()  # noqa: SIM905
} | {"cried": "cry", "replied": "reply", "snapped": "snap"}
_SPEAKERS = """
    boy cook crowd doctor driver judge lady landlord man mother nurse officer sailor sergeant
    soldier stranger teacher voice waiter woman
""".split()  # noqa: SIM905


def _quoted(graph: Graph, chance: random.Random) -> Graph:
    *words, stop = graph.tokens
    mark = "?" if stop.form == "?" else chance.choice("!!,")
    quotation = [
        Token("“", None, "``"),
        *words,
        Token(mark, None, "," if mark == "," else "."),
        Token("”", None, "''"),
    ]
    (past, lemma), noun = chance.choice(list(_VERBS.items())), chance.choice(_SPEAKERS)
    verb = Token(past, lemma, "VBD", "v")
    speaker = [Token("the", "the", "DT", "q"), Token(noun, noun, "NN", "n")]
    rest = [verb, *speaker] if chance.random() < _SHARE_INVERTED else [*speaker, verb]
    says, article = (len(quotation) + rest.index(token) for token in (verb, speaker[0]))
    arcs = [
        *(arc._replace(head=arc.head + 1, dependent=arc.dependent + 1) for arc in graph.arcs),
        Arc(says, graph.tops[0] + 1, "ARG2"),
        Arc(says, article + 1, "ARG1"),
        Arc(article, article + 1, "BV"),
    ]
    return Graph([*quotation, *rest, Token(".", None, ".")], arcs, [says])


def _can_be_quoted(graph: Graph) -> bool:
    last = len(graph.tokens) - 1
    return (
        0 < last < _MAX_TOKENS
        and graph.words[last] in _STOPS
        and "“" not in graph.words
        and len(graph.tops) == 1
        and not any(last in arc[:2] for arc in graph.arcs)
    )


def quoted_copies(graphs: Iterable[Graph]) -> Iterator[Graph]:
    """Copies of some short sentences, and of commands most of all."""
    chance = random.Random(0)
    for graph in filter(_can_be_quoted, graphs):
        is_command = graph.tops == [0] and graph.tokens[0].pos == "VB"
        if chance.random() < (_SHARE_OF_COMMANDS if is_command else _SHARE_OF_OTHERS):
            yield _quoted(graph, chance)
