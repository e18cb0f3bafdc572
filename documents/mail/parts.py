"""The parts of a MIME message, from mail whose headers may be malformed."""

import email
import quopri
import re
from email.message import Message
from typing import Any, cast

BODIES = ("text/plain", "text/html")
SEALED = ("application/pkcs7-mime", "application/x-pkcs7-mime")  # signed, or encrypted


class Part(Message):
    def get_param(
        self, param: str, failobj: Any = None, header: str = "content-type", unquote: bool = True
    ) -> Any:
        """Never decoded by RFC 2231, on which Python fails if a sender has got it wrong."""
        try:
            found = super().get_param(param, failobj, header, unquote)
        except (TypeError, ValueError):
            pattern = rf'(?i);\s*{param}[*\d]*\s*=\s*(?:"([^"]*)"|([^;\s]*))'
            written = re.search(pattern, str(self.get(header, "")))
            return (written[1] or written[2] or "") if written else failobj
        return found[2] if isinstance(found, tuple) else found


def parsed(data: bytes) -> Message:
    """Unlike policy.default, this parses no header, so a malformed one does no harm."""
    return email.message_from_bytes(data, Part)


def is_attached(part: Message) -> bool:
    """Mail programs show a text that is marked as inline, even if it has a file's name."""
    disposition = part.get_content_disposition()
    if disposition == "attachment" or part.get_content_maintype() == "message":
        return True
    is_shown = disposition == "inline" and part.get_content_type() in BODIES
    return not is_shown and not part.is_multipart() and part.get_filename() is not None


def payload(part: Message) -> bytes:
    """Servers may pad lines with blanks (RFC 2045), which Python's decoder does not expect."""
    if (transfer := str(part.get("Content-Transfer-Encoding", "")).strip().lower()) != "":
        part.replace_header("Content-Transfer-Encoding", transfer)
    if transfer != "quoted-printable":
        return cast(bytes, part.get_payload(decode=True) or b"")
    del part["Content-Transfer-Encoding"]
    return quopri.decodestring(re.sub(rb"=[ \t]+(?=\r?\n)", b"=", payload(part)))


class Sieve:
    """Follows a message line by line, to leave out the content of the parts that are not read."""

    def __init__(self) -> None:
        self._boundaries: set[bytes] = set()
        self._header: bytearray | None = bytearray()
        self._is_read = True

    def _end_header(self, header: bytes) -> None:
        part = parsed(header + b"\n")
        if part.get_content_maintype() == "multipart":
            boundary = part.get_boundary("").encode(errors="surrogateescape")
            self._boundaries.add(b"--" + boundary)
        is_body = (
            part.get_content_type() in BODIES and part.get_content_disposition() != "attachment"
        )
        self._header, self._is_read = None, is_body or part.get_content_type() in SEALED

    def keeps(self, line: bytes) -> bool:
        if line.startswith(b"--"):
            if (mark := line.rstrip()) in self._boundaries:
                self._header = bytearray()
                return True
            if mark.removesuffix(b"--") in self._boundaries:
                return True
        if self._header is None:
            return self._is_read
        if line.isspace():
            self._end_header(bytes(self._header))
        else:
            self._header += line
        return True
