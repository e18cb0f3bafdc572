"""Names that earlier releases had, and that nothing here uses any more."""

from collections.abc import Container

from ncsdp.parser.inflections import entries

ROUNDS = (("run", "english-student", 2_200_000),)
PAST_TAGS = ("VBD", "VBN")
# The stem of each form that only one verb has.
STEMS = {word: stems[0] for word, kind, stems in entries() if kind == "verb" and len(stems) == 1}
STEMS["smelt"] = "smell"


def with_known_stem(
    form: str, lemmas: dict[str | None, int], known: Container[str]
) -> dict[str | None, int]:
    """Those of a hyphenated verb's `lemmas` that end in a `known` one, or else all.

    Such verbs are so rare that a network takes them for words like "state-owned".
    """
    fitting = {lemma for lemma in lemmas if lemma and lemma.split("-")[-1] in known}
    if form.endswith(("ed", "ing")):
        fitting = {lemma for lemma in fitting if lemma.lower() != form.lower()}
    return {lemma: at for lemma, at in lemmas.items() if lemma in fitting} or lemmas
