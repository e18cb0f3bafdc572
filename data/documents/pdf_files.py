"""The text of a PDF, a page at a time, in the form in which pdftotext writes it."""

import logging
import os
import re
import threading
from collections.abc import Iterator
from contextlib import closing
from itertools import pairwise
from statistics import median_low
from typing import IO, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from ncsdp.data.documents.containers import damaged, locked
from ncsdp.data.errors import InputError

logger = logging.getLogger(__name__)
# PDFium must never run in two threads at once. A fork waits for it, so that no child inherits the
# lock in its held state; workers never call PDFium.
_LOCK = threading.RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_LOCK.acquire, after_in_parent=_LOCK.release, after_in_child=_LOCK.release
    )
_PAGES_AT_A_TIME = 50  # PDFium keeps all that it has read until the document is closed
_TAIL_BYTES, _MAX_LISTED = 4096, 10
_SCAN_WORDS = 10  # a scanned page may have a stamp or a number as text
_SCAN_COVER = 0.5  # the share of such a page that its picture covers
_PARAGRAPH_STEP, _SIZE_CHANGE = 1.25, 1.15  # relative to the usual step, and to the line before
_FULL_LINE = 0.7  # of the longest
_HYPHEN = "\ufffe"  # PDFium's, at the end of a line; it leaves the line break out
_LINE = re.compile(rf"[^\r\n{_HYPHEN}]+(?:\r(?!\n)[^\r\n{_HYPHEN}]*)*{_HYPHEN}?")
_NO_LETTER = re.compile("[\0-\x08\x0b\x0e-\x1f\ue000-\uf8ff\ufffd]")
_BULLET = re.compile("^[\ue000-\uf8ff](?= )")  # Word draws its bullets with a font of symbols
_PLAIN = str.maketrans(
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st", _HYPHEN: "-"}
    | dict.fromkeys("\r\f", " ")
)


class _Line(NamedTuple):
    text: str
    top: float  # of its first letter's font, from the foot of the page
    height: float


class _Page(NamedTuple):
    text: str
    is_scan: bool


def _lines(text_page: pdfium.PdfTextPage) -> Iterator[_Line]:
    text, shift, reached = text_page.get_text_range(errors="replace"), 0, 0
    for line in _LINE.finditer(text):
        if first := re.search(r"[^\W_]", line[0]) or re.search(r"\S", line[0]):
            # PDFium counts in UTF-16.
            at = line.start() + first.start()
            shift, reached = shift + sum(char > "\uffff" for char in text[reached:at]), at
            index = raw.FPDFText_GetCharIndexFromTextIndex(text_page, at + shift)
            _, bottom, _, top = text_page.get_charbox(max(index, 0), loose=True)
            yield _Line(_BULLET.sub("•", line[0]).translate(_PLAIN), top, top - bottom)


def _in_paragraphs(lines: list[_Line]) -> str:
    """PDFium leaves no empty line between paragraphs, so a heading would run on into the text."""
    steps = [above.top - below.top for above, below in pairwise(lines)]
    usual = median_low([step for step in steps if step > 0] or [0])
    full = _FULL_LINE * max((len(line.text) for line in lines), default=0)
    parts = [line.text + "\n" for line in lines[:1]]
    for step, (above, below) in zip(steps, pairwise(lines), strict=True):
        small, large = sorted([above.height, below.height])
        # Under a full line, another size is only a word in another font.
        changes_size = large > _SIZE_CHANGE * small and len(above.text) < full
        is_apart = changes_size or step > _PARAGRAPH_STEP * min(usual, 2 * large)
        parts.append("\n" * is_apart + below.text + "\n")
    return "".join(parts)


def _is_picture(page: pdfium.PdfPage) -> bool:
    width, height = page.get_size()
    boxes = (image.get_bounds() for image in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]))
    area = sum((right - left) * (top - bottom) for left, bottom, right, top in boxes)
    return bool(area >= _SCAN_COVER * width * height)


def _read_page(document: pdfium.PdfDocument, index: int) -> _Page:
    with closing(document[index]) as page, closing(page.get_textpage()) as text_page:
        text = _in_paragraphs(list(_lines(text_page)))
        return _Page(text, len(text.split()) < _SCAN_WORDS and _is_picture(page))


def _pages(file: IO[bytes], source: str) -> Iterator[_Page]:
    start, count = 0, 1
    while start < count:
        try:
            with _LOCK, closing(pdfium.PdfDocument(file)) as document:
                count = len(document)
                indexes = range(start, min(start + _PAGES_AT_A_TIME, count))
                pages = [_read_page(document, index) for index in indexes]
        except pdfium.PdfiumError as error:
            is_locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
            raise (locked(source) if is_locked else damaged("PDF", source)) from None
        yield from pages
        start += _PAGES_AT_A_TIME


def _has_its_end(file: IO[bytes]) -> bool:
    file.seek(max(file.seek(0, os.SEEK_END) - _TAIL_BYTES, 0))
    return b"%%EOF" in file.read()


def _listed(numbers: list[int]) -> str:
    return ", ".join(map(str, numbers[:_MAX_LISTED])) + ", …" * (len(numbers) > _MAX_LISTED)


def pdf_pages(file: IO[bytes], source: str) -> Iterator[str]:
    """Each page's text, which ends in a form feed."""
    is_whole, has_text, waiting = _has_its_end(file), False, ""
    scans, garbled = list[int](), list[int]()
    for number, (text, is_scan) in enumerate(_pages(file, source), 1):
        if is_scan:
            scans.append(number)
        if 2 * len(_NO_LETTER.findall(text)) > sum(map(str.isalpha, text)):
            garbled.append(number)
            text = ""
        # Pages wait until one has text, so that a scan is refused before anything is written.
        waiting += _NO_LETTER.sub(" ", text) + "\f"
        if has_text := has_text or (bool(text) and not is_scan):
            yield waiting
            waiting = ""
    if not has_text and not is_whole:
        raise damaged("PDF", source)
    if not has_text:
        cause = "its fonts do not say which letters they draw" if garbled else "it may be a scan"
        fix = "recognise its text first, as with ocrmypdf --force-ocr FILE new.pdf"
        raise InputError(f"this PDF has no text that can be read: {cause}; {fix}", source)
    if not is_whole:
        logger.warning("%s: the PDF lacks its end, so it may be cut off; copy it again.", source)
    if scans:
        notice = "%s: pages that are scans or pictures give no text (%s); ocrmypdf can add it."
        logger.warning(notice, source, _listed(scans))
    if garbled:
        notice = (
            "%s: pages whose fonts give no letters are left out (%s); try ocrmypdf --force-ocr."
        )
        logger.warning(notice, source, _listed(garbled))
