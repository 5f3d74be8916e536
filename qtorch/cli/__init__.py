"""The command line: the only place that knows Hydra."""

import gc
import sys
from collections.abc import Sequence

from qtorch.cli.status import Status
from qtorch.errors import InputError


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs `python -m qtorch` with `arguments` and returns its exit status."""
    try:
        # Importing makes a million lasting objects, and collecting among them frees nothing.
        gc.disable()
        try:
            from qtorch.cli.launch import launch
        finally:
            if arguments is None:
                gc.freeze()
            gc.enable()
        return launch(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return Status.BAD_INPUT
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return Status.INTERRUPTED
