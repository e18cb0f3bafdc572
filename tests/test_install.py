"""The lists of requirements and the version, which stand in several files, must agree."""

import re
import tomllib

from helpers import ROOT

import ncsdp


def requirements(name):
    return [line for line in (ROOT / name).read_text().splitlines() if not line.startswith("#")]


def test_the_short_install_lacks_only_what_makes_models():
    full = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    needed = [entry for entry in full if not re.match(r"(torch|onnx)\W", entry)]
    assert sorted(requirements("requirements-parse.txt")) == sorted(needed)


def test_the_advised_torch_is_the_tested_one():
    """Or else the tests' own install would replace the CPU build with the CUDA one."""
    (advised,) = set(re.findall(r"torch==\S+", (ROOT / "README.md").read_text(encoding="utf-8")))
    assert advised in requirements("constraints.txt")


def test_the_citation_and_the_docs_name_this_version():
    assert f"ncsdp-{ncsdp.__version__}-py3" in (ROOT / "docs" / "install.md").read_text("utf-8")
    assert f"\nversion: {ncsdp.__version__}\n" in (ROOT / "CITATION.cff").read_text()
