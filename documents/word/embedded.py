"""A page or a text that a program has put into a Word file whole (altChunk)."""

import io
import re

from ncsdp.data.errors import InputError
from ncsdp.data.files import decoded_parts, ending
from ncsdp.data.streams import ByteStream
from ncsdp.documents.mail.messages import message_rows
from ncsdp.documents.markup import BY_ENDING, declared_markup
from ncsdp.documents.web.web_pages import visible_text

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _text(content: bytes, name: str, source: str) -> str | None:
    stream = ByteStream(io.BytesIO(content), source, is_file=False)
    if ending(name) in ("mht", "mhtml") or content[:13].lower() == b"mime-version:":
        return "\n\n".join(
            row.text for row in message_rows(io.BufferedReader(stream), source, None)
        )
    text = "".join(part for _, part in decoded_parts(stream, None))
    if "html" in (BY_ENDING.get(ending(name)), declared_markup(text)):
        return visible_text(text)
    # Each line of a plain text becomes a paragraph.
    return None if text.lstrip().startswith(("{\\rtf", "<")) else text.replace("\n", "\n\n")


def embedded_text(content: bytes, name: str, source: str) -> str | None:
    """None if it cannot be read, as RTF cannot."""
    try:
        text = _text(content, name, source) if content else None
    except InputError:
        return None
    return text and _NOT_IN_XML.sub(" ", text)
