"""Spares a command most of Hydra's composing, which would cost more than a small job's search.

Hydra composes a command once just to learn whether it is a sweep, and every job of a sweep twice,
from the YAML files up. Jobs that differ only in plain values, such as the seed, can share one
composition.
"""

import copy
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from hydra._internal.config_loader_impl import ConfigLoaderImpl, get_overrides_dirname
from hydra._internal.hydra import Hydra
from hydra.core.config_store import ConfigStore
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, OverrideType
from omegaconf import DictConfig, OmegaConf

_GROUPS = ("solver", "graph", "experiment", "launcher")
MOST_KEPT = 32
# Only an override of one of these, or a file from elsewhere, can set `hydra.mode`.
_MAY_SET_MODE = ("experiment", "launcher", "hydra", "+", "~", "--config", "-c")
_FOLDERS = ("hydra.run.dir=", "hydra.sweep.dir=")


@contextmanager
def shared_compositions() -> Iterator[None]:
    compose, parser = ConfigLoaderImpl.load_sweep_config, OverridesParser.create()
    kept: dict[tuple[str, ...], DictConfig] = {}

    def load(
        loader: ConfigLoaderImpl, master_config: DictConfig, sweep_overrides: list[str]
    ) -> DictConfig:
        overrides = parser.parse_overrides(list(sweep_overrides))
        others = tuple(str(each.input_line) for each in overrides if not _is_plain(each))
        if not all(_is_plain(each) or each.key_or_group in _GROUPS for each in overrides):
            return compose(loader, master_config, sweep_overrides)
        if others not in kept:
            if len(kept) == MOST_KEPT:
                kept.popitem()
            kept[others] = compose(loader, master_config, list(others))
        config = copy.deepcopy(kept[others])
        for each in filter(_is_plain, overrides):
            OmegaConf.update(config, each.key_or_group, each.value())
        naming = config.hydra.job.config.override_dirname
        config.hydra.overrides.task = list(sweep_overrides)
        config.hydra.job.override_dirname = get_overrides_dirname(
            overrides, naming.exclude_keys, naming.item_sep, naming.kv_sep
        )
        return config

    with (
        _replaced(ConfigLoaderImpl, "load_sweep_config", load),
        # Each composition would copy the whole catalog, though the store hands out only copies.
        _replaced(ConfigStore, "__deepcopy__", lambda store, _: store),
        _unset_mode_skipped(),
    ):
        yield


@contextmanager
def _replaced(owner: type, name: str, method: object) -> Iterator[None]:
    own = vars(owner).get(name)
    setattr(owner, name, method)
    try:
        yield
    finally:
        if own is None:
            delattr(owner, name)
        else:
            setattr(owner, name, own)


def _unset_mode_skipped() -> AbstractContextManager[object]:
    get_mode = Hydra.get_mode

    def quick_mode(app: Hydra, config_name: str | None, overrides: list[str]) -> object:
        words = (word for word in sys.argv[1:] if not word.startswith(_FOLDERS))
        may_be_set = any(word.startswith(_MAY_SET_MODE) for word in words)
        return get_mode(app, config_name, overrides) if may_be_set else None

    return _replaced(Hydra, "get_mode", quick_mode)


def _is_plain(override: Override) -> bool:
    key = override.key_or_group
    is_choice = key in _GROUPS or key.startswith("hydra") or override.package is not None
    return override.type == OverrideType.CHANGE and not is_choice
