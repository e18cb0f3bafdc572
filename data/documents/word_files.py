"""The text of a Word file (.docx). mammoth makes HTML of it, which is read like any other."""

import io
import logging
import re
import zipfile
from collections import defaultdict
from typing import IO

import mammoth

from ncsdp.data.documents.containers import damaged, unpacked_parts
from ncsdp.data.documents.pieces import text_of
from ncsdp.data.documents.web_pages import visible_pieces
from ncsdp.data.errors import InputError

logger = logging.getLogger(__name__)
MAX_UNPACKED_BYTES = 40_000_000
# The marks of footnotes and endnotes, and the links back from the notes.
_NOTE_LINK = re.compile(r'<a href="#(?:foot|end)note-[^<>]*>[^<>]*</a>')
# Text that is struck out no longer holds. mammoth knows no hidden text, so that is struck out too.
_STYLES = "strike => !"
_UNSEEN = re.compile(rb"<w:(?:vanish|dstrike)(?=[ /])")


def _repacked(parts: dict[str, bytearray]) -> IO[bytes]:
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, _UNSEEN.sub(b"<w:strike", content))
    return file


def word_text(file: IO[bytes], source: str) -> str:
    """The body with its tracked changes accepted, and then the footnotes and endnotes."""
    parts = defaultdict[str, bytearray](bytearray)
    for name, chunk in unpacked_parts(file, source, MAX_UNPACKED_BYTES):
        parts[name] += chunk
    embeds_text = any(b"<w:altChunk " in content for content in parts.values())
    try:
        page = mammoth.convert_to_html(
            _repacked(parts),
            style_map=_STYLES,
            convert_image=lambda image: [],
            include_embedded_style_map=False,
            external_file_access=False,
        ).value
    except RecursionError:
        raise InputError(
            "its tables or boxes are nested too deep; save it as PDF", source
        ) from None
    except MemoryError:
        raise
    except Exception:  # it has no error of its own for what is damaged
        raise damaged("Word file", source) from None
    text = text_of(visible_pieces(_NOTE_LINK.sub("", page), has_blocks=True)).strip("\n")
    if embeds_text:
        logger.warning("%s: a file within it is left out; open it in Word, and save it.", source)
    elif not text:
        notice = "%s: it has no text; if it holds scans, save it as PDF, and run ocrmypdf on that."
        logger.warning(notice, source)
    return text + "\n" * bool(text)
