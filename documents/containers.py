"""Looks into zip and compound files: what they hold, and whether it is safe to unpack."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from ncsdp.data.errors import InputError
from ncsdp.data.file_kinds import unread

_CHUNK = 1 << 20
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument."
# What shows each kind: a zip file's stated type or one of its members, or a compound file's stream.
_BY_TYPE = {
    _OPEN_DOCUMENT + b"spreadsheet": "ods",
    _OPEN_DOCUMENT + b"text": "odt",
    _OPEN_DOCUMENT: "odp",
    b"application/epub": "epub",
}
_BY_MEMBER = {
    "word/document": "docx",
    "xl/workbook.": "xlsx",
    "ppt/presentation.": "ppt",
    "Index/Document.iwa": "iwork",
    "[Content_Types].xml": "office",
}
_BY_STREAM = {
    "EncryptedPackage": "locked",
    "Workbook": "xls",
    "Book": "xls",
    "WordDocument": "doc",
    "PowerPoint Document": "ppt",
    "__properties_version1.0": "msg",
}
_READ = ("docx", "xlsx", "xls", "ods")


def locked(source: str) -> InputError:
    problem = "it is locked with a password; open it, and save a copy without one"
    return InputError(problem, source)


def damaged(kind: str, source: str) -> InputError:
    return InputError(f"this {kind} is damaged or cut off; copy or save it again", source)


@contextmanager
def opened_zip(file: IO[bytes], source: str) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(file) as archive:
            yield archive
    except InputError:
        raise
    # An offset that points before the file's start is an OSError or a ValueError.
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError):
        raise damaged("zip or Office file", source) from None
    file.seek(0)


def _checked(kind: str, source: str) -> str:
    if kind not in _READ:
        raise locked(source) if kind == "locked" else unread(kind, source)
    return kind


def zip_kind(file: IO[bytes], source: str) -> str:
    """docx, xlsx or ods. Anything else is refused."""
    with opened_zip(file, source) as archive:
        names = archive.namelist()
        if any(member.flag_bits & 1 for member in archive.infolist()):
            raise locked(source)
        stated = archive.open("mimetype").read(100) if "mimetype" in names else b""
        if stated.startswith(_OPEN_DOCUMENT) and "META-INF/manifest.xml" in names:
            with archive.open("META-INF/manifest.xml") as manifest:
                if b":encryption-data" in manifest.read(_CHUNK):
                    raise locked(source)
    kinds = [kind for start, kind in _BY_TYPE.items() if stated.startswith(start)]
    kinds += [k for start, k in _BY_MEMBER.items() if any(n.startswith(start) for n in names)]
    return _checked([*kinds, "zip"][0], source)


def compound_kind(file: IO[bytes], source: str) -> str:
    """xls. Anything else is refused."""
    import olefile

    try:
        compound = olefile.OleFileIO(file)
        kinds = [kind for name, kind in _BY_STREAM.items() if compound.exists(name)]
    except Exception:  # it has no error of its own for what is damaged
        raise damaged("Office file", source) from None
    if not kinds and (compound.parsing_issues or not compound.listdir()):
        raise damaged("Office file", source)
    file.seek(0)
    return _checked([*kinds, "office"][0], source)


def unpacked_parts(
    file: IO[bytes], source: str, limit: int, wanted: str = ".*"
) -> Iterator[tuple[str, bytes]]:
    """The names and chunks of the parts that a reader unpacks, if they are within `limit` bytes.

    Reading them shows that they are whole, and no larger than they say. `wanted` is a pattern.
    """
    with opened_zip(file, source) as archive:
        parts = [
            member
            for member in archive.infolist()
            if member.filename.lower().endswith((".xml", ".rels"))
            or (member.filename.endswith(".bin") and "embeddings/" not in member.filename)
        ]
        if (size := sum(part.file_size for part in parts)) > limit:
            problem = (
                f"without its pictures it unpacks to {size // 10**6:,} MB, and the limit is "
                f"{limit // 10**6:,} MB; split it, or save it as text or CSV"
            )
            raise InputError(problem, source)
        for part in (one for one in parts if re.fullmatch(wanted, one.filename, re.I | re.S)):
            with archive.open(part) as stream:
                while chunk := stream.read(_CHUNK):
                    yield part.filename, chunk
