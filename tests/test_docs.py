"""The examples in the README and the docs must run, and print what they claim."""

import doctest
import re
import shlex

import pytest
from helpers import ROOT

from ncsdp.data.outputs import TextOutput

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
CONFIDENCE = re.compile(r", ([01]\.\d\d)\)")


def run_line(line, cli):
    piped = ""
    for program, *arguments in map(shlex.split, line.split(" | ")):
        assert program in ("echo", "ncsdp")
        piped = arguments[0] if program == "echo" else cli(*arguments, stdin=piped.encode()).out
    return piped


def assert_shown(printed, shown):
    """Confidences may differ a little, as they do between processors."""
    ours, theirs = (CONFIDENCE.split(text.rstrip()) for text in (printed, shown))
    assert ours[::2] == theirs[::2]
    assert list(map(float, ours[1::2])) == pytest.approx(list(map(float, theirs[1::2])), abs=0.03)


def run_examples(text, page, cli, monkeypatch):
    names = {}
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if language == "python":
            exec(code, names)
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner().run(example, clear_globs=False).failed
            names = example.globs
        elif language == "json":
            assert cli("stats", "-", stdin=code.encode()).out.split()[:2] == ["sentences", "1"]
        elif language == "sh":
            for line in code.splitlines():
                run_line(line, cli)
        elif language == "console":
            for line, *shown in (part.splitlines() for part in f"\n{code}".split("\n$ ")[1:]):
                with monkeypatch.context() as patch:
                    patch.setattr(TextOutput, "is_terminal", True)
                    assert_shown(run_line(line, cli), "\n".join(shown))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_and_links(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    # Readers jump to one recipe, so each must run after the opening alone.
    opening, *recipes = text.split("\n## ") if page.name == "recipes.md" else (text, "")
    for recipe in recipes:
        run_examples(f"{opening}\n{recipe}", page, cli, monkeypatch)
    for target, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", text):
        linked = (page.parent / target).read_text(encoding="utf-8")
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in linked.lower().replace(
            "-", " "
        ), anchor
