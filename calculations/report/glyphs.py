"""The report's fonts, and text that they can print. PDF/A allows no character without a glyph."""

import unicodedata
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib as mpl
import noto_cjk_sans_jp_bold
import noto_cjk_sans_jp_regular
from matplotlib.ft2font import FT2Font

FAMILIES = ["Noto Sans CJK JP", "DejaVu Sans"]
REGULAR = (Path(str(noto_cjk_sans_jp_regular.FONT_PATH)), Path(mpl.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"))
FONT_FOLDERS = [path.parent for path in (*REGULAR, Path(str(noto_cjk_sans_jp_bold.FONT_PATH)))]
_SPACING = str.maketrans({"\r": None, "\t": " ", "\u200d": None, "\ufe0e": None, "\ufe0f": None})


def printable(text: str) -> str:
    """A character that no font has is spelled out, as [U+1F3D7], so that nothing is lost."""
    if text.isascii() and text.isprintable():
        return text
    letters: list[str] = []
    fonts = _charmaps()
    for letter in text.translate(_SPACING):
        category = unicodedata.category(letter)
        if letter == "\n" or (letters and _selects_a_variant(letter)):
            letters.append(letter)
            continue
        # An accent must come from the font of the letter that it sits on.
        fonts = [codes for codes in (fonts if category[0] == "M" else _charmaps()) if ord(letter) in codes]
        letters.append(letter if fonts and category[0] != "C" else f"[U+{ord(letter):04X}]")
    return "".join(letters)


def all_printable(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: all_printable(value) for key, value in data.items()}
    if isinstance(data, list):
        return [all_printable(value) for value in data]
    return printable(data) if isinstance(data, str) else data


def _selects_a_variant(letter: str) -> bool:
    """Family names use these to ask for one form of a kanji."""
    return "\U000e0100" <= letter <= "\U000e01ef"


@cache
def _charmaps() -> list[frozenset[int]]:
    return [frozenset(FT2Font(str(path)).get_charmap()) for path in REGULAR]
