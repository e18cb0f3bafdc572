"""Dates and their values, which need no graph."""

import itertools
import random
from collections import Counter
from datetime import date, timedelta

import pytest

from ncsdp.data import InputError
from ncsdp.data.text import text_graphs
from ncsdp.data.time_types import UNDATED, UNORDERED
from ncsdp.events.times import Dater, Dating


def times(text, today=None, order=None):
    graphs = Dater(Dating.of(today, order)).stream(text_graphs(text))
    return [time for graph in graphs for time in graph.dates.times]


def values(text, **options):
    return [
        one.value if one.to is None else f"{one.value}/{one.to}" for one in times(text, **options)
    ]


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("9 July 1987", "1987-07-09"),
        ("Thursday, July 9th, 1987", "1987-07-09"),
        ("the 9th day of July, 1987", "1987-07-09"),
        ("9 Sept. 1987", "1987-09-09"),
        ("9 JULY 1987", "1987-07-09"),
        ("09-Jul-1987", "1987-07-09"),
        ("1987/07/09", "1987-07-09"),
        ("19.07.1987", "1987-07-19"),
        ("7/19/1987", "1987-07-19"),
        ("07/07/1987", "1987-07-07"),
        ("July of 1987", "1987-07"),
        ("the end of July 1987", "1987-07"),
        ("mid-1987", "1987"),
        ("the spring of 1987", "1987"),
        ("the late 1980s", "198X"),
        ("1987-07-09T08:30:15Z", "1987-07-09T08:30:15Z"),
        ("1987-07-09T08:30:15.250+02:00", "1987-07-09T08:30:15+02:00"),
        ("9 July 1987 at 8:30 p.m. EDT", "1987-07-09T20:30-04:00"),
        ("9 Jul 1987 08:30:00 -0500", "1987-07-09T08:30:00-05:00"),
        ("12 am on 9 July 1987", "1987-07-09T00:00"),
        ("9 July 1987, 08:30 CST", "1987-07-09T08:30"),
        ("1987–1991", "1987/1991"),
        ("1987–91", "1987/1991"),
        ("9–12 July 1987", "1987-07-09/1987-07-12"),
        ("July 9-12, 1987", "1987-07-09/1987-07-12"),
        ("9 July 1987, 08:30–09:15", "1987-07-09T08:30/1987-07-09T09:15"),
        ("29 February 1988", "1988-02-29"),
        ("29 February 1987", None),
        ("31 April 1987", None),
        ("1987-13-01", None),
    ],
)
def test_a_written_date(written, value):
    text = f"It rained in {written} there."
    assert values(text) == [value]
    assert [(one.text, text[one.start : one.end]) for one in times(text)] == [(written, written)]


@pytest.mark.parametrize(
    "text",
    [
        "They planted 1950 trees.",
        "It was seen by 1987 visitors.",
        "The price rose to 1500.",
        "It costs $1999, or 1999.50 with tax.",
        "Room 2012 has version 1.2.10.",
        "They won 3:10 against us.",
        "May left with April, and 2 may follow.",
        "The October Revolution is taught every March.",
        "It fell in 1200 BC.",
        "On the last day of the fair we left.",
    ],
)
def test_what_is_no_date(text):
    assert times(text) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("It ran from November to February 1931.", ["1930-11/1931-02"]),
        ("It ran from 20 December 1930 to 5 January.", ["1930-12-20/1931-01-05"]),
        ("It ran between 1930 and 1934, and in 1940 and 1941.", ["1930/1934", "1940", "1941"]),
        ("It ran from 1934 to 1930.", [None]),
        ("It began in December 1930. It ended in January.", ["1930-12", "1931-01"]),
        (
            "In 1930 Ida (born 1901) read the 1912 report. She left in June.",
            ["1930", "1901", "1912", "1930-06"],
        ),
        ("It began on 31 May 1930. The next day it ended.", ["1930-05-31", "1930-06-01"]),
        ("It began in May 1930. Nine months later it ended.", ["1930-05", "1931-02"]),
        ("It began in 1930. Three days later it ended.", ["1930", None]),
        (
            "It began on 3 May 1930. Weeks later it grew. The next day it ended.",
            ["1930-05-03", None],
        ),
        ("It began in 1930. Many years later it grew. It ended in May.", ["1930", None]),
        ("It began in 1930. Twenty-two years later it ended.", ["1930"]),
        ("It began in June 1930. It ended the following March.", ["1930-06", "1931-03"]),
        ("It began in 1930. It ended in May of that year.", ["1930", "1930-05"]),
        ("It began on 3 May 1930. It ended at 6 pm.", ["1930-05-03", "1930-05-03T18:00"]),
        ("It ended at 6 pm.", ["T18:00"]),
        (
            "Date: 3 May 1930\n\nNotes\n\nLog\n\n08:30 Omar left.",
            ["1930-05-03", "1930-05-03T08:30"],
        ),
        ("It ended on 3 May.", [None]),
        ("We paid on 03/04/2021 and on 25/04/2021.", ["2021-04-03", "2021-04-25"]),
        ("We paid on 4/25/2021. We paid on 5/6/21.", ["2021-04-25", "2021-05-06"]),
    ],
)
def test_dates_among_others(text, expected):
    assert values(text) == expected


@pytest.mark.parametrize(
    ("phrase", "value"),
    [
        ("yesterday at 9:30", "2023-12-31T09:30"),
        ("the day after tomorrow", "2024-01-03"),
        ("three days ago", "2023-12-29"),
        ("last month", "2023-12"),
        ("next year", "2025"),
        ("last May", "2023-05"),
        ("on 20 December", "2023-12-20"),
        ("on 20 June", None),
    ],
)
def test_dates_that_go_by_the_document(phrase, value):
    assert values(f"It rains {phrase}.", today="2024-01-01") == [value]
    assert values(f"It rains {phrase}.") == [None]


def test_doubts_are_counted_by_what_would_settle_them():
    dater = Dater()
    list(dater.stream(text_graphs("We paid on 03/04/2021. We left yesterday, or on 31 June.")))
    assert +dater.doubts == Counter({UNORDERED: 1, UNDATED: 1})
    assert [values("On 03/04/2021 we paid.", order=order) for order in ("dmy", "mdy")] == [
        *(["2021-04-03"], ["2021-03-04"])
    ]


def test_no_date_reaches_the_next_document():
    graphs = [*text_graphs("It began in 1930."), *text_graphs("It ended in June.")]
    assert [graph.dates.times[0].value for graph in Dater().stream(graphs)] == ["1930", None]


def test_days_agree_with_the_standard_library():
    chance = random.Random(0)
    for _ in range(200):
        day, count = (
            date(1900, 1, 1) + timedelta(chance.randrange(70_000)),
            chance.randrange(2, 400),
        )
        layout = chance.choice(["%d %B %Y", "%b %d, %Y", "%Y-%m-%d", "%A, %d %b %Y"])
        text = f"It began on {day.strftime(layout)}. It ended {count} days later."
        assert values(text) == [str(day), str(day + timedelta(count))]


@pytest.mark.parametrize(
    "written",
    [
        *(
            "2024-03-21",
            "2024-03-21 14:05:00",
            "2024-03-21T14:05:00.000Z",
            "20240321",
            "21/03/2024",
        ),
        *("3/21/24", "3/21/2024 2:05 PM", "21.03.24", "21-Mar-24", "21 march 2024", "Mar 21, 2024"),
        *("Thu, 21 Mar 2024 14:05:00 +0100", "45372", "45372.58", "1711029900", date(2024, 3, 21)),
    ],
)
def test_a_documents_date_as_people_write_it(written):
    assert Dating.of(written, None).date.iso() == "2024-03-21"


@pytest.mark.parametrize("written", ["soon", "", "31 February 2024", "3 May", "03/04/2021", "7"])
def test_an_unreadable_date_is_refused(written):
    with pytest.raises(InputError, match="write it like 2024-03-01"):
        Dating.of(written, None)


def test_any_text_gives_sound_spans_and_values():
    pieces = "in on at from to and - – : , ( ) / 0 1 12 31 99 1999 2000 0000 9999 May March 1990s "
    pieces += "14:05 pm UTC +0100 yesterday days years later ago the next that early 3/4/99 T"
    chance = random.Random(0)
    for _ in range(1500):
        words = chance.choices(pieces.split(), k=chance.randint(1, 12))
        text = "".join(word + chance.choice(["", " ", " ", " "]) for word in words)
        found = times(text, today=chance.choice([None, "2024-03-01"]))
        assert all(text[one.start : one.end] == one.text != "" for one in found), text
        assert all(a.end <= b.start for a, b in itertools.pairwise(found)), text
        assert not any("None" in f"{one.value or ''}{one.to or ''}" for one in found), text
