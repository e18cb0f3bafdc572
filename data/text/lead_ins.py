"""Decides from its words whether a lead-in needs the items of its list to be a sentence."""

import re
from typing import Literal

from ncsdp.data.text import lexicon
from ncsdp.data.words import word_set

# "open": each item completes it, as in "must not:". "cases": it says when the items hold, as in
# "in the following cases:". "closed": it is whole, as in "To install:".
LeadIn = Literal["open", "cases", "closed"]

_MODALS = word_set("must shall may will can cannot should would could might won't can't mustn't")
_BEFORE_A_VERB = _MODALS | word_set("to not never don't")
_SUBJECTS = word_set("i you he she it we they who which")
_CONJUNCTIONS = word_set("if unless when whenever where whether that because until while once")
_NOT_FINAL = word_set(
    "from by for of without after before against be been has have had was were assume suppose "
    "ensure allege alleges alleged claims claimed believe believes expect expects denies"
)
_ADVERBS = word_set("also always either both then further hereby still first now")
_DETERMINERS = word_set("the a an each every any all no either neither both this our your")
_TIMES = word_set("year month quarter week today yesterday")
_PURPOSES = word_set("to how for in")
# Of the words that open sentences, these may also open a verb phrase.
_OPENS_A_VERB = word_set(
    "not do have let like also only even just then first last thank please in on at for if when "
    "while where after before by with without from under upon unless until during through either "
    "both"
)
FORBIDDEN = word_set("prohibited forbidden banned disallowed")
_POINTING = word_set("following follows below these")
_SUPPOSING = _MODALS | word_set("if unless when whenever where provided any each")
_WORD = re.compile(r"[^\W\d_]+(?:'[a-z]+)?")
_LIKE_AN_ADVERB = re.compile(r"\w{3,}(?<!p)ly")  # not "apply" or "rely"
_NAME = re.compile(r"(?<=[a-z] )(?:May|Will)\b")
# "In no event shall the seller:"
_INVERTED = re.compile(r"\bno \w+ (?:shall|will|may|must|should|can)(?: [\w'-]+){1,3}\W*$")
_TAIL = 300  # characters that are looked at
_MAX_ELLIPSIS = 4  # words in "if it does not"
_MAX_SUBJECT = 6  # words

# The items take the place of these words.
STAND_IN = re.compile(
    r"(?i)(?<=\s)do\s+(?:(?:any|all|one|each|either|none)(?:\s+or\s+more)?\s+of\s+)?"
    r"(?:the\s+following(?:\s+\w+)?|these(?:\s+things)?|this)(?=\W*$)"
    r"|(?:(?<=not\s)|(?<=never\s))do(?=\W*$)"
)
# "Shall not, without consent:" still waits for its verb.
_BEFORE_AN_ASIDE = re.compile(
    rf"\b(?:{'|'.join(sorted(_MODALS))}|to(?=,))(?: not| never)?"
    r"(?:,| \(| (?:at|without|in|within|during|under|on|upon|with|for|except|unless|by)\b)"
)


def _plain(text: str) -> str:
    text = _NAME.sub("name", text[-_TAIL:])
    return " ".join(text.lower().replace("’", "'").split())


def _words(lead: str) -> list[str]:
    """Without adverbs at the end."""
    words = _WORD.findall(_plain(STAND_IN.sub("", lead)))
    while len(words) > 1 and (words[-1] in _ADVERBS or _LIKE_AN_ADVERB.fullmatch(words[-1])):
        words.pop()
    return words


def has_aside(lead: str) -> bool:
    """Whether the lead-in ends in a remark between a modal and its verb."""
    plain = _plain(lead)
    last = max((match.start() for match in _BEFORE_AN_ASIDE.finditer(plain)), default=None)
    rest = "" if last is None else plain[last:].rstrip(":-–— ,")
    return last is not None and rest.count(",") < 2 and _POINTING.isdisjoint(rest.split())


def wants_verb(lead: str) -> bool:
    return (
        not _BEFORE_A_VERB.isdisjoint(_words(lead)[-1:])
        or has_aside(lead)
        or _INVERTED.search(_plain(lead)) is not None
    )


def announces(lead: str) -> bool:
    """Whether whole sentences may follow, as after "To reset it:" or "Take these steps:"."""
    words = _WORD.findall(_plain(lead))
    return len(words) <= 2 or words[0] in _PURPOSES or not _POINTING.isdisjoint(words)


def _is_subject(lead: str, first_word: str, item: str) -> bool:
    """ "The supplier:" is one before "shall" or "warrants", and "Changes:" is none."""
    words = _words(lead)
    opening = max((at + 1 for at, word in enumerate(words) if word in _CONJUNCTIONS), default=0)
    phrase = words[opening:]
    # "During the outage, the engineer:"
    start = max((at for at, word in enumerate(phrase) if word in _DETERMINERS), default=0)
    if start and ("," in lead or phrase[start - 1] in _TIMES):
        phrase = phrase[start:]
    if len(phrase) > _MAX_SUBJECT or not lexicon.AUXILIARIES.isdisjoint(phrase):
        return False
    is_verb_like = first_word.endswith(("s", "ed")) and " " in item.strip()
    is_marked = (
        phrase[0] in ("no", "none", "nobody", "neither")
        or bool(opening)
        or first_word in lexicon.AUXILIARIES
        or item.rstrip().endswith(";")
    )
    return first_word.islower() and (is_marked or (is_verb_like and phrase[0] in _DETERMINERS))


def may_lead(text: str) -> bool:
    """A quick test, which every lead-in on a line of its own passes."""
    end = text[-40:].rstrip()
    if end.endswith((":", "-", "–", "—", ",")) or STAND_IN.search(end):
        return True
    return end[-1:].islower() and (wants_verb(end) or end.split()[-1] in _CONJUNCTIONS | _SUBJECTS)


def _is_elliptical(words: list[str], first_word: str) -> bool:
    """ "If not:" lacks no verb, nor does "it did not:" before "The pump failed"."""
    if first_word.capitalize() in lexicon.OPENERS and first_word.lower() not in _OPENS_A_VERB:
        return True
    return words[0] == "if" and len(words) <= _MAX_ELLIPSIS and first_word.istitle()


def kind_of(lead: str, item: str) -> LeadIn:
    """`item` is the first line of the first item."""
    words, first_word = _words(lead), "".join(_WORD.findall(item[:_TAIL])[:1])
    if not words or not first_word:
        return "closed"
    if wants_verb(lead):
        return "closed" if _is_elliptical(words, first_word) else "open"
    if not FORBIDDEN.isdisjoint(words) and words[-1] != "from":
        return "cases"
    if not _POINTING.isdisjoint(words):
        is_clause = first_word.capitalize() in lexicon.OPENERS
        return "cases" if is_clause and not _SUPPOSING.isdisjoint(words) else "closed"
    # "To reset it:" and "When it rains:" end in a pronoun or hold a conjunction, but are whole.
    is_whole = words[0] in _PURPOSES and words[-1] not in ("i", "we", "they")
    if is_whole and words[-1] not in _CONJUNCTIONS and "," not in lead:
        return "closed"
    if words[-1] in _CONJUNCTIONS | _NOT_FINAL or words[-1] in _SUBJECTS - {"it"}:
        return "open"
    return "open" if _is_subject(lead, first_word, item) else "closed"
