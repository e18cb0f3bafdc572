"""Kinds of file that are not plain text: how each starts, and how to convert those not read."""

import re

from ncsdp.data.errors import InputError

PDF = re.compile(rb"(?:\xef\xbb\xbf)?\s*%PDF-\d")
ZIP = re.compile(rb"PK(?:\x03\x04|\x05\x06)")
COMPOUND = re.compile(rb"\xd0\xcf\x11\xe0")  # the container of older Office files, and locked ones

_NOT_IN_TEXT = re.compile(rb"[\0-\x08\x15\x1a\x80-\xff]")  # plain ASCII is spared the search

_AS_PDF = "save it as PDF, or run soffice --headless --convert-to pdf FILE"
_AS_DOCX = "save it as .docx, or run soffice --headless --convert-to docx FILE"
_BY_PANDAS = 'write it as CSV, as with pandas.read_{}("FILE").to_csv("rows.csv", index=False)'
_UNPACK = "unpack it, and give the folder"
_OCR = "recognise its text first, as with tesseract FILE text"
# What each kind is called, and a way to convert it.
_UNREAD = {
    "rtf": f"an RTF file; {_AS_DOCX}",
    "doc": f"a Word 97-2003 file (.doc); {_AS_DOCX}",
    "odt": f"an OpenDocument text (ODT); {_AS_DOCX}",
    "ppt": f"a PowerPoint file; {_AS_PDF}",
    "odp": f"an OpenDocument presentation or drawing; {_AS_PDF}",
    "iwork": "a file of Apple's Pages, Numbers or Keynote; export it as .docx, .xlsx or PDF",
    "epub": "an EPUB book; convert it, as with pandoc FILE -o book.html",
    "msg": "an Outlook message (.msg); save it as .eml, or run msgconvert FILE",
    "pst": "an Outlook mailbox (.pst, .ost); convert it to mbox, as with readpst FILE",
    "office": "an Office file of a kind that is not read; save it as .docx, .xlsx or PDF",
    "xml": "XML, in which we cannot tell prose from data; write its text as CSV or JSON lines, "
    "as with pandas.read_xml, or use --from html to take the tags out",
    "latex": "LaTeX; convert it, as with pandoc FILE -o paper.html, or use --from text",
    "notebook": "a Jupyter notebook; convert it, as with jupyter nbconvert --to markdown FILE",
    "substation": "a file of SubStation subtitles; save it as .srt or .vtt",
    "postscript": "PostScript; convert it, as with ps2pdf FILE",
    "parquet": f"a Parquet file; {_BY_PANDAS.format('parquet')}",
    "arrow": f"an Arrow (Feather) file; {_BY_PANDAS.format('feather')}",
    "sqlite": 'an SQLite database; write a table as CSV: sqlite3 -csv -header FILE "select …"',
    "zip": f"a zip archive; {_UNPACK}",
    "tar": f"a tar archive; {_UNPACK}",
    "7z": f"a 7z archive; {_UNPACK}",
    "rar": f"a RAR archive; {_UNPACK}",
    "zstd": "compressed with zstd; unpack it, as with zstd -d FILE",
    "image": f"an image; if it is a scan, {_OCR}",
    "media": "sound, video or a photo; give a transcript, as text, .vtt or .srt",
}
_BINARY_STARTS = {
    "parquet": rb"PAR1\x15",
    "arrow": rb"ARROW1\0",
    "sqlite": rb"SQLite format 3\0",
    "pst": rb"!BDN.{4}S[MO]",
    "tar": rb".{257}ustar(?:\0|  \0)",
    "7z": rb"7z\xbc\xaf",
    "rar": rb"Rar!\x1a\x07",
    "zstd": rb"\x28\xb5\x2f\xfd",
    "image": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF.{4}WEBP|BM.{4}\0{4}",
    "media": rb"ID3[\x02-\x04]|OggS\0|fLaC\0|RIFF.{4}(?:WAVE|AVI )|\0.{3}ftyp|\x1a\x45\xdf\xa3",
}
_TEXT_STARTS = {
    "rtf": r"\{\\rtf\d",
    "xml": r"<\?xml\s|<!DOCTYPE\s|<[\w:.-]+\s[^<>]*xmlns\b",
    "latex": r"(?:%.*\n\s*)*+\\documentclass\b",
    "notebook": r'\{\s*"cells"\s*:\s*\[\s*\{\s*"(?:cell_type|attachments)"',
    "substation": r"\[Script Info\]",
    "postscript": r"%!PS",
}


def unread(kind: str, source: str) -> InputError:
    return InputError(f"this is {_UNREAD[kind]}", source)


def refuse_binary(head: bytes, source: str) -> None:
    """For a file that is to be read as text."""
    for start, kind in (PDF, "a PDF"), (ZIP, "a zip file"), (COMPOUND, "an Office file"):
        if start.match(head):
            problem = f"this is {kind}, and no text; leave out --from and --line-buffered"
            raise InputError(problem, source)
    if _NOT_IN_TEXT.search(head):
        for kind, pattern in _BINARY_STARTS.items():
            if re.match(pattern, head, re.DOTALL):
                raise unread(kind, source)


def refuse_foreign_markup(head: str, source: str, ending: str) -> None:
    """As prose, the commands of these kinds would become words."""
    start = head.lstrip()
    if ending == "xml" and start.startswith("<"):
        raise unread("xml", source)
    if start.startswith(tuple("{<%[\\")):
        for kind, pattern in _TEXT_STARTS.items():
            if re.match(pattern, start):
                raise unread(kind, source)
