"""A search's whole state as a file: a zip of NumPy arrays and JSON, which holds no code."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np

from qtorch.engine.migrations import CHECKPOINT_FORMAT, inherited_settings, migrated_state
from qtorch.engine.run import Run
from qtorch.errors import InputError
from qtorch.graphs import Graph
from qtorch.graphs.labels import label_text
from qtorch.problems import Problem
from qtorch.state import Saved

_CONTENTS = "contents"


@dataclass(frozen=True)
class Checkpoint:
    """`identity` is what a run must share with the checkpoint to go on from its `state`."""

    identity: dict[str, object]
    state: Saved
    source: str = "the checkpoint"

    @property
    def seconds(self) -> float:
        return self.state["seconds"]

    @property
    def inherited_parameters(self) -> dict[str, object]:
        """What a resumed run takes in place of the defaults of parameters added since its start."""
        inherited = inherited_settings(self.identity)
        return {key.removeprefix("solver."): value for key, value in inherited.items()}

    def write(self, file: IO[bytes]) -> None:
        arrays: dict[str, Any] = {}

        def set_aside(array: np.ndarray) -> dict[str, str]:
            arrays[name := f"array{len(arrays)}"] = array
            return {"array": name}

        contents = {"format": CHECKPOINT_FORMAT, "identity": self.identity, "state": self.state}
        text = json.dumps(contents, default=set_aside)
        arrays[_CONTENTS] = np.frombuffer(text.encode(), dtype=np.uint8)
        np.savez(file, **arrays)

    @classmethod
    def read(cls, path: Path) -> "Checkpoint":
        """An earlier format is brought up to date. The zip's checksums find any damage."""
        try:
            with Path(path).open("rb") as file, np.load(file, allow_pickle=False) as arrays:
                contents = json.loads(
                    arrays[_CONTENTS].tobytes(),
                    object_hook=lambda item: arrays[item["array"]] if "array" in item else item,
                )
            format, identity, state = (contents[key] for key in ("format", "identity", "state"))
        except (FileNotFoundError, PermissionError, IsADirectoryError) as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from error
        except Exception as error:  # zipfile and NumPy raise whatever they run into
            raise damaged(str(path)) from error
        if format not in range(1, CHECKPOINT_FORMAT + 1):
            raise InputError(
                f"{path} has format {format}, and this qtorch reads {CHECKPOINT_FORMAT}; upgrade it"
            )
        try:
            state = migrated_state(format, identity["solver"], state)
            return cls(inherited_settings(identity) | identity, state, str(path))
        except (LookupError, TypeError) as error:
            raise damaged(str(path)) from error

    def check_belongs_to(self, identity: Mapping[str, object]) -> None:
        for key, value in identity.items():
            saved = self.identity.get(key)
            if saved == value:
                continue
            if key in ("graph", "problem"):
                other = "graph" if key == "graph" else "problem (weights or constraints)"
                raise InputError(f"{self.source} belongs to another {other}; start a new run")
            raise InputError(
                f"{self.source} was made with {key}={saved}, not {value}; leave that as it was, or "
                "start a new run"
            )


def damaged(source: str) -> InputError:
    return InputError(f"{source} is damaged; delete it to search again from generation 0")


def run_identity(run: Run, graph: Graph, problem: Problem) -> dict[str, object]:
    """The device, backend, threads and stop rules are no part of it: they may change."""
    digest = hashlib.sha256(np.ascontiguousarray(graph.adjacency.edges, dtype="<i4").tobytes())
    digest.update("\0".join(["", *map(label_text, graph.labels)]).encode(errors="replace"))
    return {
        **{name: getattr(run, name) for name in ("solver", "seed", "k", "islands", "island")},
        "graph": digest.hexdigest(),
        "problem": hashlib.sha256(problem.fingerprint()).hexdigest(),
        **{f"solver.{name}": value for name, value in run.parameters.items()},
    }
