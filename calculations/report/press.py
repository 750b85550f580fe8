"""Turns a report's content into a PDF. Run as a program, it reads the JSON on stdin and writes the PDF to stdout."""

import json
import sys
from pathlib import Path
from typing import Any

import typst

from calculations.report import glyphs, plotting

TEMPLATE = Path(__file__).with_name("typst") / "report.typ"


def pdf_of(content: dict[str, Any]) -> bytes:
    """The content reaches Typst as data, never as source, so no text in it can be markup."""
    content = glyphs.all_printable(content)
    content["figures"] = [plotting.svg(**figure) for figure in content["figures"]]
    return typst.compile(
        TEMPLATE,
        font_paths=typst.Fonts(include_system_fonts=False, font_paths=glyphs.FONT_FOLDERS),
        sys_inputs={"report": json.dumps(content, ensure_ascii=False)},
        pdf_standards=["a-2b"],
        pdf_tags=False,
        timestamp=content["timestamp"],
    )


if __name__ == "__main__":
    sys.stdout.buffer.write(pdf_of(json.load(sys.stdin.buffer)))
