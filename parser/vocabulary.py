"""What a model learns from its corpus before training: features, labels, tags and tops."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import InitVar, dataclass, field
from functools import lru_cache
from typing import Literal

from ncsdp.configs import Config, ModelConfig, TrainingConfig
from ncsdp.data import Graph
from ncsdp.data.words import normalize_word
from ncsdp.parser.features import WHOLE_WORD_PREFIXES, column_features, form_features
from ncsdp.parser.lemmas import edit_script, is_hyphenated_verb
from ncsdp.parser.unique_labels import LabelUse

UNKNOWN = ""  # entry 0 of the features and of each kind of tag
# An affix seen only in one or two words would merely repeat them.
_AFFIX_COUNT_FACTOR = 2.5
_MIN_TAG_COUNTS = {"role": 20, "lemma": 2}
# A lemma seen less often may also take the open senses: those that many lemmas share.
_MIN_LEMMA_COUNT, _MAX_OPEN_SENSES, _MIN_LEMMAS_OF_AN_OPEN_SENSE = 5, 12, 3


@dataclass
class Vocabulary:
    features: list[str] = field(default_factory=lambda: [UNKNOWN])
    labels: list[str] = field(default_factory=list)
    # The classes of each tagger: "pos", "lemma", "sense", and "role", which only helps training.
    tags: dict[str, list[str]] = field(default_factory=dict)
    tops: Literal["none", "one", "several"] = "one"
    # The numbers of the senses that each lemma may take; under UNKNOWN, those of any other lemma.
    # If this is empty, every token may take every sense.
    senses: dict[str, list[int]] = field(default_factory=dict)
    # Whether lemmas are English stems throughout, so that knowledge of English may correct them.
    # A corpus shows it by taking the ending off hyphenated verbs too, as in "co-found".
    has_english_lemmas: bool = False
    stems_hyphenated_verbs: InitVar[bool] = False  # its name in files, and in 0.3.0
    # The labels of which a head has one arc at most, such as a verb's numbered roles.
    unique_labels: list[str] = field(default_factory=list)

    def __post_init__(self, stems_hyphenated_verbs: bool) -> None:
        self.has_english_lemmas = self.has_english_lemmas or stems_hyphenated_verbs

    def is_restricted(self, kind: str) -> bool:
        """Whether a token chooses among a few of this kind's tags, and not among all."""
        return kind == "lemma" or (kind == "sense" and bool(self.senses))

    def senses_of(self, form: str, lemma: str | None) -> list[int]:
        return self.senses.get(_sense_key(form, lemma)) or self.senses[UNKNOWN]


# Set only now, since the dataclass would take a property for the argument's default.
Vocabulary.stems_hyphenated_verbs = property(  # type: ignore[attr-defined]
    lambda vocabulary: vocabulary.has_english_lemmas,
    lambda vocabulary, value: setattr(vocabulary, "has_english_lemmas", value),
)


def _sense_key(form: str, lemma: str | None) -> str:
    return normalize_word(lemma or form)


_edit_script = lru_cache(100_000)(edit_script)


def token_tags(graph: Graph, kind: str) -> list[str]:
    """Each token's tag. Its role is the set of its outgoing labels with their directions."""
    if kind == "lemma" and any(token.lemma for token in graph.tokens):
        return [_edit_script(token.form, token.lemma) for token in graph.tokens]
    if kind != "role":
        return [getattr(token, kind) or UNKNOWN for token in graph.tokens]
    roles: list[set[str]] = [set() for _ in graph.tokens]
    for arc in graph.arcs:
        if arc.probability is None or arc.probability >= 0.5:
            roles[arc.head].add(arc.label + (">" if arc.dependent > arc.head else "<"))
    return [" ".join(sorted(role)) or "none" for role in roles]


def _extended(known: list[str], found: Iterable[str]) -> list[str]:
    return known + sorted(set(found).difference(known))


class _Counts:
    """All that a vocabulary needs of a corpus, from one pass over it."""

    def __init__(self, graphs: Iterable[Graph], model: ModelConfig) -> None:
        self.forms, self.columns, self.tops = Counter[str](), Counter[str](), Counter[int]()
        self.labels: set[str] = set()
        self.pos: set[str] = set()
        self.label_use = LabelUse()
        self.senses = Counter[tuple[str, str | None, str | None]]()  # form, lemma and sense
        self.stemmed = Counter[bool]()  # hyphenated verbs, by whether they lose their ending
        is_given = {"pos": model.use_pos, "lemma": model.use_lemma, "sense": False, "role": False}
        self.tags = {kind: Counter[str]() for kind, given in is_given.items() if not given}
        for graph in graphs:
            self.forms.update(graph.words)
            for column in column_features(graph, model):
                self.columns.update(column)
            self.stemmed.update(
                lemma.lower() != form.lower()
                for form, lemma, pos, _ in graph.tokens
                if lemma and is_hyphenated_verb(form, pos)
            )
            self.pos.update(token.pos for token in graph.tokens if token.pos)
            self.tops[len(graph.tops)] += 1
            self.labels.update(arc.label for arc in graph.arcs)
            self.label_use.add(graph)
            for kind, counts in self.tags.items():
                counts.update(token_tags(graph, kind))
            if any(token.sense for token in graph.tokens):
                self.senses.update((form, lemma, sense) for form, lemma, _, sense in graph.tokens)

    def features(self, known: list[str], settings: TrainingConfig) -> list[str]:
        counts = self.columns.copy()
        for form, count in self.forms.items():
            counts.update(dict.fromkeys(form_features(form), count))

        def weight(feature: str) -> float:
            is_word = feature.startswith(WHOLE_WORD_PREFIXES)
            return counts[feature] / (1 if is_word else _AFFIX_COUNT_FACTOR)

        features = _extended(known, (one for one in counts if weight(one) >= settings.min_count))
        if not settings.max_features:
            return features
        # A known feature has a trained vector already, so it needs fewer examples to stay.
        head_start = dict.fromkeys(known, settings.min_count) | {UNKNOWN: math.inf}
        ranked = sorted(features, key=lambda one: -weight(one) - head_start.get(one, 0))
        kept = set(ranked[: settings.max_features])
        return [feature for feature in features if feature in kept]

    def has_english_lemmas(self, had_them: bool) -> bool:
        """A model that is trained on keeps them, unless the new corpus has no Penn verb tags."""
        may_be_english = not self.pos or any(tag.startswith("VB") for tag in self.pos)
        return (had_them and may_be_english) or self.stemmed[True] > self.stemmed[False]

    def top_habit(self) -> Literal["none", "one", "several"]:
        if not any(self.tops):
            return "none"
        # A stray second top here and there does not make a scheme with several.
        several = sum(count for tops, count in self.tops.items() if tops > 1)
        return "several" if several > self.tops.total() / 100 else "one"


def _senses_by_lemma(
    found: _Counts, senses: list[str], known: dict[str, list[int]]
) -> dict[str, list[int]]:
    numbers = {sense: number for number, sense in enumerate(senses)}
    seen: dict[str, Counter[int]] = defaultdict(Counter)
    for (form, lemma, sense), count in found.senses.items():
        seen[_sense_key(form, lemma)][numbers[sense or UNKNOWN]] += count
    spread = Counter(sense for counts in seen.values() for sense in counts)
    commonest = spread.most_common(_MAX_OPEN_SENSES)
    shared = {sense for sense, lemmas in commonest if lemmas >= _MIN_LEMMAS_OF_AN_OPEN_SENSE}
    open_senses = set(known.get(UNKNOWN) or shared | {0})
    table = known | {UNKNOWN: sorted(open_senses)}
    for lemma, counts in sorted(seen.items()):
        is_rare = counts.total() < _MIN_LEMMA_COUNT
        allowed = {*counts, *known.get(lemma, open_senses if is_rare else ())}
        if allowed != open_senses or lemma in known:
            table[lemma] = sorted(allowed)
    return table


def build_vocabulary(
    graphs: Iterable[Graph], config: Config, known: Vocabulary | None = None
) -> Vocabulary:
    """The vocabulary of `graphs`. The labels and tags of `known` keep their numbers."""
    known = known or Vocabulary(tops="none")
    tags, model = dict(known.tags), config.model
    corpus = _Counts(graphs, model)
    for kind, counts in corpus.tags.items():
        minimum = _MIN_TAG_COUNTS.get(kind, 1)
        if found := [tag for tag, count in counts.items() if count >= minimum and tag != UNKNOWN]:
            tags[kind] = _extended(tags.get(kind, [UNKNOWN]), found)
    senses = known.senses
    # A model that has learnt to choose among all senses goes on doing so.
    if (
        "sense" in tags
        and (model.use_lemma or "lemma" in tags)
        and (senses or "sense" not in known.tags)
    ):
        senses = _senses_by_lemma(corpus, tags["sense"], senses)
    habit = corpus.top_habit()
    return Vocabulary(
        corpus.features(known.features, config.training),
        _extended(known.labels, corpus.labels),
        tags,
        known.tops if habit == "none" else habit,
        senses,
        corpus.has_english_lemmas(known.has_english_lemmas),
        unique_labels=corpus.label_use.unique(known.unique_labels),
    )
