"""A message is a document: its one body, decoded."""

import lzma
import mailbox
import shutil
import subprocess

import pytest
from office import mail, saved, sentences

import ncsdp
from ncsdp.data import InputError, read_graphs
from ncsdp.documents.mail import mailboxes

BODY = "Zoë didn’t sell the café, " + "and she kept the old sign " * 3 + "too."


@pytest.mark.parametrize("cte", ["quoted-printable", "base64", "8bit"])
@pytest.mark.parametrize("charset", ["utf-8", "cp1252"])
@pytest.mark.parametrize("newline", [b"\n", b"\r\n"])
def test_a_body_is_decoded(tmp_path, cte, charset, newline):
    content = bytes(mail(BODY, cte=cte, charset=charset)).replace(b"\n", newline)
    document = ncsdp.read(saved(tmp_path, content))
    (graph,) = document.graphs
    assert (document.text.strip(), graph.document) == (BODY, "<1@example.org>")
    assert [document.text[a:b] for a, b in graph.spans] == graph.words


def test_one_body_and_no_attachment(cli):
    message = mail("Bo left.\n\n> Al sold the\n> ferry.")
    message.add_alternative("<p>Bo left.</p><p>Al sold the ferry.</p>", subtype="html")
    message.add_attachment("Hens sleep.", filename="a.txt")
    message.add_attachment(mail("Foxes hunt."))
    result = cli("convert", "-", "--to", "lines", stdin=bytes(message))
    assert result.out == "Bo left.\nAl sold the ferry.\n"
    assert "attachments are not read (2)" in result.err


def test_html_is_read_if_the_plain_body_is_a_stub(tmp_path):
    message = mail("See the HTML.")
    message.add_alternative(f"<style>p {{}}</style><p>{BODY}</p>", subtype="html")
    assert sentences(saved(tmp_path, bytes(message))) == [BODY]


def test_a_body_in_parts_around_a_picture(tmp_path):
    message = mail("Bo left.")
    message.add_attachment(b"x", maintype="image", subtype="png", disposition="inline")
    message.add_attachment("<p>Al ran.", subtype="html", disposition="inline")
    assert sentences(saved(tmp_path, bytes(message))) == ["Bo left.", "Al ran."]


def test_flowed_lines(tmp_path):
    message = mail("Bo sol \nd the  \nferry.", params={"format": "flowed", "delsp": "yes"})
    assert sentences(saved(tmp_path, bytes(message))) == ["Bo sold the ferry."]


@pytest.mark.parametrize("pack", [bytes, lzma.compress])
def test_a_mailbox(tmp_path, pack):
    bodies = ["Bo left.\n\nFrom then on, Al rowed.\n", "", "Hens sleep.\n"]
    box = mailbox.mbox(tmp_path / "box")
    for at, body in enumerate(bodies):
        box.add(mail(body, key=at < 2 and f"<{at}@example.org>"))
    box.close()
    path = saved(tmp_path, pack((tmp_path / "box").read_bytes()))
    found = [(one.key, one.text.strip()) for one in ncsdp.read_many([path])]
    assert found == [("<0@example.org>", bodies[0].strip()), ("3", "Hens sleep.")]


def test_a_line_of_a_body_starts_no_message(tmp_path):
    body = "From noon until 14:30 we rowed.\nAl left."
    content = b"From a@example.org Mon Mar  3 10:00:00 2025\n" + bytes(mail(body))
    assert sentences(saved(tmp_path, content)) == body.split("\n")


@pytest.mark.parametrize(
    "text",
    [
        "From noon until 14:30 we rowed.\nAl left.\n",
        "Date: Monday\nSubject: hens\n\nBo left.\n",
        "From: Bo\nTo: Al\nDate: May\nMessage: We left.\n",
        "Received: May\nDate: June\nAbstract: We left.\n",
    ],
)
def test_prose_is_no_mail(tmp_path, text):
    assert read_graphs(saved(tmp_path, text)).format == "text"


def test_large_attachments_are_not_held(cli, monkeypatch):
    monkeypatch.setattr(mailboxes, "KEPT_BYTES", 2000)
    message = mail("Bo left.")
    message.add_attachment(bytes(9000), maintype="image", subtype="png")
    result = cli("convert", "-", "--to", "lines", stdin=bytes(message))
    assert (result.out, "cut off" in result.err) == ("Bo left.\n", False)
    assert "must be under" in cli("stats", "-", stdin=bytes(mail("Hi.\n" * 900)), fails=True).err


def test_a_cut_or_locked_mail_says_so(cli, tmp_path):
    message = mail("Bo left.")
    message.add_alternative("<p>Bo left.</p>", subtype="html")
    assert "cut off" in cli("stats", "-", stdin=bytes(message)[:-60]).err
    secret = mail(b"x", maintype="application", subtype="pkcs7-mime")
    with pytest.raises(InputError, match="encrypted"):
        sentences(saved(tmp_path, bytes(secret)))


def test_mail_as_servers_and_editors_change_it(tmp_path):
    content = bytes(mail(BODY, cte="quoted-printable"))
    padded = content.replace(b"=\n", b"=  \n").replace(b"printable\n", b"printable \n")
    apple = b"%d   \n%b<?xml version='1.0'?><plist/>" % (len(content), content)
    for changed in padded, apple:
        assert sentences(saved(tmp_path, changed)) == [BODY]
    with pytest.raises(InputError, match="UTF-16"):
        sentences(saved(tmp_path, content.decode().encode("utf-16")))


ENVELOPE = b"From a@example.org Mon Mar  3 10:00:00 2025\n"


@pytest.mark.parametrize(
    "line", ["From last Tue 8:15 we rowed.", "From ", "From Bo Mon Mar 3 10:00 we heard it."]
)
def test_a_label_after_from_starts_no_message(tmp_path, line):
    box = (ENVELOPE + bytes(mail(f"Hi.\n\n{line}\nNote: Al left.\n\nDate: May\n")) + b"\n") * 2
    texts = [one.text for one in ncsdp.read_many([saved(tmp_path, box)])]
    assert [f"{line}\nNote: Al left." in text for text in texts] == [True, True]


@pytest.mark.parametrize(
    "envelope",
    [
        "From bo at example.org  Mon Mar  3 10:00:00 2025",
        'From "bo ek"@example.org Mon Mar 03 10:00:00 +0100 2025',
        "From MAILER-DAEMON Mon, 3 Mar 2025 10:00",
        "From - ",
        "From ",
    ],
)
def test_envelopes(tmp_path, envelope):
    box = b"".join(f"{envelope}\n".encode() + bytes(mail(text)) for text in ("Al ran.", "Bo sat."))
    assert sentences(saved(tmp_path, box)) == ["Al ran.", "Bo sat."]


def test_text_after_a_large_picture(tmp_path, monkeypatch):
    monkeypatch.setattr(mailboxes, "KEPT_BYTES", 2000)
    message = mail("Bo left.")
    message.add_attachment(bytes(9000), maintype="image", subtype="png", disposition="inline")
    message.add_attachment("Hens sleep.\n" * 900, filename="a.txt")
    message.add_attachment("Al ran.", disposition="inline", filename="b.txt")
    assert sentences(saved(tmp_path, bytes(message))) == ["Bo left.", "Al ran."]


def test_one_bad_message_does_not_end_a_mailbox(cli, monkeypatch):
    monkeypatch.setattr(mailboxes, "KEPT_BYTES", 2000)
    box = b"".join(ENVELOPE + bytes(mail(text)) for text in ("Hi.\n" * 900, "Al ran."))
    result = cli("convert", "-", "--to", "lines", stdin=box)
    assert (result.out, "line 1: a message's body" in result.err) == ("Al ran.\n", True)


@pytest.mark.parametrize(
    "name", ["filename*=a; filename*0=b", "filename*=idna''%ff", "filename*=a\0b''c", "filename*"]
)
def test_a_malformed_file_name_does_no_harm(tmp_path, name):
    message = mail("Bo left.")
    message.add_attachment(b"x", maintype="image", subtype="png", disposition="inline")
    content = bytes(message).replace(b"inline", f"inline; {name}".encode())
    assert sentences(saved(tmp_path, content)) == ["Bo left."]


@pytest.mark.parametrize(
    ("label", "codec", "text"),
    [
        ("latin5", "cp1254", "Işık’s"),
        ("tis-620", "cp874", "ก…"),
        ("x-sjis", "cp932", "①"),
        ("gb_2312-80", "gb18030", "镕"),
        ("euc-kr", "cp949", "쌰"),
        ("x-mac-roman", "mac-roman", "Zoë"),
        ("iso-2022-kr", "iso2022_kr", "한"),
    ],
)
def test_labels_mean_what_they_do_in_a_browser(tmp_path, label, codec, text):
    head = f"MIME-Version: 1.0\nFrom: a@example.org\nContent-Type: text/plain; charset={label}\n\n"
    assert sentences(saved(tmp_path, head.encode() + text.encode(codec))) == [text]


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl is not installed")
@pytest.mark.parametrize("flags", [[], ["-stream"]], ids=["DER", "BER"])
def test_signed_mail_is_read(tmp_path, flags):
    def openssl(*arguments, given=b""):
        command = ["openssl", *arguments]
        return subprocess.run(command, input=given, cwd=tmp_path, capture_output=True, check=True)

    key = "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", "key"
    openssl("req", "-x509", *key, "-out", "certificate", "-subj", "/CN=a")
    signer = "-signer", "certificate", "-inkey", "key", "-from", "a@example.org"
    body = bytes(mail("Bo left.\n\n" * 900))
    signed = openssl("smime", "-sign", "-nodetach", *signer, *flags, given=body).stdout
    assert sentences(saved(tmp_path, signed)) == ["Bo left."] * 900
