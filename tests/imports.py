"""What each module of the package imports, read from its source."""

import ast
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

ROOT = Path(__file__).parents[1]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted(ROOT.glob("qtorch/**/*.py"))
}


@cache
def imports_of(module):
    """The package's own modules, those that a function or a type checker imports included."""
    path, named = MODULES[module], set()
    package = ".".join(path.parent.relative_to(ROOT).parts)
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            named |= {each.name for each in node.names}
        elif isinstance(node, ast.ImportFrom):
            home = resolve_name("." * node.level + (node.module or ""), package)
            for each in node.names:
                named.add(inner if (inner := f"{home}.{each.name}") in MODULES else home)
    return named & set(MODULES)
