"""Programs that call ncsdp from threads, fork, or stop early. Each runs under a timeout."""

import os
import subprocess
import sys

import pytest

OPENING = """
import os, sys, threading, time
import ncsdp
TEXT = "Ida Berg sold the old boat to Tor in 1990. She left early. " * 100
"""


def run(tmp_path, program, *arguments):
    (script := tmp_path / "script.py").write_text(OPENING + program)
    done = subprocess.run([sys.executable, script, *arguments], capture_output=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, b"")
    return done.stdout.decode().split()


def test_a_program_ends_with_the_iterator_still_open(tmp_path):
    program = """
documents = ncsdp.read_many(["Ida left."] * 3, workers=2)
for document in documents:
    break
print(document.key)
"""
    assert run(tmp_path, program) == ["0"]


def test_two_threads_start_workers_and_the_script_stays(tmp_path):
    program = """
print("once", flush=True)
script, counts, seen = sys.modules["__main__"], [], set()
def work():
    counts.append(len(list(ncsdp.read_many(["Ida left."] * 3, workers=2))))
threads = [threading.Thread(target=work) for _ in range(2)]
for thread in threads:
    thread.start()
while any(thread.is_alive() for thread in threads):
    seen.add(sys.modules["__main__"])
    time.sleep(0.0001)
print(*counts, seen == {script})
"""
    assert run(tmp_path, program) == ["once", "3", "3", "True"]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
def test_a_fork_while_another_thread_parses(tmp_path):
    """The first forks come while that thread is still importing and loading."""
    program = """
import faulthandler, warnings
warnings.simplefilter("ignore", DeprecationWarning)
stop = threading.Event()
def work():
    while not stop.is_set():
        ncsdp.read(TEXT).events
threading.Thread(target=work).start()
children = []
for _ in range(12):
    time.sleep(0.06)
    if not (child := os.fork()):
        faulthandler.dump_traceback_later(90, exit=True)
        os._exit(len(ncsdp.read("Tor left.").events) - 1)
    children.append(child)
stop.set()
print(*{os.waitpid(child, 0)[1] for child in children})
"""
    assert run(tmp_path, program) == ["0"]
