"""The types of the configuration. The values, with their meanings, are in conf/."""

import dataclasses
import json
from contextlib import suppress
from dataclasses import Field, dataclass, field, fields, make_dataclass
from pathlib import Path
from typing import Any, get_type_hints

from hydra.core.config_store import ConfigStore
from omegaconf import MISSING, DictConfig, OmegaConf

from qtorch.engine import Stop
from qtorch.solvers import Solver, is_built_in, registry
from qtorch.solvers.published import published_defaults

_SCALARS = (bool, int, float, str)


@dataclass
class GraphConfig:
    name: str = MISSING
    source: str = MISSING
    format: str | None = None
    columns: list[Any] | None = None  # names or numbers; OmegaConf has no unions in lists
    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    index: int | None = None
    sheet: str | None = None
    member: str | None = None
    comments: str | None = None
    list_separator: str | None = None

    @property
    def reading(self) -> dict[str, object]:
        """The keywords of `load_graph`."""
        return {key: value for key, value in vars(self).items() if key not in ("name", "source")}


@dataclass
class StopConfig:
    seconds: float | None = Stop.seconds
    generations: int | None = None
    stagnation: int | None = None
    target: Any = Stop.target  # a number or a word, which `Stop` checks


@dataclass
class LogConfig:
    tensorboard: bool = MISSING
    every: int | None = MISSING
    checkpoint: float | None = MISSING


@dataclass
class IslandsConfig:
    every: int | None = None
    timeout: float = 60


@dataclass
class Question:
    """What is asked, which `verify` needs too. A run older than an option had its default."""

    graph: GraphConfig = field(default_factory=GraphConfig)
    k: int | None = None
    complement: bool = False
    weighted: bool = False
    precolored: str | None = None
    allowed: str | None = None
    warm_start: str | None = None
    balance: bool = False
    edges: bool = False
    distance: int = 1
    minimize: str = "colors"
    palette: Any = None  # a file, or a list
    capacity: Any = None  # a number, or a list of them
    edge_weights: str | None = None
    loads: str | None = None


@dataclass
class Options(Question):
    """What Hydra's configuration and a job's `Settings` have in common."""

    picture: bool = MISSING
    resume: str | None = MISSING
    plugins: list[str] = field(default_factory=list)
    seed: int = MISSING
    threads: int | None = MISSING
    device: str = MISSING
    backend: str = MISSING
    stop: StopConfig = field(default_factory=StopConfig)
    log: LogConfig = field(default_factory=LogConfig)
    islands: IslandsConfig = field(default_factory=IslandsConfig)


@dataclass
class Config(Options):
    preset: dict[str, Any] = field(default_factory=dict)  # an experiment's own variables
    solver: Any = MISSING  # each has a schema of its own


SECTIONS = {"graph": GraphConfig, "stop": StopConfig, "log": LogConfig, "islands": IslandsConfig}


def config_folder() -> Path:
    """conf/ lies inside an installed package, and beside the package in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "conf" if (package / "conf").is_dir() else package.parent / "conf"


def register_schemas() -> None:
    """A built-in solver's values are in its YAML file; for any other, the schema is that file."""
    OmegaConf.register_new_resolver("form", _by_form, replace=True)
    store = ConfigStore.instance()
    store.store("config", Config, group="schema")
    store.repo.pop("solver", None)
    for name, solver in registry().items():
        store.store(name, schema := _solver_schema(name, solver), group="schema")
        if not is_built_in(solver):
            store.store(name, schema, group="solver")


def _by_form(default: object, published: object, *, _parent_: DictConfig) -> object:
    """`${form:DEFAULT,PUBLISHED}` in a solver's file. A value that the user gives replaces both."""
    return published if _parent_.get("as_published") else default


def option_names() -> list[str]:
    """Every key that some run accepts."""
    names = ["experiment", "launcher", *(each.name for each in fields(Config))]
    sections = [*SECTIONS.items(), *(("solver", each.Parameters) for each in registry().values())]
    return names + [f"{name}.{each.name}" for name, kind in sections for each in fields(kind)]


def default_of(parameter: Field) -> object:
    if parameter.default_factory is not dataclasses.MISSING:
        return parameter.default_factory()
    return MISSING if parameter.default is dataclasses.MISSING else parameter.default


def _solver_schema(name: str, solver: type[Solver]) -> type:
    """Hydra cannot override the fields of a frozen dataclass, so it gets a plain copy.

    A parameter that no command line could spell, such as a function, keeps its default.
    """
    hints = {each.name: each.type for each in fields(solver.Parameters)}
    with suppress(NameError):
        hints |= get_type_hints(solver.Parameters)
    if solver.population_for(1) is not None:
        hints["population"] = int | str
    copies: list[tuple[str, object, object]] = [("name", str, name)]
    published = published_defaults(solver.Parameters)
    for each in fields(solver.Parameters):
        if each.init and each.name != "name" and _is_plain(default := default_of(each)):
            value = default
            if each.name in published:
                value = f"${{form:{json.dumps(default)},{json.dumps(published[each.name])}}}"
            maker = field(default_factory=lambda value=value: value)  # type: ignore[misc]
            copies.append((each.name, _hydra_type(hints[each.name], default), maker))
    return make_dataclass(solver.Parameters.__name__, copies)


def _hydra_type(hint: object, default: object) -> object:
    """Hydra checks the simple types, and the solver any other."""
    for kind in _SCALARS:
        fits = default in (None, MISSING) or type(default) in (kind, int if kind is float else kind)
        if fits and hint in (kind, kind | None):
            return kind | None if default is None else hint
    return Any


def _is_plain(value: object) -> bool:
    if isinstance(value, dict):
        return all(type(key) is str and _is_plain(each) for key, each in value.items())
    if isinstance(value, list | tuple):
        return all(map(_is_plain, value))
    return value is None or type(value) in _SCALARS
