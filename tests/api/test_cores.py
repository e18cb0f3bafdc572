"""The files are laid out as the kernel's documentation of control groups gives them."""

import os
import sys
from types import SimpleNamespace

import pytest

from ncsdp import cores

VERSION_1 = "4:memory:/\n3:cpu,cpuacct:/docker/ab12\n2:cpuset:/\n0::/"
QUOTA, PERIOD = "cpu,cpuacct/cpu.cfs_quota_us", "cpu,cpuacct/cpu.cfs_period_us"


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/", {"cpu.max": "5000 100000"}, 1),
        ("0::/", {"cpu.max": "max 100000"}, 64),
        ("0::/a/b", {"a/cpu.max": "300000 100000", "a/b/cpu.max": "800000 100000"}, 3),
        ("0::/a", {"b/cpu.max": "100000 100000"}, 64),
        (VERSION_1, {QUOTA: "200000", PERIOD: "50000"}, 4),
        (VERSION_1, {QUOTA: "-1", PERIOD: "100000"}, 64),
        (None, {}, 64),
    ],
)
def test_a_quota_limits_the_default_threads(tmp_path, monkeypatch, membership, files, expected):
    for name, content in (files | ({"own": membership} if membership else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content + "\n")
    monkeypatch.setattr(cores, "_MEMBERSHIP", tmp_path / "own")
    monkeypatch.setattr(cores, "_GROUPS", tmp_path)
    monkeypatch.setattr(cores, "_quota", cores._quota.__wrapped__)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.delenv("OMP_NUM_THREADS")
    monkeypatch.delitem(sys.modules, "torch", raising=False)
    assert cores.available_cores() == cores.default_threads() == expected
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    assert cores.default_threads() == min(2, expected)
    monkeypatch.setitem(sys.modules, "torch", SimpleNamespace(get_num_threads=lambda: 32))
    assert cores.default_threads() == min(32, expected)
