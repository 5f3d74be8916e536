"""`result.json` and `solution.csv`."""

import csv
import io
import json
from dataclasses import asdict, fields
from pathlib import Path

from qtorch.engine import Observer, Result
from qtorch.errors import InputError


class ResultFiles(Observer):
    def __init__(self, folder: Path) -> None:
        self._folder = Path(folder)

    def on_finish(self, result: Result) -> None:
        solution = self._folder / "solution.csv"
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            if result.solution is None:
                solution.unlink(missing_ok=True)  # an earlier run's, in a folder that is used again
            else:
                _write_whole(solution, _solution_csv(result))
            _write_whole(self._folder / "result.json", _result_json(result))
        except OSError as error:
            raise InputError(
                f"cannot write the result to {self._folder}: {error.strerror}; "
                "make room, or choose another folder"
            ) from error


def _result_json(result: Result) -> str:
    """One key to a line, so that the figures stand above the long solution."""
    lines = (
        f'  "{each.name}": {json.dumps(getattr(result, each.name), default=asdict)}'
        for each in fields(result)
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _solution_csv(result: Result) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    if isinstance(result.solution, dict):
        writer.writerows([("vertex", "color"), *result.solution.items()])
    else:
        writer.writerows([label] for label in ["vertex", *(result.solution or [])])
    return text.getvalue()


def _write_whole(path: Path, text: str) -> None:
    """A reader sees the old file or the new one, never a part."""
    draft = path.with_name(f".{path.name}.part")
    draft.write_text(text, encoding="utf-8", newline="")
    draft.replace(path)
