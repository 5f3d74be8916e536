"""A process that runs another checkout's qtorch, for measurements side by side."""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parents[1]


def checkout_folder(text: str) -> Path:
    if not (Path(text) / "qtorch/__init__.py").is_file():
        raise argparse.ArgumentTypeError(f"{text} holds no qtorch/")
    return Path(text).resolve()


class Checkout:
    """Runs `script` with the qtorch in `folder`, for as long as `stack` is open."""

    def __init__(self, folder: Path, script: str, stack: ExitStack) -> None:
        self.folder = folder
        command = [sys.executable, "-P", str(HERE / "benchmarks" / script), str(folder)]
        environment, pipe = os.environ | {"PYTHONPATH": str(folder)}, subprocess.PIPE
        self._process = stack.enter_context(
            subprocess.Popen(command, env=environment, stdin=pipe, stdout=pipe, text=True)
        )

    def ask(self, request: Mapping[str, object]) -> Any:
        requests, answers = self._process.stdin, self._process.stdout
        assert requests is not None and answers is not None
        print(json.dumps(request), file=requests, flush=True)
        if not (answer := answers.readline()):
            sys.exit(f"the qtorch in {self.folder} failed on {request['graph']}")
        return json.loads(answer)
