"""The `graph` config group, which is filled from the catalog and the command line.

Hydra's grammar gives a meaning to many characters that paths have, so a file enters the group under
a safe name before Hydra parses the arguments.
"""

import os
import re
from fnmatch import fnmatchcase

from hydra.core.config_store import ConfigStore
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Glob
from hydra.errors import HydraException

from qtorch.cli.quoting import literal
from qtorch.errors import InputError
from qtorch.graphs.catalog import catalog
from qtorch.graphs.load import existing_file, is_graph_name

LONGEST_NAME = 60


class GraphGroup:
    def __init__(self) -> None:
        self._sources: dict[str, str] = {}
        for name in catalog():
            self._register(name, name)

    def accept(self, value: str) -> str:
        """Registers the graphs in `graph=value`, and returns the value that Hydra should see."""
        return ",".join(self._add(text) for text in _choices(value))

    def _add(self, text: str) -> str:
        if is_graph_name(text):
            return self._register(text, text)
        path = existing_file(text).absolute()
        stem = "file_" + re.sub(r"[^A-Za-z0-9_.-]+", "_", path.stem)[:LONGEST_NAME]
        name, copies = stem.replace(".yaml", ""), 1
        while self._sources.get(name, str(path)) != str(path):
            copies += 1
            name = f"{stem}_{copies}"
        return self._register(name, str(path))

    def _register(self, name: str, source: str) -> str:
        self._sources[name] = source
        ConfigStore.instance().store(name, {"name": name, "source": literal(source)}, group="graph")
        return name


def _choices(value: str) -> list[str]:
    if os.path.exists(os.path.expanduser(value)):  # noqa: PTH110, PTH111
        return [value]
    try:
        override = OverridesParser.create().parse_override(f"graph={value}")
    except HydraException:
        return value.split(",")
    if isinstance(glob := override.value(), Glob):
        if names := [name for name in catalog() if _matches(name, glob)]:
            return names
        raise InputError(f"graph={value} matches no catalog name; see docs/graphs.md for them")
    if not re.search(r"^choice\(|['\"]", value):
        return value.split(",")
    items = override.sweep_iterator() if override.is_sweep_override() else [override.value()]
    return [str(getattr(item, "text", item)) for item in items]


def _matches(name: str, glob: Glob) -> bool:
    def any_of(patterns: list[str]) -> bool:
        return any(fnmatchcase(name, pattern) for pattern in patterns)

    return any_of(glob.include) and not any_of(glob.exclude)
