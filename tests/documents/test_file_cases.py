"""The shared files that are easily misread, through the command."""

import base64
import json
import random
import unicodedata

from ncsdp.scripts.main import main


def plain(text):
    return unicodedata.normalize("NFC", " ".join(text.split())).replace("\u00b5", "\u03bc")


def passes(case, graphs):
    texts = [plain(graph["text"]) for graph in graphs]
    return (
        all(any(plain(wanted) in text for text in texts) for wanted in case["has"])
        and not any(plain(unwanted) in text for unwanted in case["lacks"] for text in texts)
        and case.get("documents") in (None, len({graph.get("document") for graph in graphs}))
    )


def test_the_cases(shared, tmp_path, capfd):
    failed, folder = [], shared / "file-cases"
    for case in json.loads((folder / "cases.json").read_text()):
        photo = base64.encodebytes(random.Random(0).randbytes(case.get("photo_bytes", 0)))
        path = tmp_path / case["file"]
        path.write_bytes((folder / case["file"]).read_bytes().replace(b"@PHOTO@", photo))
        status = main(["parse", str(path), "--to", "jsonl", *case.get("options", ())])
        out, err = capfd.readouterr()
        is_told = case.get("or_message", "\0") in err.replace(str(path), "") and status in (0, 1)
        if not is_told and (status or not passes(case, list(map(json.loads, out.splitlines())))):
            failed.append(case["file"])
    assert not failed
