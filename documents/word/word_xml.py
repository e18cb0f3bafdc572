"""Rewrites a Word file's XML into the little of it that mammoth reads well.

mammoth drops an element that it does not know with all the text in it, and takes 2 KB of memory
for each element, though most of them only name a font.
"""

import re
from collections.abc import Callable

_UNSEEN = re.compile(rb"""<w:(?:vanish|d?strike)\b(?![^<>]*val=["'](?:0|false|off))""")
_MATTERS = re.compile(rb"<w:(?:vertAlign|ins|del)\b[^<>]*/>")
_TAGS = re.compile(rb"<[^<>]*>")


def _run(text: bytes) -> bytes:
    return b"<w:r><w:t>%b</w:t></w:r>" % text


def _looks(properties: re.Match[bytes]) -> bytes:
    """mammoth knows no hidden text, so that is struck out, which leaves it out too."""
    kept = b"".join(_MATTERS.findall(properties[0]))
    kept += b"<w:strike/>" if _UNSEEN.search(properties[0]) else b""
    return kept and b"<w:rPr>%b</w:rPr>" % kept


def _equation(math: re.Match[bytes]) -> bytes:
    return _run(b" ".join(_TAGS.sub(b" ", math[0]).split()))


def _content(tag: bytes) -> bytes:
    """A pattern for what follows this start tag up to its end tag. It never passes a second one."""
    return rb"(?:[^<]++|<(?!/?%b[\s>]))*+</%b>" % (tag, tag)


_STEPS: list[tuple[bytes, bytes | Callable[[re.Match[bytes]], bytes]]] = [
    # Traces of editing, and the former looks of a run.
    (rb' w(?::rsid\w*|14:\w+Id)="\w*"|<w:(?:proofErr|lastRendered)[^<>]*/>', b""),
    (rb"<w:rPrChange\b[^<>]*>" + _content(b"w:rPrChange"), b""),
    (rb"<w:rPr>" + _content(b"w:rPr"), _looks),
    # Wrappers around ordinary runs: fields, directions of writing, and the base of ruby.
    (rb"</?(?:w:(?:fldSimple|dir|bdo)|m:oMathPara)(?:\s[^<>]*)?>", b""),
    (rb"<w:ruby>(?:[^<]++|<(?!w:ruby(?:Base)?>))*+<w:rubyBase>", b"</w:r>"),
    (rb"</w:rubyBase>\s*</w:ruby>", b"<w:r>"),
    (rb"<m:oMath(?:\s[^<>]*)?(?<!/)>" + _content(b"m:oMath"), _equation),
    # Breaks that would vanish, and so join two words.
    (rb'<w:br [^<>]*type="(?:page|column)"[^<>]*/>', b"<w:br/><w:br/>"),
    (rb"<w:cr\s*/>", b"<w:br/>"),
    (rb"<w:ptab\b[^<>]*/>", b"<w:tab/>"),
    # Runs that now differ in nothing.
    (
        rb"(?:<w:r><w:t(?: [^<>]*)?>[^<]*+</w:t></w:r>){2,}",
        lambda runs: _run(_TAGS.sub(b"", runs[0])),
    ),
]


def simplified(xml: bytes) -> bytes:
    for pattern, replacement in _STEPS:
        xml = re.sub(pattern, replacement, xml)
    return xml
