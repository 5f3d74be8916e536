"""Names for the rows of a report, which show just what tells one from another."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from functools import cache
from pathlib import PurePath
from typing import TypeVar

from qtorch.analysis.saved_runs import PLACEMENT, SavedRun, canonical
from qtorch.errors import InputError
from qtorch.solvers import registry

FORM = "solver.as_published"
# Options that have a part of the label to themselves, or no bearing on what is asked.
_NAMED_ELSEWHERE = ("solver", "graph", "seed", "picture", "plugins", *PLACEMENT)
_OTHER_SECTIONS = ("solver.", "stop.", "log.", "islands.")

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def differing(settings: Sequence[Mapping[str, object]]) -> list[str]:
    keys = dict.fromkeys(key for each in settings for key in each)
    return [key for key in keys if len({canonical(each.get(key)) for each in settings}) > 1]


def as_typed(key: str, value: object) -> str:
    return f"{key.removeprefix('solver.')}={value if isinstance(value, str) else canonical(value)}"


def changed_parameters(run: SavedRun) -> list[str]:
    """Those that are not at the default of the run's form; all, if the solver is not at hand."""
    defaults = _defaults(run.solver, run.settings.get(FORM) is True)
    keys = (key for key in {**run.settings, **defaults} if key.startswith("solver."))
    return [key for key in keys if canonical(run.settings.get(key)) != defaults.get(key)]


def shown_settings(runs: Sequence[SavedRun]) -> dict[str, list[str]]:
    """For each solver, the keys that its label needs.

    A budget or a device that only follows the graph is not among them, so that a solver keeps one
    name over all graphs. Nor are the threads or the device that one solver takes and not another.
    """
    shared = [
        key
        for rivals in grouped(runs, lambda run: run.instance).values()
        for key in differing([run.settings for run in rivals])
        if not key.startswith("solver.") and key not in PLACEMENT
    ]
    shown = {}
    for solver, own in grouped(runs, lambda run: run.solver).items():
        # One value may be the default of one form and a change to the other.
        changes = [{key: [run.settings.get(key)] for key in changed_parameters(run)} for run in own]
        keys = [FORM] * any(run.settings.get(FORM) for run in own) + differing(changes)
        for alike in grouped(own, _unplaced).values():
            keys += differing([run.settings for run in alike])
        shown[solver] = list(dict.fromkeys([*keys, *shared]))
    return shown


def graph_labels(runs: Sequence[SavedRun]) -> dict[object, str]:
    """For each instance. One graph under several names goes by the catalog's, or by the first."""
    instances = grouped(runs, lambda run: run.instance)
    named = [min(each, key=lambda run: run.best_known is None) for each in instances.values()]
    remarks = {run.instance: _form(run) for run in named}
    for namesakes in grouped(named, lambda run: run.graph).values():
        graphs, sources = ({key(run) for run in namesakes} for key in (_graph, lambda r: r.source))
        for run in namesakes:
            if len(graphs) > 1 and len(sources) > 1:
                remarks[run.instance].append(_own_part(run.source, sources))
            remarks[run.instance] += [run.problem] * any(run.sign != r.sign for r in namesakes)

    def label(run: SavedRun) -> str:
        own = remarks[run.instance]
        words = ", ".join(word for word in own if not any(w.startswith(f"{word}=") for w in own))
        return f"{run.graph} ({words})" if words else run.graph

    for tell_apart in (_by_options, _by_content):
        for alike in grouped(named, label).values():
            for run in alike if len(alike) > 1 else ():
                remarks[run.instance] += tell_apart(run, alike)
    return {run.instance: label(run) for run in named}


def _graph(run: SavedRun) -> str:
    return run.content.get("graph", "")


def _own_part(source: str, sources: Collection[str]) -> str:
    """Without the folders that all `sources` share."""
    for folder in PurePath(source).parents:
        if folder.name and all(PurePath(each).is_relative_to(folder) for each in sources):
            return str(PurePath(source).relative_to(folder))
    return source


def _form(run: SavedRun) -> list[str]:
    variant = [name for name in run.variant if name not in ("minimize", run.cost)]
    variant = ["distance=2" if name == "distance" else name for name in variant]
    asked = {"k": run.k, "minimize": run.cost}
    return variant + [as_typed(key, value) for key, value in asked.items() if value is not None]


def _by_options(run: SavedRun, alike: Sequence[SavedRun]) -> list[str]:
    return [
        as_typed(key, run.options[key])
        for key in differing([each.options for each in alike if each.options])
        if key not in _NAMED_ELSEWHERE and not key.startswith(_OTHER_SECTIONS)
        if run.options.get(key) is not None
    ]


def _by_content(run: SavedRun, alike: Sequence[SavedRun]) -> list[str]:
    """For a file that was changed between two runs, and for objects of a Python program."""
    return [
        f"{key} #{hashlib.sha256(run.content.get(key, '').encode()).hexdigest()[:6]}"
        for key in differing([each.content for each in alike])
    ]


def _unplaced(run: SavedRun) -> tuple[object, ...]:
    rest = {key: value for key, value in run.settings.items() if key not in PLACEMENT}
    return run.instance, canonical(rest)


@cache
def _defaults(solver: str, as_published: bool) -> dict[str, str]:
    with suppress(InputError, KeyError):
        made = registry()[solver].make_parameters({"as_published": True} if as_published else {})
        with suppress(TypeError):  # a default that is no JSON value
            return {f"solver.{name}": canonical(value) for name, value in asdict(made).items()}
    return {}
