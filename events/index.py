"""A DM graph laid out for quick questions about its words."""

import re
from functools import lru_cache

from ncsdp.data.event_types import Word
from ncsdp.data.graph import Graph
from ncsdp.data.structure import Link, links_of
from ncsdp.data.text.tokens import EMOJI, EMOTICON, RAISED_DIGIT
from ncsdp.data.words import normalize_word
from ncsdp.events.glossary import EXCLUSIONS, is_coordination

_MAX_CARRIERS = 4
_NOUN_SENSE = re.compile(r"named|n(?:$|[_:])")
_MARK = re.compile(rf"\[[\d,–-]+\]|{RAISED_DIGIT}+|{EMOTICON}|{EMOJI}|[>*•]+")
_SIGN_OF_A_MARK = re.compile(r"[\[>*•:;=<^²³¹\u2070-\U0001faff]")
_QUANTIFIERS = ("all", "both", "half", "more", "less", "fewer")
_VERB_SENSES, _MODAL_SENSES = ("v_", "v:"), ("v_modal", "v_qmodal")


@lru_cache(4096)
def _may_be_noun(tag: str, sense: str) -> bool:
    is_tagged = tag.startswith(("NN", "PRP", "NOUN", "PRO", "CD", "WP", "DT", "$"))
    return is_tagged or _NOUN_SENSE.match(sense) is not None


def _without_marks(graph: Graph) -> Graph:
    """A model may take a footnote mark, a bullet or a smiley for a word, and give it arcs."""
    marks = {at for at, token in enumerate(graph.tokens) if _MARK.fullmatch(token.form)}
    return graph.changed(arcs=[arc for arc in graph.arcs if marks.isdisjoint(arc[:2])])


class Index:
    def __init__(self, graph: Graph) -> None:
        forms, self._lemmas, tags, senses = zip(*graph.tokens, strict=True)
        joined = "".join(forms)
        graph = _without_marks(graph) if _SIGN_OF_A_MARK.search(joined) else graph
        self.graph, self.size = graph.located(), len(graph.tokens)
        self.spans = self.graph.spans or []
        plain = forms if joined.isascii() else map(normalize_word, forms)
        self.words = list(map(str.lower, plain))
        self.tags: list[str] = [tag or "" for tag in tags]
        self.senses: list[str] = [sense or "" for sense in senses]
        self.outgoing, self.incoming = links = links_of(graph)
        # Auxiliaries, "to", "that", relative pronouns and punctuation have no arcs in DM.
        self.is_loose = [not (out or into) for out, into in zip(*links, strict=True)]
        self.next_conjuncts: dict[int, list[int]] = {}
        self.previous_conjunct: dict[int, Link] = {}
        labels = {arc[2] for arc in graph.arcs}
        self.has_appositions = "appos" in labels
        if joining := set(filter(is_coordination, labels)):
            for head, dependent, label, _ in graph.arcs:
                if label in joining and head < dependent:
                    self.next_conjuncts.setdefault(head, []).append(dependent)
                    self.previous_conjunct[dependent] = self._checked(label, head, dependent), head
        for top in graph.tops:
            self.is_loose[top] = False

    def _checked(self, label: str, first: int, second: int) -> str:
        """An exclusion turns the meaning round, so it counts only if its words are there."""
        is_absent = (
            label in EXCLUSIONS and EXCLUSIONS[label].split()[-1] not in self.words[first:second]
        )
        return "conj" if is_absent else label

    def word(self, token: int, lemma: str | None = None) -> Word:
        form = self.graph.tokens[token].form
        fields = form, lemma or self.lemma(token), *self.spans[token], token
        return tuple.__new__(Word, fields)  # the named tuple's constructor is slow

    def lemma(self, token: int) -> str:
        return self._lemmas[token] or self.words[token]

    def target(self, token: int, label: str) -> int | None:
        for found, dependent in self.outgoing[token]:
            if found == label:
                return dependent
        return None

    def conjuncts(self, role: str, first: int) -> list[Link]:
        """Each has the first one's role, unless the coordination leaves it out."""
        roles, found = {first: role}, [first]
        for token in found:
            for other in self.next_conjuncts.get(token, ()):
                if other not in roles:
                    roles[other] = EXCLUSIONS.get(self.previous_conjunct[other][0], roles[token])
                    found.append(other)
        return [(roles[token], token) for token in found]

    def is_modal(self, token: int) -> bool:
        return self.tags[token] == "MD" or self.senses[token].startswith(_MODAL_SENSES)

    def carried(self, token: int) -> int | None:
        """The predicate to which a modal verb or a negation applies."""
        is_modal = self.is_modal(token)
        for label, dependent in self.outgoing[token]:
            if label == "neg" or (is_modal and label[:3] == "ARG" and not self.is_noun(dependent)):
                return dependent
        return None

    def carriers(self, token: int) -> list[int]:
        """`token`, and the modals and negations below it, down to their predicate."""
        chain = [token]
        while len(chain) <= _MAX_CARRIERS and (inner := self.carried(chain[-1])) is not None:
            chain.append(inner)
        return chain

    def main_word(self, token: int) -> int:
        """The word behind a modal, a negation or an "all", to which an arc may point instead."""
        if self.words[token] in _QUANTIFIERS and "of" not in self.words[token + 1 : token + 2]:
            counted = (d for label, d in self.outgoing[token] if label in ("part", "ARG1", "than"))
            return next(
                (other for other in counted if other > token and self.is_noun(other)), token
            )
        return self.carriers(token)[-1] if self.outgoing[token] else token

    def is_verb(self, token: int) -> bool:
        sense = self.senses[token]
        if sense == "v" or sense.startswith(_VERB_SENSES):
            return True
        if not self.tags[token].startswith("V") or self.is_loose[token]:
            return False
        has_object = self.target(token, "ARG2") is not None
        # The grammar files verbs with a prefix, such as "reopen", under the prefix's sense.
        if sense[:1] == "a":
            return has_object or self.tags[token] in ("VBD", "VBZ")
        # A word that the model knows only as a noun keeps that sense: "we can party".
        subject = self.target(token, "ARG1")
        has_subject = subject is not None and subject < token
        return not sense or (sense[0] == "n" and (has_object or has_subject))

    def is_adjective(self, token: int) -> bool:
        sense, tag = self.senses[token], self.tags[token]
        return tag.startswith(("JJ", "ADJ")) or (sense[:1] == "a" and tag in ("VBN", "VBG", "NN"))

    def is_noun(self, token: int) -> bool:
        return _may_be_noun(self.tags[token], self.senses[token]) and not self.is_verb(token)

    def is_preposition(self, token: int) -> bool:
        """Subordinating conjunctions count too."""
        # A hyphenated adjective can have a preposition's sense, from one of its parts.
        sense = "" if "-" in self.words[token] else self.senses[token]
        is_tagged = self.tags[token] in ("IN", "TO", "WRB", "RP", "ADP", "SCONJ")
        return (is_tagged or sense.partition(":")[0] in ("p", "x")) and not self.is_verb(token)
