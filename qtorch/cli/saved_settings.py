"""A run's settings as its folder keeps them, for `resume=` and for a sweep that is run again."""

import json
import re
import warnings
from pathlib import Path

from qtorch.cli.quoting import quoted
from qtorch.cli.settings import Settings
from qtorch.engine import Observer, Run
from qtorch.engine.migrations import inherited_settings
from qtorch.errors import InputError, InputWarning
from qtorch.reporting.disk import cannot_write, write_whole
from qtorch.solvers import registry

SETTINGS, SETTINGS_FORMAT = "settings.json", 1
# These say where and how visibly a run goes, and not what it finds.
_INCIDENTAL = ("device", "backend", "threads", "picture", "plugins", "log.", "islands.timeout")


def read_settings(folder: Path) -> dict[str, object]:
    """By the keys of the command line, of which only qtorch's own pass: Hydra's can import code."""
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
    known = Settings().by_key()
    for key in list(settings):
        if key not in known and not re.fullmatch(r"solver\.\w+", str(key)):
            warnings.warn(f"{path}: ignoring the unknown {key!r}", InputWarning, stacklevel=1)
            del settings[key]
    return inherited_settings(settings) | settings


def first_difference(saved: dict[str, object], settings: Settings) -> str | None:
    """The saved setting, as `key=value`, that makes it another run."""
    then, now = Settings().by_key() | saved, json.loads(json.dumps(settings.by_key()))
    for key in then | now:
        if not key.startswith(_INCIDENTAL) and then.get(key) != now.get(key):
            return f"{key}={then.get(key)}"
    return None


def resume_overrides(text: str) -> dict[str, str]:
    """The run's plugins are not among them: only its user may have code imported."""
    folder = Path(text).expanduser().absolute()
    settings = read_settings(folder)
    plugins = settings.pop("plugins", None)
    if settings["solver"] not in registry():
        names = ",".join(map(str, plugins)) if plugins and isinstance(plugins, list) else "MODULE"
        raise InputError(
            f"{text} ran the outside solver {settings['solver']}, and a saved run imports nothing "
            f"by itself; add plugins=[{names}]"
        )
    # Hydra's own record of the first start stays as it is.
    settings |= {"resume": str(folder), "hydra.run.dir": str(folder)}
    settings |= {"hydra.output_subdir": ".hydra/resumed"}
    groups = ("solver", "graph")
    return {key: str(value) if key in groups else quoted(value) for key, value in settings.items()}


class SaveSettings(Observer):
    """Only once the input is accepted, so that a refused `resume=` changes nothing."""

    def __init__(self, folder: Path, settings: Settings, stale: list[Path]) -> None:
        self._folder, self._settings, self._stale = folder, settings, stale

    def on_start(self, run: Run) -> None:
        content = {"format": SETTINGS_FORMAT, "settings": self._settings.by_key()}
        try:
            for path in self._stale:
                path.unlink(missing_ok=True)
            write_whole(self._folder / SETTINGS, json.dumps(content, indent=2) + "\n")
        except OSError as error:
            raise cannot_write(self._folder, error) from error
