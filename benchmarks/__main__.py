"""Runs every benchmark and rewrites the figures in docs/benchmarks.md. Arguments are matrix files to add."""

import multiprocessing
import os
import platform
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from pathlib import Path

from matplotlib.figure import Figure

from . import cases, sizes

PAGE = Path(__file__).parents[1] / "docs/benchmarks.md"
MARKER = "<!-- The benchmarks write everything below. -->\n"


def table(header, *rows):
    return "\n".join("| " + " | ".join(row) + " |" for row in (header, ["---"] * len(header), *rows))


def seconds(value):
    return "" if value is None else f"{value:.3g} s" if value >= 1 else f"{1000 * value:.3g} ms"


def plot(ratios):
    figure = Figure(figsize=(8, 0.27 * len(ratios) + 1), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlabel="the peer's time / ours (right of 1, we are faster)")
    values = list(ratios.values())
    bars = axes.barh(
        list(ratios), [value - 1 for value in values], left=1, color="#99dd99", edgecolor="black"
    )
    axes.bar_label(bars, [f"{value:.3g}" for value in values], padding=3)
    axes.set(xlim=(min(values) / 4, max(values) * 2), ylim=(len(values) - 0.4, -0.6))
    axes.axvline(1, color="black")
    figure.savefig(PAGE.parent / "pictures/benchmarks.png", metadata={"Software": None})


def main():
    packages = ", ".join(f"{name} {version(name)}" for name in ("pyzx", "numpy", "cotengra"))
    parts = [
        f"Measured on {os.cpu_count()} {platform.machine()} cores, "
        f"with Python {platform.python_version()}, {packages}."
    ]
    ratios = {}
    context = multiprocessing.get_context("forkserver")
    for title, (peer, rows) in cases.TABLES.items():
        lines = []
        for name, *call in rows:
            with ProcessPoolExecutor(1, context) as pool:
                ours, theirs, peak = pool.submit(cases.measure, *call).result()
            if theirs:
                ratios[f"{title}: {name}"] = theirs / ours
            lines.append(
                [
                    name,
                    seconds(ours),
                    seconds(theirs),
                    f"{theirs / ours:.3g}" if theirs else "",
                    f"{peak / 1e6:,.0f} MB",
                ]
            )
            print(title, *lines[-1], sep=" | ", flush=True)
        parts += [f"## {title}", table(["Case", "Ours", peer, "Peer / ours", "Peak memory"], *lines)]
    parts += ["## Sizes", table(*sizes.rows(map(Path, sys.argv[1:])))]
    plot(ratios)
    PAGE.write_text(
        PAGE.read_text("utf-8").partition(MARKER)[0] + MARKER + "\n" + "\n\n".join(parts) + "\n", "utf-8"
    )


if __name__ == "__main__":
    main()
