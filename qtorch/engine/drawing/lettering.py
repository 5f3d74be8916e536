"""Text in any script: where matplotlib's own font lacks a letter, an installed one may have it."""

import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from qtorch.errors import listed
from qtorch.graphs import notices

if TYPE_CHECKING:
    from matplotlib.font_manager import FontProperties

_UNKNOWN = "\ufffd"


class Lettering:
    """The fonts for some `texts`. A letter that none has is warned of once, and drawn as a mark."""

    def __init__(self, texts: Iterable[str]) -> None:
        from matplotlib import rcParams

        self._families = list(rcParams["font.family"])
        lacking = set("".join(texts)) - {"\n"}
        for family in self._families:
            lacking -= _letters_of(family, lacking)
        for family in _installed_families() if lacking else ():
            if found := _letters_of(family, lacking):
                self._families.append(family)
                if not (lacking := lacking - found):
                    break
        unseen = {each for each in lacking if unicodedata.category(each) in ("Cf", "Cc", "Mn")}
        if letters := sorted(lacking - unseen):
            notices.warn(
                f"no installed font has {listed(letters, 5)}, so the picture cannot show them; "
                "install a font for that script, such as Noto Sans"
            )
        self._stand_ins = {ord(each): None if each in unseen else _UNKNOWN for each in lacking}

    def __call__(self, text: str) -> str:
        return text.translate(self._stand_ins)

    def font(self, size: float) -> "FontProperties":
        from matplotlib.font_manager import FontProperties

        return FontProperties(family=self._families, size=size)

    def style(self, size: float) -> dict[str, Any]:
        """The keywords of a text. A $ in a name starts no formula."""
        return {"fontproperties": self.font(size), "parse_math": False}

    def width(self, text: str, size: float) -> float:
        """In points."""
        from matplotlib.textpath import text_to_path

        return text_to_path.get_text_width_height_descent(self(text), self.font(size), False)[0]


def _installed_families() -> Iterator[str]:
    """Sans-serif ones first. matplotlib's list may be older than a font that was just installed."""
    from matplotlib import font_manager

    manager = font_manager.fontManager
    for path in set(font_manager.findSystemFonts()) - {font.fname for font in manager.ttflist}:
        with suppress(OSError, RuntimeError, ValueError):
            manager.addfont(path)
    # The Last Resort font has a box for every letter.
    upright = (font for font in manager.ttflist if font.style == "normal" and font.weight == 400)
    names = {
        font.name for font in upright if "lastresort" not in font.name.replace(" ", "").lower()
    }
    yield from sorted(names, key=lambda name: ("Sans" not in name, "Mono" in name, name))


def _letters_of(family: str, letters: set[str]) -> set[str]:
    from matplotlib import font_manager

    with suppress(OSError, RuntimeError, ValueError):
        wanted = font_manager.FontProperties(family=[family])
        font = font_manager.get_font(font_manager.findfont(wanted, fallback_to_default=False))
        if font.scalable:
            return {letter for letter in letters if font.get_char_index(ord(letter))}
    return set()
