"""The proper names that a document has used lately, and the rules by which a new one is an old."""

from collections.abc import Sequence

from ncsdp.data.words import word_set
from ncsdp.entities.chains import ORGANIZATION, PERSON, PLACE, Chain, ProperName
from ncsdp.entities.rules import rule
from ncsdp.entities.word_classes import (
    FEMININE_TITLES,
    GENERATIONS,
    MASCULINE_TITLES,
    SMALL_WORDS,
    Form,
)

NAME_REACH = 200  # sentences without a mention, after which a name is forgotten
_TITLE_REACH = 6  # sentences
_MAX_BEARERS = 12  # of one word, which keeps an endless list of names from taking long
_POSSIBLE, _LIKELY = 0.12, 0.5  # probabilities of a kind
_CLEAR_GENDER = 1.5  # log odds
_BEFORE_FIRST_NAMES = word_set("sir dame king queen prince princess pope aunt uncle brother sister")
_OF_ANY_FIRM = word_set(
    "group holding holdings international industries enterprises systems technologies services "
    "partners associates brothers lines stores & co company"
)


def title_gender(name: ProperName) -> Form | None:
    if not FEMININE_TITLES.isdisjoint(name.titles):
        return Form.SHE
    return None if MASCULINE_TITLES.isdisjoint(name.titles) else Form.HE


def _initials(name: ProperName) -> set[str]:
    """With and without its small words, and its ending: "DoJ", "FBI", "IBM"."""
    if len(name.words) < 2:
        return set()
    chief = "".join(word[0] for word in name.words if word not in SMALL_WORDS)
    return {chief, chief + name.ending[:1], "".join(word[0] for word in name.words)}


def _is_part(short: Sequence[str], full: Sequence[str]) -> bool:
    """Of a person's name: in order, with the surname, and with all middle names or none."""
    if short[-1] != full[-1] or 2 < len(short) < len(full):
        return False
    rest = iter(full)
    return all(any(word in (other, other[0]) for other in rest) for word in short)


def _clashes(name: ProperName, feminine: float, chain: Chain) -> bool:
    """Mrs. Baker is not Tom Baker, nor Norvik Ltd. Norvik Corp., nor Tor Berg Jr. his father."""
    assert chain.name
    endings = {name.ending, chain.name.ending}
    if len(endings - {""}) > 1 or {"mrs", "miss"} <= {*name.titles, *chain.titles}:
        return True
    is_whole = len(name.words) > 1 or name.ending
    if len(endings) > 1 and is_whole and not GENERATIONS.isdisjoint(endings):
        return True
    gender = title_gender(name)
    if chain.pronoun is not None:
        is_fuller = len(name.words) > len(chain.name.words)
        if gender is None and is_fuller and abs(feminine) > _CLEAR_GENDER:
            gender = Form.SHE if feminine > 0 else Form.HE
        return gender not in (None, chain.pronoun)
    if gender is None:
        return False
    # A wife or a daughter often comes into a text by her title alone.
    return chain.feminine < 0 if gender == Form.SHE else chain.feminine > _CLEAR_GENDER


@rule("Norvik grew. Tor Berg left Norvik. => Norvik = Norvik")
def _same_name(name: ProperName, kinds: Sequence[float], chain: Chain) -> bool:
    """The same proper name means the same entity, unless its kind is plainly another."""
    assert chain.name
    if name.words != chain.name.words:
        return False
    own, other = kinds[PERSON], chain.likelihood(PERSON)
    return min(own, other) > _POSSIBLE / 4 or max(own, other) < 0.8


@rule(
    "Maria Okafor joined the board in May. In June, Okafor resigned. => Okafor = Maria Okafor",
    "Norvik Holdings Inc. grew. Last year Norvik hired a lawyer. => Norvik = Norvik Holdings Inc.",
    "Tom Baker met Ann Baker. Then Baker left. => Baker = Baker",
    "Tom Baker arrived. Mrs. Baker left. => Mrs. Baker = Baker",
)
def _short_name(name: ProperName, kinds: Sequence[float], chain: Chain) -> bool:
    """A surname, a first name or a firm's first words mean the one entity whose name has them."""
    assert chain.name
    short, full = name.words, chain.name.words
    if short == full or len(short) > len(full):
        return False
    if chain.likelihood(PERSON) > _LIKELY:
        if short != full[:1]:
            return _is_part(short, full) and kinds[PERSON] > _POSSIBLE
        # "Senator Paul" is not Paul Ryan, and "Virginia" may be no one at all.
        fits_titles = _BEFORE_FIRST_NAMES.issuperset(name.titles)
        return fits_titles and kinds[PERSON] > _LIKELY and kinds[PLACE] < _POSSIBLE
    # An unknown word is often taken for a surname. But "Oslo" is not "Oslo University".
    may_be_firm = not name.titles and kinds[PLACE] < kinds[ORGANIZATION] + kinds[PERSON]
    is_firm = chain.likelihood(ORGANIZATION) > max(2 * _POSSIBLE, chain.likelihood(PLACE))
    # "Oxford University" is not "Oxford University Press".
    is_short = len(short) == 1 or _OF_ANY_FIRM.issuperset(full[len(short) :])
    return is_firm and may_be_firm and is_short and short == full[: len(short)]


@rule("Okafor resigned in May. In June, Maria Okafor sued. We met Okafor. => Okafor = Maria Okafor")
def _fuller_name(name: ProperName, kinds: Sequence[float], chain: Chain) -> bool:
    """A person who was first called by a part of a name gets the whole of it once it comes."""
    assert chain.name
    short, full = chain.name.words, name.words
    is_person = min(kinds[PERSON], chain.likelihood(PERSON)) > _LIKELY
    return is_person and len(short) < len(full) and _is_part(short, full)


@rule(
    "The Coastal Rescue Board (CRB) met. The CRB voted. => The CRB = Coastal Rescue Board",
    "Paul Martin spoke. The PM resigned. => The PM = PM",
    "The United Steelworkers struck. The US imposed tariffs. => The US = US",
)
def _abbreviation(name: ProperName, kinds: Sequence[float], chain: Chain) -> bool:
    """Initials mean the name that they follow in brackets, or else the one of their own kind."""
    assert chain.name
    is_in_capitals = name.text[-1] == "." or name.text[-1].isupper()
    if len(name.words) > 1 or not is_in_capitals or name.words[0] not in _initials(chain.name):
        return False
    if name.is_bracketed or name.words[0] == chain.abbreviation:
        return True
    # Two letters fit too many names of organizations by chance.
    allowed = (PLACE, ORGANIZATION) if len(name.words[0]) > 2 else (PLACE,)
    return any(min(kinds[kind], chain.likelihood(kind)) > _LIKELY for kind in allowed)


_RULES = {
    "same-name": _same_name,
    "short-name": _short_name,
    "fuller-name": _fuller_name,
    "abbreviation": _abbreviation,
}


def _is_timely(rule_name: str, name: ProperName, is_in_sentence: bool) -> bool:
    """A definition is beside its name, and "Baker met Ann Baker" tells of two."""
    if rule_name == "abbreviation":
        return is_in_sentence or not name.is_bracketed
    return rule_name != "fuller-name" or not is_in_sentence


class NameRegister:
    def __init__(self) -> None:
        self._bearers: dict[str, list[Chain]] = {}  # by a word of their name or title
        self._swept = 0

    def add(self, chain: Chain, name: ProperName, sentence: int) -> None:
        if sentence - self._swept > NAME_REACH:
            self._bearers = {w: found for w in self._bearers if (found := self._live(w, sentence))}
            self._swept = sentence
        for word in {*name.words, *name.titles, *_initials(name)}:
            if chain not in (bearers := self._bearers.setdefault(word, [])):
                bearers.append(chain)
                del bearers[:-_MAX_BEARERS]

    def _live(self, word: str, sentence: int, reach: int = NAME_REACH) -> list[Chain]:
        return [one for one in self._bearers.get(word, ()) if sentence - one.last_seen <= reach]

    def find(
        self, name: ProperName, kinds: Sequence[float], feminine: float, sentence: int
    ) -> tuple[str, Chain] | None:
        """The rule and the entity, unless several would fit."""
        found = [
            (rule_name, chain)
            for chain in self._live(name.words[-1], sentence)
            for rule_name, fits in _RULES.items()
            if fits(name, kinds, chain) and not _clashes(name, feminine, chain)
            if _is_timely(rule_name, name, chain.last_seen == sentence)
        ]
        # A bare "Baker" may be any of the Bakers, and a whole name only the one.
        if len(found) > 1 and (len(name.words) > 1 or kinds[PERSON] < _LIKELY):
            found = [pair for pair in found if pair[0] == "same-name"][-1:]
        return found[0] if len(found) == 1 else None

    def called(self, noun: str, sentence: int) -> list[Chain]:
        """The entities of the last few sentences that have `noun` as a title, or in their name."""
        return self._live(noun, sentence, _TITLE_REACH)
