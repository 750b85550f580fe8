"""Bytes to text, whatever saved them."""

import codecs
import re

from foundations.domain.text import Text, _
from foundations.importers.reading import UnreadableError, at_line

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200_000
_JAPANESE_PAIR = re.compile("[ぁ-ヶ一-龥０-ｚ]{2}|[ｦ-ﾟ]{3}|[砂礫値γ]")
_COMMON_JAPANESE = re.compile("[ぁ-ヶ深度土質砂礫層名値岩]")
_NOT_JAPANESE = re.compile("[\x80\ue000-\uf8ff]")


def decode(data: bytes) -> tuple[str, Text | None]:
    """The text, and a warning where its encoding had to be guessed. Declarations lie, so the bytes decide."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    text = _try(data, encoding or "utf-8")
    warning = None
    if text is None and encoding:
        raise UnreadableError.because(_("The file begins as {encoding} but is damaged.", encoding=encoding.upper()))
    if text is None:
        text, warning = _legacy(data)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise UnreadableError.because(_("This is not a text file. Use boring XML, AGS, CSV, xlsx or a zip of them."))
    return text, warning


def _try(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:2000].rstrip(b"\x00")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) < len(head) / 10 or min(even, odd) > max(even, odd) / 4 or not head:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _legacy(data: bytes) -> tuple[str, Text | None]:
    repaired = data.decode("utf-8", "replace")
    sample = repaired[:_SAMPLE]
    if len(sample) - len(sample.encode("ascii", "ignore")) > 4 * sample.count("\ufffd") or sample[:1] == "\ufeff":
        return repaired, _damaged(repaired)
    # Western accents often make valid CP932 too, so the result must also look Japanese.
    readable = [text for name in ("cp932", "euc_jp") if (text := _try(data, name)) and _looks_japanese(text)]
    if readable:
        best = max(readable, key=lambda text: len(_COMMON_JAPANESE.findall(text[:_SAMPLE])))
        doubt = _("The file is not Unicode, and is read as Japanese. If names look wrong, save it as UTF-8.")
        return best, None if _COMMON_JAPANESE.search(best) else doubt
    repaired = data.decode("cp932", "replace")
    if len(_COMMON_JAPANESE.findall(repaired[:_SAMPLE])) > 5 * max(repaired.count("\ufffd"), 1):
        return repaired, _damaged(repaired)
    warning = _("The file is neither Unicode nor Japanese, and is read as Windows-1252. Check accented letters.")
    return data.decode("cp1252", "replace"), warning


def _damaged(text: str) -> Text:
    line = at_line(text.count("\n", 0, max(text.find("\ufffd"), 0)) + 1)
    return _("Some characters are damaged and show as �, the first on {line}.", line=line)


def _looks_japanese(text: str) -> bool:
    sample = text[:_SAMPLE]
    if _NOT_JAPANESE.search(sample):
        return False
    return bool(_JAPANESE_PAIR.search(sample)) or (sample.isascii() and bool(_COMMON_JAPANESE.search(text)))
