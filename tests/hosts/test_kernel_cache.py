import errno
import os
import sys
from pathlib import Path

import numba
import pytest
from numba.core.codegen import JITCPUCodegen

from qtorch import Observer
from qtorch.engine import guest
from qtorch.kernels.toolkit import jit
from qtorch.kernels.toolkit.disk_cache import DiskCache
from tests.hosts.programs import passes
from tests.support import Shuffles, graph_of, run


def doubled(number):
    return 2 * number


def compilations(*arguments):
    """Those of a process that is new to the kernel."""
    compiled = jit.kernel(doubled)
    assert [compiled(each) for each in arguments] == [2 * each for each in arguments]
    return compiled.stats.cache_misses.total()


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "_CACHE", tmp_path)
    monkeypatch.setattr(DiskCache, "_has_warned", False)
    return tmp_path


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
def test_eight_processes_fill_one_cache_and_a_ninth_compiles_nothing(tmp_path):
    assert passes("shares_an_empty_cache", QTORCH_CACHE=str(tmp_path), NUMBA_CACHE_DIR="")
    assert [file.suffix for file in tmp_path.glob("kernels/*/*")] == [".kernel"] * 8


def test_each_cpu_has_files_of_its_own(cache, monkeypatch):
    assert compilations(1) == 1
    with monkeypatch.context() as other:
        other.setattr(JITCPUCodegen, "magic_tuple", lambda _: ("another", "cpu", "+features"))
        assert [compilations(1), compilations(1)] == [1, 0]
    assert compilations(1) == 0


def test_a_damaged_file_is_compiled_anew(cache):
    compilations(1)
    (file,) = cache.glob("*/*")
    file.write_bytes(file.read_bytes()[:-100])
    assert [compilations(1), compilations(1)] == [1, 0]


def test_a_full_disk_costs_one_warning_and_leaves_no_file(cache, monkeypatch):
    def run_out_of_room(file, _):
        file.touch()
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(Path, "write_bytes", run_out_of_room)
    with pytest.warns(RuntimeWarning, match="No space left.*QTORCH_CACHE") as warned:
        assert compilations(1, 1.5) == 2
    assert (len(warned), list(cache.glob("*/*"))) == (1, [])


def test_a_folder_that_cannot_be_made_costs_a_warning(cache, monkeypatch):
    (cache / "file").touch()
    monkeypatch.setattr(jit, "_CACHE", cache / "file")
    with pytest.warns(RuntimeWarning, match="cannot keep compiled kernels"):
        assert compilations(1) == 1


def test_a_first_call_says_once_that_it_compiles_unless_an_observer_does(caplog):
    class Compiles(Shuffles):
        def step(self):
            numba.njit(doubled)(1)

    class Tells(Observer):
        def on_compile(self):
            self.has_heard = True

    caplog.handler.setLevel("WARNING")  # an earlier run may have left the logger at INFO
    guest._say_once_that_it_compiles.cache_clear()
    cycle = graph_of(5, (0, 1), (1, 2), (2, 3), (3, 4), (4, 0))
    run(cycle, Compiles, 1, observers=[observer := Tells()])
    assert (observer.has_heard, caplog.messages) == (True, [])
    run(cycle, Compiles, 2, observers=[Observer()])
    assert [(each.levelname, "compiling" in each.message) for each in caplog.records] == [
        ("WARNING", True)
    ]
