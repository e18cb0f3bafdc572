"""Finds the single dates and clock times of a sentence, as they are written."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, cast

from ncsdp.data.words import word_set
from ncsdp.events.times.moments import Moment, Unit

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_COUNTS = """
    zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen
    sixteen seventeen eighteen nineteen twenty
""".split()  # noqa: SIM905
_NUMBERS = {word: at for at, word in enumerate(_COUNTS)} | {"a": 1, "thirty": 30, "forty": 40}
# CST, IST and BST each name several zones, so they give no offset.
_ZONES = {"Z": "Z", "UTC": "Z", "GMT": "Z", "CET": "+01:00", "CEST": "+02:00", "EST": "-05:00"}
_ZONES |= {"EDT": "-04:00", "CDT": "-05:00", "MDT": "-06:00", "PST": "-08:00", "PDT": "-07:00"}

_FULL_MONTHS = (
    "January|February|March|April|May|June|July|August|September|October|November|December"
)
_MONTH = rf"(?P<month>(?i:{_FULL_MONTHS}|(?:jan|feb|mar|apr|jun|jul|aug|sept?|oct|nov|dec)\b\.?))"
_ORDINAL = r"(?:st|nd|rd|th)?"
_DAY, _YEAR = rf"(?P<day>\d\d?){_ORDINAL}", r"(?P<year>(?:1\d|20|21)\d\d)"
_WEEKDAY = r"(?:(?:Mon|Tues?|Wed(?:nes)?|Thu(?:rs?)?|Fri|Sat(?:ur)?|Sun)(?:day)?\.?,?\s+)?"
_UNIT = r"(?P<unit>day|morning|afternoon|evening|night|week|month|year|decade)s?"
_START, _END = r"(?<![\w$€£¥#§/.:,])", r"(?![\w%/]|[.,:]\d)"
_SECONDS = r"(?::(?P<second>[0-5]\d)(?:[.,]\d+)?)"
_ZONE = rf"(?:\s?(?P<zone>{'|'.join(_ZONES)}|[A-Z]{{1,2}}[SD]T|[ECMP]T)\b)"
# "-09:15" is an offset only after seconds or a zone, since "08:30-09:15" is a range.
_OFFSET = (
    r"(?:(?:\s(?=[+-]\d{4})|(?=\+)|(?<=UTC|GMT)|(?<=:\d\d:\d\d)|(?<=\.\d{3})|(?<=\.\d{6}))"
    r"(?P<offset>[+-]\d\d?(?::?\d\d)?))"
)
# Each reader needs one of these in the lower-cased sentence, and most sentences have none.
_SIGNS = {
    "year": re.compile(r"[12]\d\d\d"),
    "digits": re.compile(r"\d[-/.]\d\d?[-/.]\d"),
    "clock": re.compile(r"\d(?::\d|\s?[ap]\.?m\b)"),
    "month": re.compile("|".join([_FULL_MONTHS.lower(), *(rf"{m}\b" for m in (*_MONTHS, "sept"))])),
    "distance": re.compile(r"later|earlier|ago"),
    "unit": re.compile(r"day|night|tomorrow|morning|noon|evening|month|year"),
}
_LAST_WORD = re.compile(r"([A-Za-z.'’]+|\S)[\s-]*$")
_NEXT_WORD = re.compile(r"[\s-]*([A-Za-z]+)")
# After these, a number is hardly ever anything but a year.
_BEFORE_A_YEAR = word_set(
    "in since until till during throughout circa c. early late mid year spring summer autumn fall "
    "winter christmas born died b. d. ad fiscal"
)
_MAYBE_BEFORE_A_YEAR = word_set(
    "from to by of before after between around about through for and or the a an its his her their "
    "( [ , – —"
)
_BEFORE_A_MONTH = _BEFORE_A_YEAR | word_set("from by of before after between around through")
_JOINED_MONTH = re.compile(rf"(?:{_FULL_MONTHS})(?:\s+\d+)?\s*(?:and|or|to|[-–])\s*$")
_COUNTED = word_set("men women people children feet staff km m kg g mg ml mm cm ft rpm yen bc bce")
_NO_PLURALS = word_set("was is as has its his this thus does us across towards unless whereas")
_ALSO_NAMES = word_set("march april may june august")


@dataclass
class Point:
    start: int
    end: int
    moment: Moment
    # "Two years later" moves the earlier date, and "yesterday" that of the document. A count of
    # None is one that the text leaves vague.
    shift: tuple[int | None, Unit] | None = None
    base: Literal["earlier", "document"] = "earlier"
    direction: int = 0  # for a month: 1 in "next May", and -1 in "last May"
    is_unordered: bool = False  # 03/04/2021, whose day and month may be swapped
    has_short_year: bool = False
    may_be_number: bool = False  # "from 1500"


def word_before(text: str, at: int) -> str:
    found = _LAST_WORD.search(text, max(at - 20, 0), at)
    return found[1].lower() if found else ""


def _word_after(text: str, at: int) -> str:
    return found[1] if (found := _NEXT_WORD.match(text, at)) else ""


def _is_counted(word: str) -> bool:
    is_plural = word.islower() and word.endswith("s") and not word.endswith(("ss", "us", "is"))
    return word.lower() in _COUNTED or (is_plural and word not in _NO_PLURALS)


def _calendar(match: re.Match[str]) -> Point | None:
    year, month, day = map(match.groupdict().get, ("year", "month", "day"))
    assert month
    if month[0].islower() and not (year and day):  # "2 may fail"
        return None
    if not year and match.end("day") == match.end() and day and day.isdigit():
        following = _word_after(match.string, match.end())
        if _is_counted(following) and word_before(match.string, match.start()) != "on":
            return None  # "In May 20 people left"
    number = int(month) if month.isdigit() else _MONTHS.index(month[:3].lower()) + 1
    moment = Moment(int(year) if year else None, number, int(day) if day else None)
    return Point(*match.span(), moment, has_short_year=len(year or "") == 2)


def _numeric(match: re.Match[str]) -> Point | None:
    first, second, year = map(int, match.group("first", "second", "year"))
    is_short = len(match["year"]) == 2
    if min(first, second) > 12 or max(first, second) > 31 or (is_short and match["mark"] != "/"):
        return None  # such as a version or a part's number
    return Point(
        *match.span(), Moment(year, first, second), is_unordered=True, has_short_year=is_short
    )


def _month_alone(match: re.Match[str]) -> Point | None:
    text, name, which = match.string, match["month"].lower(), (match["which"] or "").lower()
    before = word_before(text, match.start())
    follows_month = _JOINED_MONTH.search(text, max(match.start() - 20, 0), match.start())
    is_introduced = before in _BEFORE_A_MONTH or follows_month
    if name in _ALSO_NAMES and not (which or is_introduced):
        return None
    is_in_name = _word_after(text, match.end())[:1].isupper() and before not in _BEFORE_A_YEAR
    if before in ("each", "every") or (is_in_name and not which):
        return None  # "the October Revolution"
    direction = 1 if which.endswith(("next", "following")) else -1 if which else 0
    point = Point(*match.span(), Moment(None, _MONTHS.index(name[:3]) + 1), direction=direction)
    point.base = "document" if which in ("last", "next") else "earlier"
    return point


def _year_alone(match: re.Match[str]) -> Point | None:
    text, year = match.string, int(match["year"])
    before, after = word_before(text, match.start()), _word_after(text, match.end())
    is_round, is_counted = year % 100 == 0, _is_counted(after)
    if after.lower() in ("bc", "bce"):
        return None
    if before in _BEFORE_A_YEAR:
        opens = len(text[: match.start()].split()) == 1
        return None if is_counted and is_round and not opens else Point(*match.span(), Moment(year))
    is_first = not any(map(str.isalnum, text[: match.start()]))
    is_in_range = text[match.start() - 1 : match.start()] == "-" and before.isdigit()
    is_possible = (
        is_first or is_in_range or before in _MAYBE_BEFORE_A_YEAR or before[-2:] in ("'s", "’s")
    )
    if is_counted or not is_possible:
        return None
    return Point(*match.span(), Moment(year), may_be_number=is_round or not 1500 < year < 2100)


def _decade(match: re.Match[str]) -> Point | None:
    year = int(match["year"])
    # "The 1800s" is mostly a century.
    is_clear = year % 100 != 0 or year == 2000
    return Point(*match.span(), Moment(year, is_decade=True)) if is_clear else None


def _zone(name: str | None, offset: str | None) -> str:
    if not offset:
        return _ZONES.get(name or "", "")
    digits = offset[1:].replace(":", "")
    hours, minutes = (digits[:-2].zfill(2), digits[-2:]) if digits[2:] else (digits.zfill(2), "00")
    return "Z" if hours + minutes == "0000" else f"{offset[0]}{hours}:{minutes}"


def _clock(match: re.Match[str]) -> Point | None:
    hour, minute, second, half = match.group("hour", "minute", "second", "half")
    hours, zone = int(hour), _zone(match["zone"], match["offset"])
    if (minute is None and not half) or hours > (12 if half else 23):
        return None
    if half:
        hours = hours % 12 + 12 * (half[0] in "pP")
    clock = ":".join(filter(None, [f"{hours:02}", minute or "00", second])) + zone
    is_sure = bool(half or second or match["zone"])
    return Point(*match.span(), Moment(clock=clock), may_be_number=not is_sure)


def _unit(word: str) -> Unit:
    return cast(Unit, word if word in ("month", "year") else "year" if word == "decade" else "day")


def _counted_shift(match: re.Match[str]) -> Point | None:
    count, unit, way = ((word or "").lower() for word in match.group("count", "unit", "way"))
    number = int(count) if count.isdigit() else _NUMBERS.get(count)
    before = word_before(match.string, match.start())
    # "Two weeks later" names no day, and "twenty-two" and "about two" are not two.
    is_rough = unit in ("week", "decade") or before in _NUMBERS or before.endswith(("ty", "half"))
    is_rough = is_rough or before in ("about", "almost", "nearly", "over", "than", "some", "or")
    shift = None if number is None or is_rough else number if way == "later" else -number
    start = match.start("unit") if number is None else match.start()
    base: Literal["earlier", "document"] = "document" if way == "ago" else "earlier"
    return Point(start, match.end(), Moment(), (shift, _unit(unit)), base)


def _named_shift(match: re.Match[str]) -> Point | None:
    which, unit = " ".join(match["which"].lower().split()), match["unit"].lower()
    if unit in ("week", "decade") or match[0][-1] in "sS":
        return None
    if _word_after(match.string, match.end()) in ("of", "that", "as", "when"):
        return None  # "the last day of the war"
    if which in ("this", "last", "next"):
        is_idiom = word_before(match.string, match.start()) in ("the", "his", "her", "its", "their")
        if is_idiom or unit == "day":
            return None
        count = ("last", "this", "next").index(which) - 1
        return Point(*match.span(), Moment(), (count, _unit(unit)), "document")
    count = (
        1 if which.endswith(("next", "following")) else -which.endswith(("previous", "preceding"))
    )
    return Point(*match.span(), Moment(), (count, _unit(unit)))


def _near_day(match: re.Match[str]) -> Point | None:
    count = {"yesterday": -1, "tomorrow": 1}.get(match["day"].lower(), 0)
    count += {"before": -1, "after": 1}.get((match["beyond"] or "").lower(), 0)
    return Point(*match.span(), Moment(), (count, "day"), "document")


_NUMERIC = r"(?P<first>\d\d?)(?P<mark>[-/.])(?P<second>\d\d?)(?P=mark)(?P<year>(?:1\d|20|21)?\d\d)"
_DAY_OF = rf"(?:[Tt]he\s+(?=\d+[snrt]))?{_DAY}\s+(?:(?:day\s+)?of\s+)?"
_WHICH_MONTH = r"(?:(?P<which>(?i:last|next|the\s+(?:next|following|previous)))\s+)?"
_CLOCK = (
    rf"(?:{_START}|(?<=\dT))(?P<hour>\d\d?)(?::(?P<minute>[0-5]\d){_SECONDS}?)?"
    rf"(?:\s?(?P<half>(?i:[ap]\.m\.?|[ap]m\b)))?{_ZONE}?{_OFFSET}?(?!\w|:\d)"
)
_DISTANCE = rf"(?i)\b(?:(?P<count>\d{{1,3}}|[a-z]+)\s+)?{_UNIT}\s+(?P<way>later|earlier|ago)\b"
_WHICH = r"this|last|next|that(?:\s+same)?|the\s+(?:same|next|following|previous|preceding)"
_NEAR_DAY = (
    r"(?i)\b(?:the\s+day\s+(?P<beyond>before|after)\s+)?"
    r"(?P<day>yesterday|today|tonight|tomorrow)\b(?:\s+(?:morning|afternoon|evening|night))?"
)
# For each sign, the patterns with their readers. `re` compiles a pattern when it is first needed.
_READERS: dict[str, dict[str, Callable[[re.Match[str]], Point | None]]] = {
    "digits": {
        rf"{_START}{_YEAR}([-/.])(?P<month>\d\d?)\2(?P<day>\d\d?)(?:(?=T\d)|{_END})": _calendar,
        rf"{_START}{_WEEKDAY}{_NUMERIC}{_END}": _numeric,
    },
    "month": {
        rf"{_START}{_WEEKDAY}{_DAY_OF}{_MONTH}(?:,?\s+{_YEAR}{_END}|(?!\w))": _calendar,
        rf"{_START}{_DAY}([-/]){_MONTH}\2(?P<year>(?:19|20)?\d\d)(?![\w/])": _calendar,
        rf"\b{_WEEKDAY}{_MONTH}\s+(?:the\s+)?{_DAY}(?:(?:,\s*|\s+){_YEAR})?{_END}": _calendar,
        rf"\b{_MONTH}(?:,|\s+of)?\s+{_YEAR}{_END}": _calendar,
        rf"\b{_WHICH_MONTH}(?P<month>{_FULL_MONTHS})\b": _month_alone,
    },
    "year": {
        rf"{_START}{_YEAR}{_END}(?!['’]s)": _year_alone,
        r"(?<![\w$€£])(?P<year>(?:1\d|20)\d0)['’]?s\b": _decade,
    },
    "clock": {_CLOCK: _clock},
    "distance": {_DISTANCE: _counted_shift},
    "unit": {rf"(?i)\b(?P<which>{_WHICH})\s+{_UNIT}\b": _named_shift, _NEAR_DAY: _near_day},
}


def _candidates(text: str) -> Iterator[Point]:
    lower = text.lower()
    for sign, readers in _READERS.items():
        if _SIGNS[sign].search(lower):
            for pattern, read in readers.items():
                yield from filter(None, map(read, re.finditer(pattern, text)))


def find_points(text: str) -> list[Point]:
    """In the order of the text. Of two that overlap, the longer stays."""
    kept, taken = [], set[int]()
    for point in sorted(_candidates(text), key=lambda point: point.start - point.end):
        if taken.isdisjoint(places := range(point.start, point.end)):
            kept.append(point)
            taken.update(places)
    return sorted(kept, key=lambda point: point.start)
