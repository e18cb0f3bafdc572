"""The text of a Word file (.docx). mammoth makes HTML of it, which is read like any other."""

import io
import logging
import posixpath
import re
import zipfile
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import IO
from urllib.parse import unquote
from xml.etree import ElementTree

import mammoth

from ncsdp.data import file_kinds
from ncsdp.data.errors import InputError
from ncsdp.documents.containers import damaged, opened_zip, unpacked_parts
from ncsdp.documents.web.web_pages import visible_text
from ncsdp.documents.word.embedded import embedded_text
from ncsdp.documents.word.styles import Styles
from ncsdp.documents.word.word_xml import Rewriter, in_usual_namespaces

logger = logging.getLogger(__name__)
MAX_UNPACKED_BYTES, MAX_ELEMENTS = 100_000_000, 500_000
_MAX_DEPTH = 4  # of Word files within each other
# The marks of footnotes and endnotes, and the links back from the notes.
_NOTE_LINK = re.compile(r'<a href="#(?:foot|end)note-[^<>]*>[^<>]*</a>')
_ROOT = re.compile(rb"<(?:[\w.-]+:)?([\w.-]+)")
_STYLES = re.compile(r"word/styles\d*\.xml")
_WITH_TEXT = (b"document", b"footnotes", b"endnotes")


def _root(xml: bytes) -> bytes:
    return found[1] if (found := _ROOT.search(xml[:2000].replace(b"\0", b""))) else b""


class _Reader:
    """Of a Word file and the files within it, which share the limits."""

    def __init__(self, source: str) -> None:
        self._source, self._bytes, self._elements = source, 0, 0
        self.unread: set[str] = set()

    def _check(self, more_elements: int) -> None:
        if self._elements + more_elements > MAX_ELEMENTS:
            problem = f"it has over {MAX_ELEMENTS:,} XML elements; split it, or save it as PDF"
            raise InputError(problem, self._source)

    def _parts(self, file: IO[bytes]) -> dict[str, bytes]:
        chunks = unpacked_parts(file, self._source, MAX_UNPACKED_BYTES - self._bytes)
        parts = {}
        for name, group in groupby(chunks, itemgetter(0)):
            parts[name] = xml = b"".join(chunk for _, chunk in group)
            self._bytes += len(xml)
            if b"<!ENTITY" in xml:  # Word writes none, and they can expand without bound
                raise damaged("Word file", self._source)
            if _root(xml) not in _WITH_TEXT:
                self._elements += xml.count(b"<") - xml.count(b"</")
                self._check(0)
        return parts

    def _embedded(self, file: IO[bytes], part: str, links: bytes, depth: int, key: str) -> str:
        targets = {one.get("Id"): one.get("Target", "") for one in ElementTree.fromstring(links)}
        folder = posixpath.dirname(part)
        name = posixpath.normpath(posixpath.join(folder, unquote(targets.get(key, key)))).lstrip(
            "/"
        )
        content, room = b"", MAX_UNPACKED_BYTES - self._bytes
        with opened_zip(file, self._source) as archive:
            if name in archive.namelist() and archive.getinfo(name).file_size <= room:
                content = archive.open(name).read(room)
        self._bytes += len(content)
        if file_kinds.ZIP.match(content) and depth < _MAX_DEPTH:
            return self.text(io.BytesIO(content), depth + 1)
        if (text := embedded_text(content, name, self._source)) is None:
            self.unread.add(f"the embedded file {name} (save the document again in Word)")
        return text or ""

    def _repacked(self, file: IO[bytes], depth: int) -> IO[bytes]:
        """A copy without pictures, and with only the formatting that changes the text."""
        parts = self._parts(file)
        styles = Styles()
        for name in sorted(filter(_STYLES.fullmatch, parts))[:1]:
            styles = Styles(ElementTree.fromstring(in_usual_namespaces(parts[name])))
            parts[name] = styles.for_mammoth()
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as archive:
            for name, xml in parts.items():
                if _root(xml) in _WITH_TEXT and "/glossary/" not in name:
                    links = parts.get("{}/_rels/{}.rels".format(*posixpath.split(name)), b"<none/>")
                    embedded = partial(self._embedded, file, name, links, depth)
                    rewriter = Rewriter(styles, embedded, self._check)
                    xml = rewriter.rewrite(xml)
                    self._elements += rewriter.elements
                    self.unread |= rewriter.unread
                archive.writestr(name, xml)
        return copy

    def text(self, file: IO[bytes], depth: int = 0) -> str:
        page = mammoth.convert_to_html(
            self._repacked(file, depth),
            include_embedded_style_map=False,
            external_file_access=False,
        ).value
        return visible_text(_NOTE_LINK.sub("", page))


def word_text(file: IO[bytes], source: str) -> str:
    """The body with its tracked changes accepted, and then the footnotes and endnotes."""
    reader = _Reader(source)
    try:
        text = reader.text(file)
    except RecursionError:
        problem = "its tables or boxes are nested too deep; save it as PDF"
        raise InputError(problem, source) from None
    except (InputError, MemoryError):
        raise
    except Exception:  # mammoth has no error of its own for what is damaged
        raise damaged("Word file", source) from None
    if reader.unread:
        logger.warning("%s: these are left out: %s.", source, "; ".join(sorted(reader.unread)))
    if not text:
        notice = "%s: it has no text; if it holds scans, save it as PDF, and run ocrmypdf on that."
        logger.warning(notice, source)
    return text + "\n" * bool(text)
