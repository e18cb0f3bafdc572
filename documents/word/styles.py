"""How a run of Word's text looks, after its styles (ECMA-376, part 1, 17.7.2 and 17.7.3)."""

import re
from functools import cache
from typing import NamedTuple
from xml.etree.ElementTree import Element, tostring

from ncsdp.documents.signs import symbol_font

WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_Settings = dict[str, str]
_TOGGLES = ("vanish", "strike")  # on in both a paragraph's style and a run's, they are off
_NAMES = {WORD + name: name for name in (*_TOGGLES, "dstrike", "vertAlign", "position")}
_FONTS = ("ascii", "hAnsi")  # for ASCII, and for most other characters
_LIFTED = re.compile(
    r"[4-9]|[1-9]\d+|[2-9][\d.]*pt"
)  # by two points or more; the unit is half of one
_OFF = ("0", "false", "off")


class Looks(NamedTuple):
    is_unseen: bool  # hidden or struck out
    is_raised: bool
    symbols: tuple[str | None, ...]  # each of `_FONTS`, if it is a `symbol_font`


def value(element: Element | None, path: str) -> str | None:
    """Of the element at a path such as "pPr/pStyle". One that has none is a switch that is on."""
    for name in path.split("/"):
        element = None if element is None else element.find(WORD + name)
    return None if element is None else element.get(f"{WORD}val", "1")


def is_on(setting: str | None) -> bool:
    return setting is not None and setting not in _OFF


def _settings(properties: Element | None) -> _Settings:
    found = {}
    for child in () if properties is None else properties:
        if child.tag in _NAMES:
            found[_NAMES[child.tag]] = child.get(f"{WORD}val", "1")
        elif child.tag == f"{WORD}rFonts":
            for name in _FONTS:
                if font := child.get(f"{WORD}{name}Theme") or child.get(WORD + name):
                    found[name] = font
    return found


class Styles:
    def __init__(self, root: Element | None = None) -> None:
        root = Element("styles") if root is None else root
        self._styles = {one.get(f"{WORD}styleId"): one for one in root.findall(f"{WORD}style")}
        self._defaults = _settings(root.find(f"{WORD}docDefaults/{WORD}rPrDefault/{WORD}rPr"))
        usual = (
            name
            for name, style in self._styles.items()
            if style.get(f"{WORD}type") == "paragraph" and is_on(style.get(f"{WORD}default"))
        )
        self._usual = next(usual, None)
        self._of_styles = cache(self._combined)

    def _inherited(self, name: str | None) -> _Settings:
        found, seen = _Settings(), set()
        while name is not None and name in self._styles and name not in seen:
            seen.add(name)
            found = _settings(self._styles[name].find(f"{WORD}rPr")) | found
            name = value(self._styles[name], "basedOn")
        return found

    def _combined(self, of_paragraph: str | None, of_run: str | None) -> _Settings:
        outer, inner = self._inherited(of_paragraph or self._usual), self._inherited(of_run)
        found = self._defaults | outer | inner
        for name in _TOGGLES:
            differ = is_on(outer.get(name)) != is_on(inner.get(name))
            found[name] = str(int(differ or is_on(self._defaults.get(name))))
        return found

    def for_mammoth(self) -> bytes:
        """Only those of headings and lists. A template's others take it a third of a second."""
        root = Element(f"{WORD}styles")
        for style in self._styles.values():
            is_heading = (value(style, "name") or "").lower().startswith("heading")
            if (kind := style.get(f"{WORD}type")) == "numbering" or (kind and is_heading):
                root.append(style)
        return bytes(tostring(root, "utf-8"))

    def looks(self, paragraph_style: str | None, properties: Element | None) -> Looks:
        found = self._of_styles(paragraph_style, value(properties, "rStyle")) | _settings(
            properties
        )
        return Looks(
            any(is_on(found.get(name)) for name in (*_TOGGLES, "dstrike")),
            found.get("vertAlign") == "superscript"
            or bool(_LIFTED.fullmatch(found.get("position", ""))),
            tuple(symbol_font(found.get(name, "")) for name in _FONTS),
        )
