"""Characters for what a file shows by other means: exponents, checkboxes, and fonts of symbols."""

import re
from functools import cache

from ncsdp.data.words import RAISED_DIGITS, TICKED, UNTICKED

PRIVATE_CODE = re.compile("[\ue000-\uf8ff]")  # only its font says what such a code means
_NUMBER = re.compile(r"[-−–‑+]?\d+(?:[-−–.,/]\d+)*\s*")
_RAISED = RAISED_DIGITS | str.maketrans("-−–‑+", "⁻⁻⁻⁻⁺")
_VARIABLE = re.compile(r"[-−–]?\d*[b-df-np-z](?:[-−–+]\d+)?\s*")  # but 1a, 2e and 3o are ordinals
_FONTS = {
    name.lower().replace(" ", ""): name
    for name in ("Symbol", "Webdings", "Wingdings", "Wingdings 2", "Wingdings 3")
}
_FONT_NAME = re.compile(r"(?:[a-z]{6}\+)?(.*?)(?:mt|-regular)?")  # a PDF adds to both ends
_PRIVATE = 0xF000  # Windows puts the signs of such a font at this code and up
_BOXES = dict.fromkeys("🗹🗷⌧☑⮽", TICKED) | dict.fromkeys("🞎🞏□", UNTICKED)


def raised(text: str, last: str) -> str:
    """A superscript that follows the character `last`: 10³ is not 103, nor 10⁻³ a range."""
    is_sign = last.isdecimal() and text in ("-", "−", "–")  # its digits may be set in another font
    if is_sign or ((last.isalnum() or last in (")", "⁻")) and _NUMBER.fullmatch(text)):
        return text.translate(_RAISED)
    return f"^{text}" if last.isdecimal() and _VARIABLE.fullmatch(text) else text


@cache
def symbol_font(name: str) -> str | None:
    """The usual name of a font whose codes for letters draw other signs, or None."""
    bare = _FONT_NAME.fullmatch(name.lower().replace(" ", "").replace("\n", ""))
    return _FONTS.get(bare[1]) if bare else None


def symbol(font: str, character: str) -> str:
    """What a `symbol_font` draws for it: in Symbol, "m" is mu."""
    from mammoth.docx.dingbats import dingbats

    code = ord(character)
    sign = chr(dingbats.get((font, code - _PRIVATE * (code >= _PRIVATE)), code))
    return _BOXES.get(sign, sign)
