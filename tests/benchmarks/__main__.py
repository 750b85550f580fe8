"""Run the benchmarks and print a Markdown table. A missed target is reported; answers that differ are an error."""

import argparse
import importlib
import importlib.util
import os
import platform
import sys
from pathlib import Path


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


def main():
    known = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)} (default: all)")
    names = parser.parse_args().names or known
    if unknown := set(names) - set(known):
        parser.error(f"no benchmark is named {', '.join(sorted(unknown))}")
    if importlib.util.find_spec("openseespy") is None:
        parser.error("OpenSeesPy is missing: pip install -e '.[bench]'")
    restart_with_the_peers_libraries()

    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores\n")
    print("| Work | Ours | Compared with | Result | Target | Met |\n|---|---|---|---|---|---|")
    for name in names:
        for row in importlib.import_module(f"tests.benchmarks.bench_{name}").run():
            print(row, flush=True)


if __name__ == "__main__":
    main()
