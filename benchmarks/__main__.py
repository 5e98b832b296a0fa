"""Runs the benchmarks, and rewrites their tables in docs/benchmarks.md.

Each area is a module here, with one or both of:

- `TIMINGS`, from a title to a peer's name (or None) and rows of (name, function, *arguments). The function
  gives our time and the peer's (or None), in seconds, or a list of such pairs with one for each seed.
- `TABLES`, from a title to a function that takes the files named on the command line, and yields a
  header and then rows of text.
"""

import argparse
import importlib
import multiprocessing
import os
import platform
import re
import statistics
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from pathlib import Path

from .timing import measure

AREAS = sorted(p.stem for p in Path(__file__).parent.glob("[a-z]*.py"))
PAGE = Path(__file__).parents[1] / "docs/benchmarks.md"
MARKER = "<!-- The benchmarks write everything below. -->\n"


def seconds(value):
    return "" if value is None else f"{value:.3g} s" if value >= 1 else f"{1000 * value:.3g} ms"


def summary(values, show, worst):
    """One value, or the median and the worst of several."""
    if None in values:
        return ""
    return show(statistics.median(values)) + (f" (worst {show(worst(values))})" if len(values) > 1 else "")


def timed(peer, cases):
    yield "Case", "Ours", *((peer, "Peer / ours") if peer else ()), "Peak memory"
    for name, *call in cases:
        with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
            times, peak = pool.submit(measure, *call).result()
        ours, theirs = zip(*(times if isinstance(times, list) else [times]), strict=True)
        ratios = [b and b / a for a, b in zip(ours, theirs, strict=True)]
        their_time = "" if None in theirs else seconds(statistics.median(theirs))
        beside = (their_time, summary(ratios, "{:.3g}".format, min)) if peer else ()
        yield name, summary(ours, seconds, max), *beside, f"{peak / 1e6:,.0f} MB"


def tables(area, files):
    module = importlib.import_module(f".{area}", __package__)
    timings = {title: timed(*entry) for title, entry in getattr(module, "TIMINGS", {}).items()}
    return timings | {title: rows(files) for title, rows in getattr(module, "TABLES", {}).items()}


def markdown(rows):
    lines = []
    for row in rows:
        lines.append("| " + " | ".join(row) + " |")
        print(lines[-1], flush=True)
        if len(lines) == 1:
            lines.append("|" + " --- |" * len(row))
    return "\n".join(lines)


def main():
    parser = argparse.ArgumentParser(prog="run.py benchmarks")
    parser.add_argument("files", nargs="*", type=Path, help="matrices and circuits to add")
    parser.add_argument("--only", action="append", metavar="NAME", help="an area, or a table's title")
    parser.add_argument("--dry", action="store_true", help="print the tables, and leave the page alone")
    options = parser.parse_args()

    introduction, _, written = PAGE.read_text("utf-8").partition(MARKER)
    earlier = dict(re.findall(r"^## (.*)\n\n((?:\|.*\n)+)", written, re.MULTILINE))
    packages = ", ".join(f"{name} {version(name)}" for name in ("pyzx", "numpy", "qiskit"))
    parts = [
        f"Measured on {os.cpu_count()} {platform.machine()} cores, "
        f"with Python {platform.python_version()}, {packages}."
    ]
    for area in AREAS:
        for title, rows in tables(area, options.files).items():
            if not options.only or {area, title} & set(options.only):
                print(f"\n{title}", flush=True)
                parts += [f"## {title}", markdown(rows)]
            elif title in earlier:
                parts += [f"## {title}", earlier[title].rstrip()]
    if not options.dry:
        PAGE.write_text(introduction + MARKER + "\n" + "\n\n".join(parts) + "\n", "utf-8")


if __name__ == "__main__":
    main()
