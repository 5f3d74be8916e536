"""The types of the configuration. The values, with their meanings, are in conf/."""

from dataclasses import dataclass, field, fields, make_dataclass
from pathlib import Path
from typing import Any

from hydra.core.config_store import ConfigStore
from omegaconf import MISSING

from qtorch.solvers import registry


@dataclass
class GraphConfig:
    name: str = MISSING
    source: str = MISSING
    format: str | None = None
    columns: list[Any] | None = None
    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    index: int | None = None
    sheet: str | None = None
    member: str | None = None
    comments: str | None = None
    list_separator: str | None = None


@dataclass
class StopConfig:
    seconds: float | None = MISSING
    generations: int | None = MISSING
    stagnation: int | None = MISSING
    target: Any = MISSING


@dataclass
class LogConfig:
    tensorboard: bool = MISSING
    every: int | None = MISSING
    checkpoint: float | None = MISSING


@dataclass
class IslandsConfig:
    every: int | None = MISSING
    timeout: float = MISSING


@dataclass
class Config:
    solver: Any = MISSING
    graph: GraphConfig = field(default_factory=GraphConfig)
    k: int | None = MISSING
    complement: bool = MISSING
    weighted: bool = MISSING
    precolored: str | None = MISSING
    allowed: str | None = MISSING
    warm_start: str | None = MISSING
    balance: bool = MISSING
    edges: bool = MISSING
    picture: bool = MISSING
    resume: str | None = MISSING
    seed: int = MISSING
    threads: int | None = MISSING
    device: str = MISSING
    backend: str = MISSING
    stop: StopConfig = field(default_factory=StopConfig)
    log: LogConfig = field(default_factory=LogConfig)
    islands: IslandsConfig = field(default_factory=IslandsConfig)
    preset: dict[str, Any] = field(default_factory=dict)  # an experiment's own variables


def config_folder() -> Path:
    """conf/ lies inside an installed package, and beside the package in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "conf" if (package / "conf").is_dir() else package.parent / "conf"


def register_schemas() -> None:
    store = ConfigStore.instance()
    store.store("config", Config, group="schema")
    for name, solver in registry().items():
        # Hydra cannot override the fields of a frozen dataclass, so it gets a plain copy.
        typed = [(each.name, each.type, MISSING) for each in fields(solver.Parameters)]
        schema = make_dataclass(solver.Parameters.__name__, [("name", str, name), *typed])
        store.store(name, schema, group="schema")


def option_names() -> list[str]:
    """Every key that some run accepts."""
    names = ["experiment", "launcher", *(each.name for each in fields(Config))]
    sections = [("stop", StopConfig), ("log", LogConfig)]
    sections += [("graph", GraphConfig), ("islands", IslandsConfig)]
    sections += [("solver", solver.Parameters) for solver in registry().values()]
    return names + [f"{name}.{each.name}" for name, kind in sections for each in fields(kind)]
