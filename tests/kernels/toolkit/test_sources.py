import shutil

import pytest

from qtorch.kernels.toolkit import sources
from tests.imports import MODULES, ROOT, imports_of

COMPILED = [name for name in MODULES if "qtorch.kernels.toolkit.jit" in imports_of(name)]


def test_no_import_escapes_the_pattern():
    for module in (name for name in MODULES if name.startswith("qtorch.kernels")):
        parsed = {MODULES[name] for name in imports_of(module) if name.startswith("qtorch.kernels")}
        assert parsed <= sources.imported_files(MODULES[module]), module


def test_kernels_take_nothing_from_where_no_change_is_noticed():
    """The graph's class serves only the Python functions that call a kernel."""
    assert all(name.startswith("qtorch.kernels") for name in COMPILED)
    imported = set().union(*map(imports_of, COMPILED))
    assert {name for name in imported if not name.startswith("qtorch.kernels")} <= {"qtorch.graphs"}


@pytest.mark.parametrize(
    ("changed", "is_stale"),
    [
        ("coloring/conflict_table.py", True),  # imported as a module
        ("toolkit/splitmix.py", True),  # constants, by way of draws.py
        ("toolkit/jit.py", True),
        ("clique/clash_table.py", False),
    ],
)
def test_a_kernel_is_cached_anew_when_a_source_of_it_changes(
    tmp_path, monkeypatch, request, changed, is_stale
):
    def forget():
        for each in vars(sources).values():
            getattr(each, "cache_clear", lambda: None)()

    kernels, digests = tmp_path / "qtorch/kernels", set()
    shutil.copytree(ROOT / "qtorch/kernels", kernels, ignore=shutil.ignore_patterns("*.pyc"))
    monkeypatch.setattr(sources, "_ROOT", tmp_path)
    request.addfinalizer(forget)
    for ending in ("", "LIMIT = 1\n"):
        forget()
        (kernels / changed).write_text((kernels / changed).read_text() + ending)
        digests.add(sources.digest_of_sources(kernels / "numba_backend/tabu.py"))
    assert len(digests) == 1 + is_stale
