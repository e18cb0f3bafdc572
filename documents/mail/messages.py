"""Each message of a mail or a mailbox as a document: its Message-ID and its one body, decoded."""

import email
import logging
import quopri
import re
from collections import Counter
from collections.abc import Iterator
from datetime import date
from email import errors
from email.message import Message
from email.utils import parsedate_tz
from io import BufferedReader
from typing import Any, cast

from ncsdp.data.errors import InputError
from ncsdp.data.files import encoding_for, is_utf8, unknown_encoding
from ncsdp.documents.mail.mailboxes import KEPT_BYTES, RawMessage, raw_messages
from ncsdp.documents.rows import Row

logger = logging.getLogger(__name__)
_BODIES = ("text/plain", "text/html")
_ENCRYPTED = ("multipart/encrypted", "application/pkcs7-mime", "application/x-pkcs7-mime")
_CUT = (errors.CloseBoundaryNotFoundDefect, errors.InvalidBase64LengthDefect)
# A plain body that is so short, beside so much HTML, only says to look at the HTML.
_STUB_WORDS, _STUB_SHARE = 100, 0.25
_NOTICES = {
    "attached": "attachments are not read",
    "locked": "messages that are encrypted, and so locked, are left out",
    "empty": "messages without text are left out",
    "cut": "messages may be cut off",
    "undecoded": "messages have bytes that fit no encoding, shown as \ufffd; try --encoding",
}


def _is_attached(part: Message) -> bool:
    is_file = part.get_content_disposition() == "attachment" or part.get_filename() is not None
    return is_file or part.get_content_maintype() == "message"


def _payload(part: Message) -> bytes:
    """Servers may pad lines with blanks (RFC 2045), which Python's decoder does not expect."""
    if (transfer := str(part.get("Content-Transfer-Encoding", "")).strip().lower()) != "":
        part.replace_header("Content-Transfer-Encoding", transfer)
    if transfer != "quoted-printable":
        return cast(bytes, part.get_payload(decode=True) or b"")
    del part["Content-Transfer-Encoding"]
    return quopri.decodestring(re.sub(rb"=[ \t]+(?=\r?\n)", b"=", _payload(part)))


def _sent_on(message: Message) -> str | None:
    """The day in the sender's own zone, which is the one that "yesterday" goes by."""
    written = " ".join(str(message.get("Date", "")).split())
    # Programs write RFC 5322, though some leave the time out. A few write ISO 8601.
    parts = parsedate_tz(written) or parsedate_tz(f"{written} 00:00")
    try:
        return (date(*parts[:3]) if parts else date.fromisoformat(written[:10])).isoformat()
    except (ValueError, OverflowError):
        return None


class _Reader:
    """`seen` counts the messages that call for each notice."""

    def __init__(self, source: str, encoding: str | None) -> None:
        self._source, self._encoding, self.seen = source, encoding, Counter[str]()
        if encoding and not encoding_for(encoding, b""):
            raise unknown_encoding(encoding)

    def _decoded(self, part: Message) -> str:
        data = _payload(part)
        declared = encoding_for(part.get_content_charset() or "", data)
        encoding = self._encoding or declared or ("utf-8" if is_utf8(data) else "cp1252")
        text = data.decode(encoding, "replace").replace("\r\n", "\n").replace("\0", " ")
        if part.get_content_subtype() == "html":
            from ncsdp.documents.web.web_pages import visible_text

            text = visible_text(text)
        elif str(part.get_param("delsp")).lower() == "yes":
            # format=flowed (RFC 3676): such a line may end within a word.
            text = re.sub(r"(?<!^--) \n(?:>+ ?| )?", "", text, flags=re.MULTILINE)
        return text.removeprefix("\ufeff")

    def _best(self, versions: list[Message]) -> str:
        """Of the versions of one body, the plain one, unless it is a stub."""
        best = ""
        for version in sorted(versions, key=lambda one: one.get_content_type() != "text/plain"):
            if (words := len(best.split())) >= _STUB_WORDS:
                break
            if words < _STUB_SHARE * len((text := self._body(version)).split()):
                best = text
        return best

    def _body(self, part: Message) -> str:
        if _is_attached(part):
            return ""
        if not part.is_multipart():
            return self._decoded(part) if part.get_content_type() in _BODIES else ""
        inner = cast(list[Message], part.get_payload())
        if part.get_content_subtype() == "alternative":
            return self._best(inner)
        # Some programs divide the body around a picture.
        texts = (text for text in map(self._body, inner) if text.strip())
        return next(texts, "") if part.get_content_subtype() == "related" else "\n\n".join(texts)

    def _text(self, message: Message, raw: RawMessage) -> str:
        parts, text = list(message.walk()), self._body(message)
        is_locked = message.get_content_type() in _ENCRYPTED or "-BEGIN PGP MESSAGE-" in text[:100]
        is_cut = any(isinstance(defect, _CUT) for part in parts for defect in part.defects)
        ends_in_body = parts[-1].get_content_type() in _BODIES and not any(map(_is_attached, parts))
        if ends_in_body and not raw.is_complete:
            problem = f"a message's body must be under {KEPT_BYTES:,} bytes"
            raise InputError(f"{problem}; take this one out", self._source, raw.line)
        self.seen["locked"] += is_locked
        self.seen["empty"] += not is_locked and not text.strip()
        self.seen["attached"] += 0 if is_locked else sum(map(_is_attached, parts))
        self.seen["cut"] += is_cut and raw.is_complete
        self.seen["undecoded"] += "\ufffd" in text
        return "" if is_locked else text

    def row(self, raw: RawMessage, number: int) -> Row:
        try:
            # Unlike policy.default, this parses no header, so a malformed one does no harm.
            message = email.message_from_bytes(raw.data)
            text = self._text(message, raw)
        except RecursionError:
            problem = "a message has parts within parts, hundreds deep; take it out"
            raise InputError(problem, self._source, raw.line) from None
        key = "".join(str(message.get("Message-ID", "")).split())
        return Row(text, key or str(number), self._source, raw.line, "mail", _sent_on(message))


def message_rows(file: "BufferedReader[Any]", source: str, encoding: str | None) -> Iterator[Row]:
    """A message without a Message-ID is known by its number."""
    reader, number = _Reader(source, encoding), 0
    for number, raw in enumerate(raw_messages(file), 1):
        if (row := reader.row(raw, number)).text.strip():
            yield row
    if reader.seen["locked"] == number > 0:
        problem = (
            "the mail is encrypted, and so locked; save a decrypted copy from your mail program"
        )
        raise InputError(problem, source)
    for name, count in (+reader.seen).items():
        level = logging.INFO if name == "attached" else logging.WARNING
        logger.log(level, "%s: %s (%s).", source, _NOTICES[name], f"{count:,}")
