"""A job's settings as one typed object, made from Hydra's configuration."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, cast

from omegaconf import MISSING, DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from qtorch.cli.explain import explain, unknown_key
from qtorch.cli.schema import SECTIONS, Options, default_of
from qtorch.errors import InputError
from qtorch.solvers import find_solver


@dataclass
class Settings(Options):
    solver: str = MISSING
    parameters: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def from_config(cls, config: DictConfig) -> "Settings":
        """Hydra has checked the types. It lets `+key=` add any key, and `~key` drop one."""
        try:
            plain = OmegaConf.to_container(config, resolve=True, throw_on_missing=True)
        except OmegaConfBaseException as error:
            raise explain(error) from error
        options = cast(dict[str, Any], plain)
        options.pop("preset", None)
        parameters = options.pop("solver", {})
        if "name" not in parameters:
            raise InputError("a run needs a solver; leave ~solver out")
        solver = parameters.pop("name")
        _check_keys("", options, Options)
        for name, section in SECTIONS.items():
            _check_keys(f"{name}.", given := options.get(name, {}), section)
            options[name] = section(**given)
        return cls(solver=solver, parameters=_as_declared(solver, parameters), **options)

    def by_key(self) -> dict[str, object]:
        """As the command line spells them, which is how a run's folder keeps them."""
        keyed: dict[str, object] = {"solver": self.solver, "graph": self.graph.source}
        sections = {"solver": self.parameters, "graph": self.graph.reading}
        for name, value in asdict(self).items():
            if name in sections or name in SECTIONS:
                keyed |= {f"{name}.{key}": each for key, each in sections.get(name, value).items()}
            elif name not in ("parameters", "resume"):
                keyed[name] = value
        return keyed

    def with_parameters(self, by_key: Mapping[str, object]) -> "Settings":
        changes = {key.removeprefix("solver."): value for key, value in by_key.items()}
        return replace(self, parameters=self.parameters | changes)


def _check_keys(prefix: str, given: Mapping[str, object], schema: type) -> None:
    names = [each.name for each in fields(schema)]
    for name in given:
        if name not in names:
            raise unknown_key(prefix + name)
    for each in fields(schema):
        if each.name not in given and each.default == MISSING:
            raise InputError(f"every run needs {prefix}{each.name}; leave its ~ out")


def _as_declared(solver: str, parameters: Mapping[str, object]) -> dict[str, object]:
    """Hydra makes a list of a tuple."""
    defaults = {each.name: default_of(each) for each in fields(find_solver(solver).Parameters)}
    declared = {}
    for name, value in parameters.items():
        if name not in defaults:
            raise unknown_key(f"solver.{name}")
        wants_tuple = isinstance(defaults[name], tuple)
        declared[name] = tuple(value) if wants_tuple and isinstance(value, list) else value
    return declared
