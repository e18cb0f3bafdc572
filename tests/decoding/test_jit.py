import importlib
import logging
import sys

from numba.core import event

from ncsdp.decoding import jit


def test_compiling_is_announced_once_and_a_cached_kernel_never(tmp_path, monkeypatch, caplog):
    kernels = "".join(f"@compiled\ndef {name}(x):\n    return x + 1\n" for name in ("one", "two"))
    (tmp_path / "new_kernels.py").write_text(f"from ncsdp.decoding.jit import compiled\n{kernels}")
    monkeypatch.syspath_prepend(tmp_path)
    caplog.set_level(logging.INFO, "ncsdp")
    listeners = event._registered["numba:compile"]
    (notice,) = (each for each in listeners if isinstance(each, jit._CompilationNotice))
    for expected in ["Compiling the decoder; later runs skip this."], []:
        # Each round stands for a new process.
        monkeypatch.setattr(notice, "told", False)
        caplog.clear()
        module = importlib.import_module("new_kernels")
        assert (module.one(1), module.two(2)) == (2, 3)
        del sys.modules["new_kernels"]
        assert caplog.messages == expected
