"""What all SVG pictures share: text, notes that show on hover, and the file or page around them.

Text is set in a fixed-width font, so its size is known without measuring it.
"""

from html import escape
from typing import NamedTuple

from ncsdp.data.words import display_width

WORD_SIZE, LABEL_SIZE, MARGIN, GREY = 15, 11, 10, "#666666"
_FONT = "'DejaVu Sans Mono', Menlo, Consolas, monospace"


class Picture(NamedTuple):
    """One sentence."""

    elements: list[str]
    width: float
    height: int


def text_width(text: str, size: int) -> float:
    return 0.61 * size * display_width(text)


def text_at(x: float, y: float, text: str, size: int, colour: str, anchor: str = "middle") -> str:
    return (
        f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size}" fill="{colour}" '
        f'text-anchor="{anchor}">{escape(text)}</text>'
    )


def with_note(elements: str, note: str) -> str:
    return f'<g cursor="help"><title>{escape(note)}</title>{elements}</g>' if note else elements


def title_height(title: str) -> int:
    return 18 if title else 0


def titled(picture: Picture, title: str) -> Picture:
    """`picture` must have left `title_height` free."""
    if not title:
        return picture
    heading = text_at(MARGIN, MARGIN + 8, title, LABEL_SIZE, GREY, "start")
    width = max(picture.width, text_width(title, LABEL_SIZE) + 2 * MARGIN)
    return Picture([*picture.elements, heading], width, picture.height)


def svg_file(pictures: list[Picture]) -> str:
    groups, y = [], 0
    for elements, _, height in pictures:
        groups.append("\n".join([f'<g transform="translate(0 {y})">', *elements, "</g>\n"]))
        y += height
    width = round(max((picture.width for picture in pictures), default=0))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{y}" '
        f'viewBox="0 0 {width} {y}" font-family="{_FONT}">\n'
        f'<rect width="100%" height="100%" fill="white"/>\n{"".join(groups)}</svg>\n'
    )


def html_page(pictures: list[Picture], title: str) -> str:
    figures = "".join(f"<figure>\n{svg_file([picture])}</figure>\n" for picture in pictures)
    return (
        f'<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n<title>{title}</title>\n'
        "<style>figure { margin: 0 0 1em; overflow-x: auto; border-bottom: 1px solid #ddd }"
        f"</style>\n</head>\n<body>\n{figures}</body>\n</html>\n"
    )
