"""What DM's labels mean, in plain words."""

import difflib
import re

from ncsdp.data.errors import InputError, InputTypeError
from ncsdp.moved import forward

# Each meaning speaks of an arc from a head to a dependent.
MEANINGS = {
    "ARG1": "The head's first argument: who does it, or what an adjective, an adverb or a "
    "preposition describes. In a passive, it is the phrase after 'by'.",
    "ARG2": "The head's second argument: what it is done to, or what is said or wanted, or the "
    "object of a preposition. In a passive, it is the subject.",
    "ARG3": "The head's third argument: often who receives, or what someone is asked to do.",
    "ARG4": "The head's fourth argument, which few verbs have.",
    "BV": "Bound variable: the head is the determiner of the dependent, a noun.",
    "appos": "Apposition: the head is another name or description of the dependent.",
    "comp": "The head, such as 'more' or 'as', compares the dependent, an adjective or adverb.",
    "comp_enough": "The head, 'enough', gives the degree of the dependent.",
    "comp_so": "The head, 'so', gives the degree of the dependent.",
    "comp_too": "The head, 'too', gives the degree of the dependent.",
    "compound": "The head is an earlier part of a compound or a name; the dependent is its last.",
    "conj": "The head and the dependent are neighbours in a list, with no conjunction between.",
    "loc": "The head says when or where the dependent is, without a preposition.",
    "manner": "The head says how the dependent is done, without a preposition.",
    "measure": "The head is the unit or amount by which the dependent is measured.",
    "mwe": "Multiword expression: the head is its last word, and the dependent another.",
    "neg": "The head, such as 'not', negates the dependent.",
    "of": "The dependent belongs to the head, as a day does to its month.",
    "paren": "The head is a remark in brackets on the dependent.",
    "part": "The head, such as 'some' or 'half', is a part of the dependent.",
    "plus": "Two words of a number that are added, as in 'hundred and five'.",
    "poss": "Possession: the head has or owns the dependent.",
    "subord": "The head is a clause that comments on the dependent, without a conjunction.",
    "than": "The head is a comparative word, and the dependent is what is compared with.",
    "times": "Two words of a number that are multiplied, as in 'five million'.",
}
_TOP = "No arc, but a mark on the sentence's main word, usually its main verb."
_COORDINATION = re.compile(r"_(.+)_c")

__getattr__ = forward(__name__)


def explain(label: str) -> str:
    """What an arc with this DM label says about its head and its dependent."""
    if not isinstance(label, str):
        raise InputTypeError(f'give a label, such as "ARG1" or arc.label, not {label!r:.60}')
    if match := _COORDINATION.fullmatch(label):
        words = re.sub("[-+]", " ", match[1])
        return f"Coordination: the head is joined by '{words}' to the dependent, the next conjunct."
    known = {name.lower(): name for name in [*MEANINGS, "TOP"]}
    if name := known.get(label.lower()):
        return MEANINGS.get(name, _TOP)
    close = difflib.get_close_matches(label.lower(), known, 1)
    fix = f"did you mean {known[close[0]]}?" if close else f"those are {', '.join(MEANINGS)}"
    raise InputError(f"{label!r:.60} is no label of the bundled model; {fix}")
