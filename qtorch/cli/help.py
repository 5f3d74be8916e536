"""The parts of `--help` that conf/runtime.yaml cannot know: solvers, parameters and presets."""

import inspect
import json
import re
from contextlib import suppress
from dataclasses import fields

from omegaconf import DictConfig, OmegaConf

from qtorch.cli.schema import config_folder
from qtorch.solvers import Solver, is_built_in, registry

# `name: value  # meaning`, in a YAML file or a dataclass.
_COMMENTED = re.compile(r"\s*(\w+):(?:.*?\s#\s*(.*)|.*)")


def register_help() -> None:
    OmegaConf.register_new_resolver("solver_list", _solver_list, replace=True)
    OmegaConf.register_new_resolver("parameter_list", _parameter_list, replace=True)
    OmegaConf.register_new_resolver("experiment_list", _experiment_list, replace=True)


def parameter_notes(solver: type[Solver]) -> dict[str, tuple[str, str]]:
    """For each parameter, in the order of their lines: the comment above its line, and that on it.

    The lines are those of a built-in solver's YAML file, and of any other's dataclass.
    """
    texts = [
        (config_folder() / f"solver/{each.name}.yaml").read_text(encoding="utf-8")
        for each in solver.__mro__
        if issubclass(each, Solver) and is_built_in(each)
    ]
    for each in reversed(solver.Parameters.__mro__) if not is_built_in(solver) else ():
        with suppress(OSError, TypeError):  # a class need not have a source file
            if not each.__module__.startswith("qtorch."):
                texts.append(inspect.getsource(each))
    notes, above = {}, ""
    for line in "\n\n".join(texts).splitlines():
        if match := _COMMENTED.fullmatch(line):
            notes[match[1]] = above.strip(), match[2] or ""
        above = f"{above} {line.strip('# ')}" if line.lstrip().startswith("#") else ""
    own = {each.name: each.metadata.get("help") for each in fields(solver.Parameters)}
    names = [name for name in notes | own if name in own]  # a heading covers the lines below it
    notes |= {name: ("", text) for name, text in own.items() if text}
    return {name: notes.get(name, ("", "")) for name in names}


def _parameter_list(*, _root_: DictConfig) -> str:
    given = _root_.solver
    values = {
        name: "???" if OmegaConf.is_missing(given, name) else _as_typed(given[name])
        for name in map(str, given)
    }
    notes = parameter_notes(registry()[values.pop("name")])
    settings = {name: f"solver.{name}={value}" for name, value in values.items()}
    width, lines = max(map(len, settings.values()), default=0), []
    for name in [name for name in notes | settings if name in settings]:
        heading, meaning = notes.get(name, ("", ""))
        lines += [f"\n  {heading}"] if heading else []
        lines.append(f"  {settings[name]:<{width}}  {meaning}".rstrip())
    return _verbatim("\n".join(lines).lstrip("\n") or "  none")


def _solver_list() -> str:
    width = max(map(len, registry())) + 2
    summaries = {name: (each.__doc__ or "").strip() for name, each in registry().items()}
    lines = (f"  {name:<{width}}{text}".splitlines()[0] for name, text in summaries.items())
    return _verbatim("\n".join(lines))


def _experiment_list() -> str:
    """A preset's second line describes it."""
    return "\n".join(
        f"  {path.stem:<18}{path.read_text(encoding='utf-8').splitlines()[1].removeprefix('# ')}"
        for path in sorted(config_folder().glob("experiment/*.yaml"))
    )


def _as_typed(value: object) -> str:
    plain = OmegaConf.to_container(value) if OmegaConf.is_config(value) else value
    return plain if isinstance(plain, str) else json.dumps(plain, separators=(",", ":"))


def _verbatim(text: str) -> str:
    """Hydra fills in the help's `$NAME`s afterward."""
    return text.replace("$", "$$")
