"""A search's whole state as a file: a zip of NumPy arrays and JSON, which holds no code."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np

from qtorch.engine.run import Run
from qtorch.errors import InputError
from qtorch.graphs import Graph
from qtorch.graphs.labels import label_text
from qtorch.problems import Problem

CHECKPOINT_FORMAT = 1
_CONTENTS = "contents"


@dataclass(frozen=True)
class Checkpoint:
    """`identity` is what a run must share with the checkpoint to go on from its `state`."""

    identity: dict[str, Any]
    state: dict[str, Any]
    source: str = "the checkpoint"

    @property
    def seconds(self) -> float:
        return self.state["seconds"]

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
        """The zip's checksums find any damage."""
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
        if format != CHECKPOINT_FORMAT:
            raise InputError(
                f"{path} has format {format}, and this qtorch reads {CHECKPOINT_FORMAT}; upgrade it"
            )
        return cls(identity, state, str(path))

    def check_belongs_to(self, identity: dict[str, Any]) -> None:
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


def run_identity(run: Run, graph: Graph, problem: Problem) -> dict[str, Any]:
    """The device, backend, threads and stop rules are no part of it: they may change."""
    digest = hashlib.sha256(np.ascontiguousarray(graph.adjacency.edges, dtype="<i4").tobytes())
    digest.update("\0".join(["", *map(label_text, graph.labels)]).encode(errors="replace"))
    return {
        **{name: getattr(run, name) for name in ("solver", "seed", "k", "islands", "island")},
        "graph": digest.hexdigest(),
        "problem": hashlib.sha256(problem.fingerprint()).hexdigest(),
        **{f"solver.{name}": value for name, value in run.parameters.items()},
    }
