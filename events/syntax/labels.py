"""DM's labels: which they are, and which of them join conjuncts."""

import re

from ncsdp.data.errors import InputError
from ncsdp.data.graph import Graph
from ncsdp.data.words import word_set

# Those of the bundled models, apart from coordinations.
LABELS = word_set(
    "ARG1 ARG2 ARG3 ARG4 BV appos comp comp_enough comp_so comp_too compound conj loc manner "
    "measure mwe neg of paren part plus poss subord than times"
)
# Dependency trees use these names too, so they do not show a graph to be DM.
_COMMON_TO_OTHERS = ("appos", "compound", "conj", "mwe", "neg", "poss")
# The official DM has a few rare labels that the bundled model lacks.
_OTHER_DM = re.compile(r"_.+_[a-z](_.*)?|comp_\w+|temp|discourse|[LR]-(INDEX|HNDL)|ARG")


# These coordinations leave their second conjunct out: "tea, not coffee". Each has a role's name.
EXCLUSIONS = {
    f"_{name.replace(' ', '+')}_c": name
    for name in ("not", "and not", "but not", "though not", "instead of", "rather than", "except")
}

ALTERNATIVES = ("_or_c", "_or+else_c")


def is_coordination(label: str) -> bool:
    return label == "conj" or (label[0] == "_" and label.endswith("_c"))


def check_dm(graph: Graph) -> None:
    labels = [arc.label for arc in graph.arcs if arc.label not in _COMMON_TO_OTHERS]
    foreign = [label for label in labels if not (label in LABELS or _OTHER_DM.fullmatch(label))]
    if 2 * len(foreign) > len(labels):
        raise graph.error(
            f"has the label {foreign[0]!r:.40}, so it is no DM graph, and only those have events; "
            "parse its words with the bundled model"
        )
    if labels and not any(token.pos or token.sense for token in graph.tokens):
        raise graph.error(
            "has neither POS tags nor senses, by which events find their verbs; add them, or "
            "parse its words with the bundled model"
        )


def is_dm(graph: Graph) -> bool:
    try:
        check_dm(graph)
    except InputError:
        return False
    return True
