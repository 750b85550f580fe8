"""Run the benchmarks and print a Markdown table. A missed target is reported; answers that differ are an error."""

import argparse
import importlib
import importlib.util
import os
import platform
import re
import sys
from pathlib import Path

PAGE = Path(__file__).resolve().parents[2] / "docs" / "performance.md"
MARKER = "<!-- measured -->"


def restart_with_the_peers_libraries():
    """OpenSeesPy's Linux wheel finds its own BLAS only through a variable that is read when a process starts."""
    spec = importlib.util.find_spec("openseespylinux")
    if spec is None:
        return
    library = str(Path(spec.origin).parent / "lib")
    known = [path for path in os.environ.get("LD_LIBRARY_PATH", "").split(os.pathsep) if path]
    if library not in known:
        environment = {**os.environ, "LD_LIBRARY_PATH": os.pathsep.join([*known, library])}
        os.execve(sys.executable, sys.orig_argv, environment)


def processor():
    details = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", details.read_text()) if details.exists() else None
    return named[1] if named else platform.processor() or platform.machine()


def report(names):
    load = f", load average {os.getloadavg()[0]:.1f} at the start" if hasattr(os, "getloadavg") else ""
    yield f"Python {platform.python_version()}, {platform.system()}, {processor()}, {os.cpu_count()} cores{load}.\n"
    yield "| Work | Ours | Compared with | Result | Target | Met |\n|---|---|---|---|---|---|"
    for name in names:
        yield from map(str, importlib.import_module(f"tests.benchmarks.bench_{name}").run())


def write_page(lines):
    before, _old, after = PAGE.read_text("utf-8").split(MARKER)
    PAGE.write_text(MARKER.join([before, "\n".join(["", *lines, "", ""]), after]), "utf-8", newline="\n")


def main():
    known = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)} (default: all)")
    parser.add_argument("--write", action="store_true", help="also put the table into docs/performance.md")
    arguments = parser.parse_args()
    names = arguments.names or known
    if arguments.write and arguments.names:
        parser.error("--write needs the whole table, so name no benchmark")
    if unknown := set(names) - set(known):
        parser.error(f"no benchmark is named {', '.join(sorted(unknown))}")
    if importlib.util.find_spec("openseespy") is None:
        parser.error("OpenSeesPy is missing: pip install -e '.[bench]'")
    restart_with_the_peers_libraries()

    lines = []
    for line in report(names):
        print(line, flush=True)
        lines.append(line)
    if arguments.write:
        write_page(lines)


if __name__ == "__main__":
    main()
