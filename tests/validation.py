"""`python -m tests.validation` writes the tables of `docs/validation.md` from the worked cases."""

from collections import defaultdict
from pathlib import Path

from calculations.methods import evaluate
from foundations.domain.units import format_number
from tests.worked_cases import ENTRIES

PAGE = Path(__file__).parents[1] / "docs" / "validation.md"
START = "<!-- Written by `python -m tests.validation`. -->\n"
END = "<!-- End of the written part. -->\n"


def is_depth(key):
    return key.endswith("depth_m")


def is_number(value):
    return isinstance(value, int | float)


def difference(key, computed, expected):
    """Metres for a depth, else percent."""
    if is_depth(key) or computed == expected:
        return computed - expected
    return 100 * (computed - expected) / expected


def shown_difference(key, computed, expected):
    if not (is_number(computed) and is_number(expected)):
        return "same" if computed == expected else "**differs**"
    found = difference(key, computed, expected)
    return f"{found:+z.2f} m" if is_depth(key) else f"{found:+z.1f}%"


def shown(value):
    return format_number(value) if is_number(value) else str(value)


def table(header, rows):
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def published_table(runs):
    rows = []
    for entry, summary in runs:
        for index, (key, printed) in enumerate(entry.get("published", {}).items()):
            names = ["", ""] if index else [f"`{entry['case']['method']}`", entry["name"]]
            computed = summary[key]
            rows.append([*names, f"`{key}`", shown(printed), shown(computed), shown_difference(key, computed, printed)])
    return table(["Method", "Case", "Value", "Published", "Computed", "Difference"], rows)


def reference_table(runs):
    by_method = defaultdict(list)
    for entry, summary in runs:
        by_method[entry["case"]["method"]].append((entry["reference"], summary))
    rows = []
    for method, cases in by_method.items():
        values = [(key, summary[key], expected) for reference, summary in cases for key, expected in reference.items()]
        gaps = [(is_depth(key), abs(difference(key, got, want))) for key, got, want in values if is_number(want)]
        percent = max(gap for in_metres, gap in gaps if not in_metres)
        metres = [gap for in_metres, gap in gaps if in_metres]
        name = f"[`{method}`](methods/{method}.md)"
        rows.append(
            [name, str(len(cases)), str(len(values)), f"{percent:.2f}%", f"{max(metres):.2f} m" if metres else ""]
        )
    return table(["Method", "Cases", "Values", "Largest difference", "In depth"], rows)


def rewritten(page):
    """The page with the part between the two markers made anew."""
    runs = [(entry, evaluate(entry["case"])["summary"]) for entry in ENTRIES]
    tables = (
        f"\n## Against published values\n\n{published_table(runs)}"
        f"\n## Against a separate program\n\n{reference_table(runs)}\n"
    )
    return page[: page.index(START)] + START + tables + page[page.index(END) :]


if __name__ == "__main__":
    PAGE.write_text(rewritten(PAGE.read_text("utf-8")), "utf-8", newline="\n")
