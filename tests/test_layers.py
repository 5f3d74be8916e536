"""Imports point one way: down the table in docs/development.md."""

import re

import pytest

from tests.imports import MODULES, ROOT, imports_of

LAYERS = [
    "__main__",
    "cli",
    "columns",
    "api",
    "analysis",
    "reporting",
    "engine",
    "solvers",
    "solvers.hybrid.coloring solvers.hybrid.clique solvers.hybrid.palette",
    "solvers.hybrid",
    "solvers.base",
    "solvers.attributes solvers.published",
    "proofs",
    "member qbits state",
    "problems",
    "kernels",
    "kernels.triton_backend",
    "kernels.random_stream",
    "kernels.backend",
    "kernels.via_host",
    "kernels.numba_backend kernels.torch_backend",
    "kernels.coloring kernels.clique kernels.palette",
    "kernels.toolkit kernels.device_graph",
    "graphs",
    "checks",
    "cache errors printing version",
]
DEPTHS = {f"qtorch.{name}": depth for depth, names in enumerate(LAYERS) for name in names.split()}


def part_of(module):
    """The longest name above that the module lies under. The package itself is on top of all."""
    while module not in DEPTHS and "." in module:
        module = module.rpartition(".")[0]
    return module


def points_down(module, imported):
    """Parts that share a line stand side by side, and know nothing of each other."""
    own, other = part_of(module), part_of(imported)
    return own == other or DEPTHS.get(own, -1) < DEPTHS.get(other, -1)


def test_every_module_has_a_layer():
    assert [module for module in MODULES if part_of(module) not in DEPTHS] == ["qtorch"]


def test_imports_point_down():
    pairs = [(module, imported) for module in MODULES for imported in sorted(imports_of(module))]
    assert [pair for pair in pairs if not points_down(*pair)] == []


@pytest.mark.parametrize(
    ("module", "imported"),
    [
        ("qtorch.problems.bounds", "qtorch.proofs.clique_bound"),
        ("qtorch.solvers.hybrid.portfolio", "qtorch.solvers.hybrid_gcp"),
        ("qtorch.kernels.clique.swap_search", "qtorch.kernels.coloring.dsatur"),
        ("qtorch.engine.loop", "qtorch"),
    ],
)
def test_an_import_that_does_not_is_caught(module, imported):
    assert not points_down(module, imported)


def test_the_docs_list_the_layers_in_this_order():
    page = (ROOT / "docs/development.md").read_text()
    cells = re.findall(r"^\| (`.*?) \|", page.split("## Layout")[1].split("\n## ")[0], re.M)
    paths = [path for cell in cells for path in re.findall(r"`(.*?)(?:/|\.py)`", cell)]
    depths = [DEPTHS["qtorch." + path.replace("/", ".")] for path in paths]
    assert len(depths) > 10 and depths == sorted(depths)
