"""The text of a Word file (.docx). mammoth makes HTML of it, which is read like any other."""

import io
import logging
import re
import zipfile
from itertools import groupby
from operator import itemgetter
from typing import IO

import mammoth

from ncsdp.data.errors import InputError
from ncsdp.documents.containers import damaged, unpacked_parts
from ncsdp.documents.web.web_pages import visible_text
from ncsdp.documents.word.word_xml import simplified

logger = logging.getLogger(__name__)
MAX_UNPACKED_BYTES, MAX_ELEMENTS = 100_000_000, 500_000
# The marks of footnotes and endnotes, and the links back from the notes.
_NOTE_LINK = re.compile(r'<a href="#(?:foot|end)note-[^<>]*>[^<>]*</a>')
_STYLES = "strike => !"  # text that is struck out no longer holds


def _repacked(file: IO[bytes], source: str) -> IO[bytes]:
    """A copy without pictures, and with only the formatting that changes the text."""
    chunks, elements = unpacked_parts(file, source, MAX_UNPACKED_BYTES), 0
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as archive:
        for name, group in groupby(chunks, itemgetter(0)):
            xml = simplified(b"".join(chunk for _, chunk in group))
            if b"<!ENTITY" in xml:  # Word writes none, and they can expand without bound
                raise damaged("Word file", source)
            if (elements := elements + xml.count(b"<") - xml.count(b"</")) > MAX_ELEMENTS:
                problem = f"it has over {MAX_ELEMENTS:,} XML elements; split it, or save it as PDF"
                raise InputError(problem, source)
            if b"<w:altChunk " in xml:
                logger.warning("%s: a file within it is left out; save it again in Word.", source)
            archive.writestr(name, xml)
    return copy


def word_text(file: IO[bytes], source: str) -> str:
    """The body with its tracked changes accepted, and then the footnotes and endnotes."""
    copy = _repacked(file, source)
    try:
        page = mammoth.convert_to_html(
            copy,
            style_map=_STYLES,
            convert_image=lambda image: [],
            include_embedded_style_map=False,
            external_file_access=False,
        ).value
    except RecursionError:
        problem = "its tables or boxes are nested too deep; save it as PDF"
        raise InputError(problem, source) from None
    except MemoryError:
        raise
    except Exception:  # it has no error of its own for what is damaged
        raise damaged("Word file", source) from None
    text = visible_text(_NOTE_LINK.sub("", page))
    if not text:
        notice = "%s: it has no text; if it holds scans, save it as PDF, and run ocrmypdf on that."
        logger.warning(notice, source)
    return text + "\n" * bool(text)
