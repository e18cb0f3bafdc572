import os
import stat

import pytest
from helpers import graph

from ncsdp.data import InputError, read_graphs, write_graphs
from ncsdp.data.outputs import atomic_bytes, backed_up, remove_half_written

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.fixture
def usual_umask():
    before = os.umask(0o022)
    yield
    os.umask(before)


@pytest.mark.parametrize("name", ["a.sdp", "a.sdp.gz", os.devnull])
@pytest.mark.parametrize("error", [TimeoutError("slow"), FileNotFoundError(2, "gone", "input")])
def test_the_caller_s_error_stays_its_own(tmp_path, name, error):
    def graphs():
        yield graph("a")
        raise error

    with pytest.raises(type(error)) as caught:
        write_graphs(graphs(), tmp_path / name)
    assert caught.value is error
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("count", [1, 5000])
def test_a_full_disk_is_named_whenever_it_shows(count):
    with pytest.raises(InputError, match=r"/dev/full: .*free some space"):
        write_graphs([graph("a b")] * count, "/dev/full")


@posix
@pytest.mark.usefixtures("usual_umask")
def test_copies_of_a_private_file_are_private(tmp_path, monkeypatch):
    with atomic_bytes(path := tmp_path / "a") as stream:
        stream.write(b"old")
    assert mode(path) == 0o644
    path.chmod(0o640)

    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "link", refuse)
    with backed_up(path) as backup, atomic_bytes(path) as stream:
        stream.write(b"new")
        assert list(map(mode, tmp_path.glob(".*.partial"))) == [0o600]
    assert (mode(path), mode(backup), backup.read_bytes()) == (0o640, 0o640, b"old")


@pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="only root can pick any group")
def test_no_other_group_gains_access(tmp_path, monkeypatch):
    (path := tmp_path / "a").touch()
    path.chmod(0o660)
    os.chown(path, -1, 4242)
    write_graphs([graph("a")], path)
    assert (mode(path), path.stat().st_gid) == (0o660, 4242)

    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "chown", refuse)
    write_graphs([graph("a")], path)
    assert mode(path) == 0o600


@pytest.mark.parametrize("stem", ["语" * 83, "a" + "😀" * 62, "x" * 251])
def test_any_name_that_the_system_takes(tmp_path, stem):
    write_graphs([graph("a")], path := tmp_path / f"{stem}.sdp")
    assert next(read_graphs(path)).words == ["a"]
    with pytest.raises(InputError, match="cannot write it"), atomic_bytes(path):
        remove_half_written(tmp_path, path.name)
    assert list(tmp_path.iterdir()) == [path]


def test_a_name_that_is_too_long_is_no_full_disk(tmp_path):
    with pytest.raises(InputError, match="too long; choose another path"):
        write_graphs([graph("a")], tmp_path / ("x" * 300))
