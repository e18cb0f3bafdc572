"""A message is a document: its one body, decoded."""

import lzma
import mailbox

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
