"""The commands and snippets that the docs show do run, and their links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
RUNNABLE = [
    ROOT / "README.md",
    *(
        ROOT / f"docs/{name}.md"
        for name in (
            "timetable",
            "channels",
            "jacobians",
            "python",
            "extending",
            "embedding",
            "proofs",
            "palettes",
        )
    ),
]


@pytest.mark.usefixtures("forget_plugins")
@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.name)
def test_commands_and_snippets_run(cli, capsys, monkeypatch, page):
    """A snippet whose first line names a file is saved as that."""
    shutil.copytree(ROOT / "docs/examples", "docs/examples")
    monkeypatch.syspath_prepend(Path.cwd())
    text = page.read_text()
    commands = re.findall(r"^python -m qtorch ([^#\n]*)", text.replace("\\\n", ""), re.M)
    snippets = []
    for name, snippet in re.findall(r"```python\n(?:# (\w+\.py)\n)?(.*?)```", text, re.S):
        if name:
            Path(name).write_text(snippet)
        else:
            snippets.append(snippet)
    assert commands or snippets
    for words in map(shlex.split, commands):
        is_run = words[0] not in ("graphs", "report", "verify")
        shorter = ["stop.generations=5"] * is_run
        assert cli(*words, *shorter)[0] == 0, words
    names = {}
    for snippet in snippets:
        exec(snippet, names)
        assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", snippet)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
