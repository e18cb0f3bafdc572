import os
import re
import sys
from types import SimpleNamespace

import pytest
from helpers import ROOT, run_python

from ncsdp.parser import telemetry

RUNTIME, HUB = "ORT_DISABLE_TELEMETRY", "HF_HUB_DISABLE_TELEMETRY"
# A runtime that could send anything is never loaded: the process ends first.
GUARDED = f"""
import os, sys

class Guard:
    def find_spec(self, name, *_):
        if name == "onnxruntime" and os.environ.get("{RUNTIME}") != "1":
            os._exit(3)

sys.meta_path.insert(0, Guard())
from ncsdp.scripts.main import main
sys.exit(main(["parse"]) or "onnxruntime" not in sys.modules)
"""


def test_parsing_leaves_no_file_behind(tmp_path):
    folders = "HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "TMPDIR"
    variables = {name: value for name, value in os.environ.items() if name != RUNTIME}
    variables |= dict.fromkeys(folders, str(tmp_path))
    assert b"ARG1" in run_python(GUARDED, env=variables, cwd=tmp_path, input=b"Hens sleep.")
    assert not list(tmp_path.rglob("*"))


@pytest.mark.parametrize("setting", [None, "0"])
def test_where_a_host_program_imported_them_first(monkeypatch, setting):
    calls, constants = [], SimpleNamespace(**{HUB: False})
    runtime = SimpleNamespace(disable_telemetry_events=lambda: calls.append("off"))
    monkeypatch.setitem(sys.modules, "onnxruntime", runtime)
    monkeypatch.setitem(sys.modules, "huggingface_hub.constants", constants)
    variables = {RUNTIME: setting, HUB: setting} if setting else {}
    monkeypatch.setattr(telemetry, "os", SimpleNamespace(environ=variables))
    assert telemetry.import_runtime() is runtime
    telemetry.silence_hub()
    assert variables == dict.fromkeys([RUNTIME, HUB], setting or "1")
    assert (calls, getattr(constants, HUB)) == (([], False) if setting else (["off"], True))


def test_the_libraries_have_these_switches():
    assert callable(telemetry.import_runtime().disable_telemetry_events)
    assert hasattr(pytest.importorskip("huggingface_hub.constants"), HUB)


def test_nothing_imports_them_another_way():
    folders = "api", "configs", "data", "decoding", "events", "parser", "scripts"
    importers = set()
    for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        source = path.read_text(encoding="utf-8")
        if re.search(r"^ *(import|from) onnxruntime", source, re.MULTILINE):
            importers.add(path.name)
        hub = r"^ *(import|from) (transformers|huggingface_hub)"
        if first := re.search(hub, source, re.MULTILINE):
            assert "silence_hub()" in source[: first.start()], path
    assert importers == {"telemetry.py"}
