"""Joins a sentence's points into whole expressions: a day with its time, and ranges."""

import re
from dataclasses import dataclass, replace

from ncsdp.data.words import word_set
from ncsdp.events.times.moments import Moment
from ncsdp.events.times.points import Point, find_points, word_before

_DASH = r"\s*[-–—]\s*"
_DAY_AND_CLOCK = re.compile(r"T|,?\s+(?:at\s+(?:about\s+|around\s+)?)?|,|\s+[-–]\s+")
_CLOCK_AND_DAY = re.compile(r",?\s+(?:on\s+)?")
_OF_YEAR = re.compile(r",?\s+(?:of\s+)?")
_JOINT = re.compile(rf"(?P<dash>{_DASH})|\s+(?P<word>to|until|till|through|and|or)\s+")
_EARLIER_DAY = re.compile(rf"(?<![\w.,])(\d\d?)(?:st|nd|rd|th)?(?:{_DASH}|\s+(?:to|and)\s+)$")
_LATER_DAY = re.compile(
    r"(?:[-–—]|\s+(?:to|and|through)\s+)(\d\d?)(?:st|nd|rd|th)?(?:,\s*(\d{4}))?(?![\w%]|[.,:]\d)"
)
_SHORT_YEAR = re.compile(r"[-–—](\d\d)(?![\w%]|[-.,:]\d)")
# Words that name a part of a date. The value stays that of the whole.
_PART = re.compile(
    r"(?i)\b(?:(?:the\s+)?(?:early|late|mid)[\s-]+|(?:early|late|later|earlier)\s+(?:in\s+|on\s+)?|"
    r"(?:the\s+)?(?:(?:early|late)\s+)?(?:spring|summer|autumn|fall|winter)\s+(?:of\s+)?|"
    r"the\s+(?:end|beginning|start|middle|morning|afternoon|evening|night|"
    r"(?:first|second|third|fourth|last)\s+(?:half|quarter))\s+of\s+|the\s+year\s+)$"
)
_BEFORE_A_CLOCK = word_set("at by from until since before after between around")
_LOOK_BACK = 40


@dataclass
class Expression:
    start: int
    end: int
    first: Point
    last: Point | None = None  # of a range


def _is_clock(point: Point) -> bool:
    return bool(point.moment.clock) and point.moment.day is None and point.shift is None


def _is_day(point: Point) -> bool:
    is_relative = point.shift is not None and point.shift[1] == "day"
    return not point.moment.clock and (is_relative or point.moment.day is not None)


def _merged(text: str, one: Point, other: Point) -> Point | None:
    """Two neighbours as one point, if they are."""
    gap, span = text[one.end : other.start], {"start": one.start, "end": other.end}
    for day, clock, joint in (one, other, _DAY_AND_CLOCK), (other, one, _CLOCK_AND_DAY):
        if _is_day(day) and _is_clock(clock) and joint.fullmatch(gap):
            return replace(day, moment=day.moment._replace(clock=clock.moment.clock), **span)  # type: ignore[arg-type]
    lacks_year = one.moment.year is None and one.moment.month is not None
    if lacks_year and other.shift and other.shift[1] == "year" and _OF_YEAR.fullmatch(gap):
        return replace(other, start=one.start, moment=one.moment)  # "May of that year"
    return None


def _whole_points(text: str) -> list[Point]:
    points: list[Point] = []
    for point in find_points(text):
        if points and (both := _merged(text, points[-1], point)):
            points[-1] = both
        else:
            points.append(point)
    return points


def _with_short_ends(text: str, points: list[Point]) -> list[Point]:
    """Adds the 4 of "4–6 May", the 6 of "May 4–6" and the 05 of "2001–05"."""
    found: list[Point] = []
    for point, following in zip(points, [*points[1:], None], strict=False):
        free_from = max(found[-1].end if found else 0, point.start - _LOOK_BACK)
        free_to, (year, month, day, *_) = following.start if following else len(text), point.moment
        found.append(point)
        if day and text[point.start].isdigit() and not point.is_unordered:
            match = _EARLIER_DAY.search(text, free_from, point.start)
            if match and int(match[1]) < day:
                found.insert(-1, Point(*match.span(1), Moment(year, month, int(match[1]))))
        elif day and not year:
            match = _LATER_DAY.match(text, point.end)
            if match and match.end(1) <= free_to and day < int(match[1]):
                moment = Moment(int(match[2]) if match[2] else None, month, int(match[1]))
                found.append(Point(match.start(1), match.end(), moment))
        elif year and not month:
            match = _SHORT_YEAR.match(text, point.end, free_to)
            if match and year % 100 < int(match[1]):
                found.append(Point(*match.span(1), Moment(year - year % 100 + int(match[1]))))
    # The year of "May 4–6, 2021" was found by itself too.
    return [one for at, one in enumerate(found) if not at or one.start >= found[at - 1].end]


def _share_year(one: Point, other: Point) -> None:
    """That of "March and April 1942", or of "from December to January 1943"."""
    first, (year, month, *_) = one.moment, other.moment
    if first.year is None and first.month and year and month and not one.shift:
        one.moment = first._replace(year=year - (first.month > month))


def _is_range(text: str, expression: Expression, joint: re.Match[str]) -> bool:
    opening = word_before(text, expression.start)
    if joint["word"] in ("and", "or"):
        return (opening, joint["word"]) == ("between", "and")
    return bool(joint["dash"]) or opening == "from" or joint["word"] == "through"


def _stands_as_clock(text: str, point: Point) -> bool:
    """Bare digits such as 3:16 may be a verse, a ratio or a score."""
    before = word_before(text, point.start)
    is_first = not any(map(str.isalnum, text[: point.start]))
    return is_first or before in _BEFORE_A_CLOCK


def find_expressions(text: str) -> list[Expression]:
    found: list[Expression] = []
    for point in _with_short_ends(text, _whole_points(text)):
        reached = found[-1].end if found else 0
        part = _PART.search(text, max(reached, point.start - _LOOK_BACK), point.start)
        start = part.start() if part else point.start
        if found and (joint := _JOINT.fullmatch(text, reached, start)):
            _share_year((previous := found[-1]).last or previous.first, point)
            if previous.last is None and _is_range(text, previous, joint):
                previous.last, previous.end = point, point.end
                continue
        if not (_is_clock(point) and point.may_be_number) or _stands_as_clock(text, point):
            found.append(Expression(start, point.end, point))
    return found
