import ast
import tomllib

import pytest
from helpers import ROOT

ALLOWED = {
    "decoding": set(),
    "configs": set(),
    "data": {"decoding"},
    "parser": {"decoding", "configs", "data", "torch"},
    "scripts": {"decoding", "configs", "data", "parser", "torch"},
}


def imported_names(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            module = getattr(node, "module", None)
            yield from (f"{module}.{a.name}" if module else a.name for a in node.names)


@pytest.mark.parametrize("package", ALLOWED)
def test_import_directions(package):
    for path in (ROOT / package).rglob("*.py"):
        used = {name.removeprefix("ncsdp.").split(".")[0] for name in imported_names(path)}
        bindings = {"torch"} if path == ROOT / "decoding" / "distribution.py" else set()
        assert used & {*ALLOWED, "torch"} <= ALLOWED[package] | bindings | {package}, path


def test_every_package_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = [path.parent for name in ALLOWED for path in (ROOT / name).rglob("__init__.py")]
    assert set(listed) - {"ncsdp"} == {
        ".".join(("ncsdp", *f.relative_to(ROOT).parts)) for f in folders
    }
