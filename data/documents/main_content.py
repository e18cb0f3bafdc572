"""Chooses which of a page's text is read. Losing an article is worse than keeping a menu."""

import re
from collections.abc import Callable, Sequence

from ncsdp.data.documents.html_tree import Setting, Stretch

_WORD = re.compile(r"(?<!\S)[(\"“']?[^\W\d_]+(?:['’-][^\W\d_]+)*[\"”').,;:?!]*(?!\S)")
# The least shares of a page's words, not counting links, by which a part stands for the page.
# An <article> needs most, since teasers and comments are articles too.
_MAIN_SHARE, _ARTICLE_SHARE, _UNFURNISHED_SHARE = 0.1, 0.5, 0.1
_PROSE_SHARE = 0.7  # of plain words, in preformatted text that is no code

_Test = Callable[[Setting], bool]


def count_words(source: str, stretches: Sequence[Stretch]) -> int:
    return sum(len(source[one.start : one.end].split()) for one in stretches)


def _where(stretches: Sequence[Stretch], holds: _Test) -> list[Stretch]:
    return [one for one in stretches if one.setting and holds(one.setting)]


def visible(stretches: Sequence[Stretch]) -> list[Stretch]:
    return _where(stretches, lambda setting: not setting.is_hidden)


def without_code(source: str, stretches: list[Stretch]) -> list[Stretch]:
    """<pre> is left out as code, unless it is prose and most of the text, as in mail archives."""
    preformatted = _where(stretches, lambda setting: setting.is_preformatted)
    if not preformatted:
        return stretches
    others = _where(stretches, lambda setting: not setting.is_preformatted)
    size = count_words(source, preformatted)
    words = sum(len(_WORD.findall(source[one.start : one.end])) for one in preformatted)
    is_prose = words >= _PROSE_SHARE * size and words > count_words(source, others)
    return stretches if is_prose or not others else others


def main_content(source: str, stretches: list[Stretch]) -> list[Stretch]:
    """`main`, else the articles, else the page; without menus, sidebars, footers and dialogs."""

    def weight(part: Sequence[Stretch]) -> int:
        return count_words(source, _where(part, lambda setting: not setting.is_link))

    page = _where(stretches, lambda setting: not setting.is_furniture)
    size = weight(page)
    main = _where(page, lambda setting: setting.is_main)
    if main and weight(main) >= _MAIN_SHARE * size:
        return main
    articles = _where(page, lambda setting: setting.is_article)
    if articles and weight(articles) >= _ARTICLE_SHARE * size:
        return articles
    # A menu that lacks its end tag holds the whole page.
    return page if page and size >= _UNFURNISHED_SHARE * weight(stretches) else stretches
