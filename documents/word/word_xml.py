"""Rewrites a Word file's XML into the little of it that mammoth reads well.

mammoth drops an element that it does not know with all the text in it, applies no styles, and takes
2 KB of memory for each element, though most of them only name a font.
"""

import io
import re
from collections.abc import Callable, Iterator
from itertools import groupby
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from ncsdp.data.words import TICKED, UNTICKED
from ncsdp.documents.signs import PRIVATE_CODE, symbol, symbol_font
from ncsdp.documents.word.equations import MATH, linear
from ncsdp.documents.word.styles import WORD, Looks, Styles, is_on, value

_STRICT = re.compile(
    rb"http://purl.oclc.org/ooxml/(wordprocessingml|officeDocument)/(\w+)(?=[\"'])"
)
_RELATIONSHIP = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
# Around ordinary runs: fields, directions of writing, and the base of ruby.
_WRAPPERS = ("fldSimple", "dir", "bdo", "smartTag", "hyperlink", "ins", "moveTo", "customXml")
_AS_THEY_ARE = ("tab", "noBreakHyphen", "softHyphen", "footnoteReference", "endnoteReference")
_DRAWINGS = ("drawing", "pict", "object")
_UNREAD = {
    "relIds": "SmartArt",
    "chart": "charts",
    "OLEObject": "embedded objects, such as old equations and sheets",
    "contentPart": "ink",
}
_BEFORE_REWRITING = 4  # elements in the file, for each that is left of them


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _new(name: str, *children: Element, text: str | None = None) -> Element:
    element = Element(WORD + name)
    element.extend(children)
    element.text = text
    return element


def _plain_run(text: str) -> Element:
    return _new("r", _new("t", text=text))


def _paragraph(text: str) -> Element:
    return _new("p", _plain_run(text))


def _is_plain(run: Element) -> bool:
    return run.tag == f"{WORD}r" and len(run) == 1 and run[0].tag == f"{WORD}t"


def _merged(children: Iterator[Element]) -> Iterator[Element]:
    """With runs that now differ in nothing as one."""
    for is_plain, group in groupby(children, _is_plain):
        if not is_plain:
            yield from group
        elif text := "".join(run[0].text or "" for run in group):
            yield _plain_run(text)


def _chosen(alternatives: Element) -> list[Element]:
    """A newer shape has the text of its fallback. Otherwise that is the form which we know."""
    having = (one for one in alternatives if one.find(f".//{WORD}txbxContent") is not None)
    fallbacks = (one for one in alternatives if _name(one) == "Fallback")
    return list(next(having, next(fallbacks, ())))


def _rewrite_control(control: Element) -> None:
    """A checkbox has its sign as its text. One that was never filled in has only a prompt."""
    is_checkbox = control.find(f"{WORD}sdtPr/{{*}}checkbox") is not None
    if is_on(value(control, "sdtPr/showingPlcHdr")) and not is_checkbox:
        for text in control.iter(f"{WORD}t"):
            text.text = ""
    control[:] = control.findall(f"{WORD}sdtContent")


def _shown_in_field(start: Element) -> str:
    """The checkboxes and lists of older forms store only their state."""
    if (box := start.find(f"{WORD}ffData/{WORD}checkBox")) is not None:
        return TICKED if is_on(value(box, "checked") or value(box, "default")) else UNTICKED
    if (choice := start.find(f"{WORD}ffData/{WORD}ddList")) is None:
        return ""
    at = int(value(choice, "result") or value(choice, "default") or 0)
    return "".join(one.get(f"{WORD}val", "") for one in choice.findall(f"{WORD}listEntry")[at:][:1])


def in_usual_namespaces(xml: bytes) -> bytes:
    """Strict Office XML has the same elements under other names."""
    return _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/\2", xml)


class Rewriter:
    """`embedded` gives the text of a file within this one, by the id of its relationship.

    `check` is told each growing number of elements, and may refuse it. `unread` names what has text
    that was left out.
    """

    def __init__(
        self,
        styles: Styles,
        embedded: Callable[[str], str] = lambda key: "",
        check: Callable[[int], None] = lambda count: None,
    ) -> None:
        self._styles, self._embedded, self._check = styles, embedded, check
        self.unread: set[str] = set()
        self.elements = 0

    def _text(self, text: str, fonts: tuple[str | None, ...]) -> Element:
        if any(fonts):
            # Word takes a private code from whichever of the fonts has it.
            chosen = ((fonts[0] or fonts[1] if c > "\xff" else fonts[c > "\x7f"], c) for c in text)
            text = "".join(symbol(font, c) if font else c for font, c in chosen)
        if not text.isascii() and PRIVATE_CODE.search(text):
            self.unread.add("signs of unknown fonts")
        return _new("t", text=text)

    def _sign(self, sign: Element) -> Element:
        font, code = symbol_font(sign.get(f"{WORD}font", "")), sign.get(f"{WORD}char", "FFFD")
        return self._text(chr(int(code, 16)), (font, font))

    def _boxes(self, shape: Element) -> Iterator[Element]:
        """The blocks of text in any kind of shape, or group of shapes."""
        for child in _chosen(shape) if _name(shape) == "AlternateContent" else shape:
            name = _name(child)
            if name == "docPr" and is_on(child.get("hidden")):
                return
            if name == "txbxContent":
                yield from child
            elif name == "textpath" and child.get("string"):  # WordArt
                yield _paragraph(child.get("string", ""))
            elif name == "p":  # of DrawingML, as on a canvas
                yield _paragraph("".join(text.text or "" for text in child.findall(".//{*}t")))
            else:
                self.unread.update([_UNREAD[name]] if name in _UNREAD else ())
                yield from self._boxes(child)

    def _content(self, children: list[Element], looks: Looks) -> Iterator[Element]:
        """Of a run."""
        for child in children:
            name = _name(child)
            if name == "t":
                yield self._text(child.text or "", looks.symbols)
            elif name == "sym":
                yield self._sign(child)
            elif name in ("br", "cr"):  # mammoth drops some, and so would join two words
                yield from [_new("br")] * (1 + (child.get(f"{WORD}type") in ("page", "column")))
            elif name == "ptab":
                yield _new("tab")
            elif name == "ruby":
                yield from child.iterfind(f"{WORD}rubyBase//{WORD}t")
            elif name == "AlternateContent":
                others = (one for one in child.iter() if _name(one) in _UNREAD)
                self.unread.update(_UNREAD[_name(one)] for one in others)
                yield from self._content(_chosen(child), looks)
            elif name in _DRAWINGS:
                if boxes := list(self._boxes(child)):
                    yield _new("pict", *boxes)
            elif name == "fldChar" and (shown := _shown_in_field(child)):
                yield _new("t", text=shown)
            elif name in _AS_THEY_ARE:
                yield child

    def _run(self, run: Element, style: str | None) -> Element:
        looks = self._styles.looks(style, run.find(f"{WORD}rPr"))
        if looks.is_unseen:
            text = "".join(child.text or "" for child in run.findall(f"{WORD}t"))
            parts_words = text[:1].isspace() and text[-1].isspace()
            return _plain_run(" " * parts_words)
        new = _new("r", *self._content(list(run), looks))
        if looks.is_raised:
            SubElement(SubElement(new, f"{WORD}rPr"), f"{WORD}vertAlign").set(
                f"{WORD}val", "superscript"
            )
        return new

    def _inline(self, children: list[Element], style: str | None) -> Iterator[Element]:
        for child in children:
            name = _name(child)
            if child.tag == f"{WORD}r":
                yield from filter(len, [self._run(child, style)])
            elif name == "r" or child.tag.startswith(f"{MATH}oMath"):
                yield _plain_run(linear(child))
            elif name == "AlternateContent":
                yield from self._inline(_chosen(child), style)
            elif name in (*_WRAPPERS, "sdt", "sdtContent"):
                yield from self._inline(list(child), style)
            elif name == "subDoc":
                self.unread.add("linked subdocuments")

    def _rewrite_paragraph(self, paragraph: Element) -> None:
        settings, kept = paragraph.find(f"{WORD}pPr"), _new("pPr")
        content = list(_merged(self._inline(list(paragraph), value(settings, "pStyle"))))
        if settings is not None:
            kept.extend(child for child in settings if _name(child) in ("pStyle", "numPr"))
            frame = settings.find(f"{WORD}framePr")
            is_drop_cap = frame is not None and frame.get(f"{WORD}dropCap") in ("drop", "margin")
            if is_drop_cap or value(settings, "rPr/del"):  # mammoth joins it to the next
                kept.append(_new("rPr", _new("del")))
        paragraph.clear()
        paragraph.extend([kept] * bool(len(kept)) + content)

    def _rewrite(self, element: Element) -> bool:
        """Once all that is in it has been. Whether it is a block, and now as small as it gets."""
        if element.tag == f"{WORD}p":
            self._rewrite_paragraph(element)
            return True
        if element.tag == f"{WORD}sdt":
            _rewrite_control(element)
        elif element.tag == f"{WORD}altChunk":
            lines = self._embedded(element.get(_RELATIONSHIP, "")).split("\n\n")
            element.tag, element[:] = f"{WORD}customXml", list(map(_paragraph, lines))
            return True
        return False

    def rewrite(self, xml: bytes) -> bytes:
        """A part that has paragraphs: the body, the footnotes or the endnotes."""
        waiting = 0  # elements since the last block
        for _, element in ElementTree.iterparse(io.BytesIO(in_usual_namespaces(xml))):
            waiting += 1
            if self._rewrite(element):
                self.elements, waiting = self.elements + sum(1 for _ in element.iter()), 0
                self._check(self.elements)
            elif element.tag in (f"{WORD}tcPr", f"{WORD}tblPr", f"{WORD}tblGrid"):
                element[:] = [child for child in element if _name(child) in ("gridSpan", "vMerge")]
            elif not waiting % 1000:
                self._check(self.elements + waiting // _BEFORE_REWRITING)
        return bytes(ElementTree.tostring(element, "utf-8"))


def simplified(xml: bytes) -> bytes:
    """Without regard to styles."""
    return Rewriter(Styles()).rewrite(xml)
