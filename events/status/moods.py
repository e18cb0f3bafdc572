"""Questions and commands, which the order of words and the punctuation show."""

from ncsdp.data.event_types import Status
from ncsdp.data.words import word_set
from ncsdp.events.roles.control import subject
from ncsdp.events.roles.coordination import lender, shares_subject
from ncsdp.events.status.governors import IMPLYING
from ncsdp.events.syntax.auxiliaries import is_base_form, is_infinitive, verb_group
from ncsdp.events.syntax.clauses import described_noun, governor, is_quoted
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import once, rule
from ncsdp.events.syntax.word_classes import AUXILIARIES, NOMINATIVES, NOT, QUESTION_WORDS

_PLEASE = word_set("please pls plz kindly")
# In letters and reviews these drop an "I": "Hope you are well."
_OF_THE_WRITER = word_set(
    "hope love like hate thank appreciate recommend wish want need guess miss suppose doubt agree "
    "seem sound"
)
_BEFORE_A_CLAUSE = word_set(', ; : -- - ( " and but or so')
_PAIRS = (("(", ")"), ("[", "]"))


def _ends_in_question_mark(index: Index, clause: int) -> bool:
    """A mark within a later quotation or bracket belongs to that."""
    if "?" not in (index.graph.text or ""):
        return False
    for at in range(clause + 1, index.size):
        if "?" in index.words[at] and not index.words[at][0].isalnum():
            between = index.words[clause:at]
            is_inner = any(between.count(one) > between.count(other) for one, other in _PAIRS)
            is_quoted = between.count('"') % 2 == 1 and index.word_at(at + 1) == '"'
            return not is_inner and not is_quoted
    return False


def _is_worded_as_question(index: Index, clause: int) -> bool:
    group = verb_group(index, clause)
    if group.is_inverted:
        before = index.word_at(group.tokens[0] - 1)
        opening = index.words[max(group.tokens[0] - 4, 0) : group.tokens[0]]
        is_fronted = before in ("so", "and", "but") and not _ends_in_question_mark(index, clause)
        return not QUESTION_WORDS.isdisjoint(opening) or (
            (not before or before in _BEFORE_A_CLAUSE) and not is_fronted
        )
    # "Is Tor a baker", where "be" is the verb itself.
    doer = index.target(clause, "ARG1")
    return clause == 0 and index.words[0] in ("am", "is", "are", "was") and doer is not None


def _has_question_word(index: Index, clause: int) -> bool:
    """At the start of the clause: "who left", "which road is shorter"."""
    at = clause
    while at and index.words[at - 1] not in _BEFORE_A_CLAUSE and at - 1 not in index.verbs:
        at -= 1
    return not QUESTION_WORDS.isdisjoint(index.words[at : min(at + 2, clause)])


def _has_later_clause(index: Index, clause: int) -> bool:
    """In "I have a cat, what should I feed it?", only the later clause asks."""
    for later in range(clause + 1, index.size):
        if index.words[later] in ("what", "how", "why") and index.word_at(later + 1) in AUXILIARIES:
            return True
        if index.words[later].startswith(".."):
            return later + 2 < index.size
        link = index.previous_clause.get(later)
        if later not in index.verbs and (not link or index.is_noun(later)):
            continue
        has_subject = any(clause < at < later for _, at in index.core(later))
        is_free = has_subject and index.words[later] not in NOT and _is_main(index, later)
        if is_free or verb_group(index, later).is_inverted:
            return True
    return False


@rule(
    "Did Tor feed the hens? => question: feed",
    "Who broke the vase? => question: break",
    "can you fix it => question: can fix",
    "Did the man who sold the cow leave? => asserted: sell",
)
def _asked(index: Index, clause: int) -> bool:
    """A main clause is a question if it ends in a question mark, or opens with its auxiliary."""
    if _is_worded_as_question(index, clause):
        return True
    if not _ends_in_question_mark(index, clause):
        return False
    if _has_question_word(index, clause):
        return True
    doer = subject(index, clause)
    is_own = doer is not None and index.words[doer[1]] == "i"  # "I need help, who knows why?"
    is_followed = any(at > clause for at in index.verbs)
    return not (is_own and is_followed) and not _has_later_clause(index, clause)


@rule(
    "Close the gate. => command: close",
    "Don't feed the goats. => command: not feed",
    "Could you please call Ida? => command: could call",
    "Tor, close the window. => command: close",
    "Let's leave. => command: leave",
)
def _imperative(index: Index, clause: int) -> bool:
    """A verb in its base form without a subject is a command, as is one with "please"."""
    words = verb_group(index, clause).words
    if any(index.words[at] in _PLEASE for at in index.adverbs(clause)):
        return True
    if found := subject(index, clause):
        noun = found[1]
        is_addressed = index.words[noun + 1 : clause] == [","] and noun < 2  # "Tor, close the gate"
        is_proposal = index.words[noun] == "'s" and index.word_at(noun - 1) == "let"
        return is_proposal or (is_addressed and is_base_form(index, clause))
    if index.words[clause] == "lets":
        return True
    opening = min([clause, *verb_group(index, clause).tokens])
    if index.word_at(opening - 1) in NOMINATIVES:  # a subject that the graph has missed
        return False
    if words:
        is_base = words[-1] == "be" or is_base_form(index, clause)
        return is_base and words in (("do",), ("be",), ("do", "be"))
    if not is_base_form(index, clause) or index.words[clause] in _OF_THE_WRITER:
        return False
    return all(label not in ("BV", "poss") for label, _ in index.incoming[clause])


def _is_main(index: Index, clause: int) -> bool:
    """Or quoted, since a quotation has a mood of its own."""
    if link := governor(index, clause):
        return is_quoted(index, clause, link[1]) or ":" in index.words[link[1] : clause]
    is_participle = index.tags[clause] in ("VBN", "VBG") and not verb_group(index, clause).words
    is_aside = is_participle and index.target(clause, "subord") is not None
    return not is_aside and described_noun(index, clause) is None


def _is_stray_command(index: Index, clause: int) -> bool:
    """A bare verb without a subject is no relative or reported clause, wherever it is linked."""
    if index.tags[clause] != "VB" or verb_group(index, clause).words or subject(index, clause):
        return False
    link = governor(index, clause)
    return not link or not (index.lemma(link[1]) in IMPLYING or index.words[link[1]] == "to")


@once(None)
def mood(index: Index, clause: int) -> Status | None:
    conjuncts = [clause, *index.clauses_before(clause)]
    first = next((at for at in conjuncts if governor(index, at)), conjuncts[-1])
    if not _is_main(index, first) and not _is_stray_command(index, first):
        return None
    link = index.previous_clause.get(clause)
    if link and shares_subject(index, link[1], clause) and (shared := mood(index, link[1])):
        return shared
    if lender(index, clause) is not None and is_infinitive(index, first):
        return None
    if _imperative(index, clause):
        return "command"
    return "question" if _asked(index, clause) else None
