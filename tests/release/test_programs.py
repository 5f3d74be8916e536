"""Programs written against the release keep working."""

import inspect
import json
import pkgutil
import runpy
from pathlib import Path

from tests.release.conftest import RELEASE


def test_a_program_prints_what_it_did(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(Path(__file__).with_name("program.py")))
    assert capsys.readouterr().out == (RELEASE / "program.txt").read_text()


def check_takes(function, released):
    """The longest and the shortest call by position, and the longest by keyword."""
    ordered, _, keywords = (part.split() for part in released.partition("*"))
    signature = inspect.signature(function)

    def names(words, optional=True):
        return {w.rstrip("="): w for w in words if optional or not w.endswith("=")}

    signature.bind(**names(ordered + keywords))
    signature.bind(*names(ordered, optional=False), **names(keywords, optional=False))
    bound = signature.bind(*names(ordered), **names(keywords)).arguments
    assert all(bound[name] == name for name in names(ordered)), "the order has changed"


def test_every_name_is_there_and_takes_its_arguments():
    broken = {}
    for name, signature in json.loads((RELEASE / "names.json").read_text()).items():
        try:
            thing = pkgutil.resolve_name(name)
            if signature is not None:
                check_takes(thing, signature)
        except (ImportError, AttributeError, TypeError, KeyError, AssertionError) as error:
            broken[name] = error
    assert broken == {}
