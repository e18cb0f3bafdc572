"""Chooses which of a page's text is read. Losing an article is worse than keeping a menu."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import groupby
from operator import attrgetter

from ncsdp.documents.web.html_tree import Setting, Stretch

_WORD = re.compile(r"(?<!\S)[(\"“']?[^\W\d_]+(?:['’-][^\W\d_]+)*[\"”').,;:?!]*(?!\S)")
# The least share of a page's words, not counting links, by which a part stands for the page.
_LEAST_SHARE = 0.1
_PROSE_SHARE, _PROSE_WORDS = 0.75, 5  # of plain words, in preformatted text that is no code

_Test = Callable[[Setting], bool]


def count_words(source: str, stretches: Sequence[Stretch]) -> int:
    return sum(len(source[one.start : one.end].split()) for one in stretches)


def _where(stretches: Sequence[Stretch], holds: _Test) -> list[Stretch]:
    return [one for one in stretches if one.setting and holds(one.setting)]


def visible(stretches: Sequence[Stretch]) -> list[Stretch]:
    return _where(stretches, lambda setting: not setting.is_hidden)


def _is_code(source: str, block: list[Stretch]) -> bool:
    if not (block[0].setting and block[0].setting.is_preformatted):
        return False
    text = " ".join(source[one.start : one.end] for one in block)
    words = _WORD.findall(text)
    has_sentence = any(word.rstrip("\"”')").endswith((".", "?", "!")) for word in words)
    return not has_sentence or len(words) < max(_PROSE_SHARE * len(text.split()), _PROSE_WORDS)


def without_code(source: str, stretches: list[Stretch]) -> list[Stretch]:
    """A <pre> is left out as code, unless it is prose, as in mail archives, or all there is."""
    blocks = (list(block) for _, block in groupby(stretches, attrgetter("block")))
    return [one for block in blocks if not _is_code(source, block) for one in block] or stretches


def main_content(source: str, stretches: list[Stretch]) -> list[Stretch]:
    """`main`, else the articles, else the page; without menus, sidebars, footers and dialogs."""

    def weight(part: Sequence[Stretch]) -> int:
        return count_words(source, _where(part, lambda setting: not setting.is_link))

    page = _where(stretches, lambda setting: not setting.is_furniture)
    size = weight(page)
    articles = defaultdict[int, list[Stretch]](list)
    for one in page:
        articles[one.setting.article if one.setting else 0].append(one)
    outside = weight(articles.pop(0, []))
    largest = max(map(weight, articles.values()), default=0)
    main = _where(page, lambda setting: setting.is_main)
    if main and weight(main) >= max(_LEAST_SHARE * size, largest):
        return main
    # Comments and teasers are articles too, but none of those is as long as the story.
    if largest >= max(outside, 1):
        return _where(page, lambda setting: setting.is_main or setting.article != 0)
    # A menu that lacks its end tag holds the whole page.
    return page if page and size >= _LEAST_SHARE * weight(stretches) else stretches
