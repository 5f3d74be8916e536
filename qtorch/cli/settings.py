"""A run's settings as its folder keeps them, for `resume=` and for a sweep that is run again."""

import json
from pathlib import Path
from typing import Any

from omegaconf import DictConfig, OmegaConf

from qtorch.cli.quoting import quoted
from qtorch.engine import Observer, Run
from qtorch.errors import InputError
from qtorch.reporting.disk import cannot_write, write_whole

SETTINGS, SETTINGS_FORMAT = "settings.json", 1
FILE_KEYS = ("precolored", "allowed", "warm_start")
# These say where and how visibly a run goes, and not what it finds.
_INCIDENTAL = ("device", "backend", "threads", "picture", "log.", "islands.timeout")


def settings_of(config: DictConfig) -> dict[str, Any]:
    """By the keys of the command line."""
    nested: Any = OmegaConf.to_container(config, resolve=True)
    flat = {"solver": nested["solver"].pop("name"), "graph": nested["graph"].pop("source")}
    del nested["graph"]["name"], nested["preset"], nested["resume"]
    for key, value in nested.items():
        if isinstance(value, dict):
            flat |= {f"{key}.{name}": each for name, each in value.items()}
        else:
            flat[key] = value
    return flat


def read_settings(folder: Path) -> dict[str, Any]:
    path = folder / SETTINGS
    try:
        saved = json.loads(path.read_bytes())
        format, settings = saved["format"], dict(saved["settings"])
        settings |= {key: str(settings[key]) for key in ("solver", "graph")}
    except OSError as error:
        raise InputError(f"{folder} holds no run: cannot read {SETTINGS} in it") from error
    except (ValueError, LookupError, TypeError) as error:
        raise InputError(f"{path} is damaged; start a new run") from error
    if format != SETTINGS_FORMAT:
        raise InputError(f"{path} has format {format}, which needs a newer qtorch")
    return settings


def first_difference(saved: dict[str, Any], settings: dict[str, Any]) -> str | None:
    essential = (key for key in saved if not key.startswith(_INCIDENTAL))
    return next((key for key in essential if saved[key] != settings.get(key)), None)


def resume_overrides(text: str) -> dict[str, str]:
    folder = Path(text).expanduser().absolute()
    # Hydra's own record of the first start stays as it is.
    place = {"resume": str(folder), "hydra.run.dir": str(folder)}
    place |= {"hydra.output_subdir": ".hydra/resumed"}
    settings = read_settings(folder) | place
    groups = ("solver", "graph")
    return {key: value if key in groups else quoted(value) for key, value in settings.items()}


class SaveSettings(Observer):
    """Only once the input is accepted, so that a refused `resume=` changes nothing."""

    def __init__(self, folder: Path, settings: dict[str, Any], stale: list[Path]) -> None:
        self._folder, self._settings, self._stale = folder, settings, stale

    def on_start(self, run: Run) -> None:
        content = {"format": SETTINGS_FORMAT, "settings": self._settings}
        try:
            for path in self._stale:
                path.unlink(missing_ok=True)
            write_whole(self._folder / SETTINGS, json.dumps(content, indent=2) + "\n")
        except OSError as error:
            raise cannot_write(self._folder, error) from error
