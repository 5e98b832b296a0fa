"""`save` and `load`."""

import json
import re

import numpy as np

from ..core.diagrams import Diagram, as_graph
from ..graph.graph import AlgebraicGraph, as_written
from . import disk
from .disk import PathLike

MOST_NESTING = 100

_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+(?:"|\\?\Z)', re.DOTALL)


def save(g: Diagram, path: PathLike) -> None:
    """Writes `g` as PyZX's JSON, which PyZX and ZXLive open too. A failed save leaves the old file whole.

    >>> za.save(za.triangle(sympy.sqrt(2)), "triangle.zxg")
    >>> za.load("triangle.zxg").triangles()[0].weight
    sqrt(2)
    """
    g = as_written(as_graph(g))
    try:
        text = json.dumps(g.to_dict(), allow_nan=False, separators=(",", ":"))
    except TypeError as error:
        raise TypeError(f"Vertex and edge data must be plain JSON values to be saved: {error}.") from None
    disk.check_size(len(text))  # never write what `load` would refuse
    _check_nesting(text)
    disk.write_bytes(path, text.encode())


def load(path: PathLike) -> AlgebraicGraph:
    """Reads a diagram written by `save`, PyZX or ZXLive. Nothing in the file is run as code.

    >>> za.save(za.hadamard(), "h.json")
    >>> za.equal(za.load("h.json"), [[1, 1], [1, -1]])
    True
    """
    try:
        text = disk.decoded(disk.read_bytes(path))
        _check_nesting(text)
        return AlgebraicGraph.from_json(text)
    except json.JSONDecodeError as error:
        raise ValueError(
            f"{path}: A diagram is saved as JSON, but this is cut short or is something else ({error}). "
            "Save it again; for a matrix, use read_matrix."
        ) from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def _check_nesting(text: str) -> None:
    brackets = np.frombuffer(re.sub(r"[^\[\]{}]+", "", _STRING.sub("", text)).encode(), dtype=np.uint8)
    steps = np.where(np.isin(brackets, list(b"[{")), np.int8(1), np.int8(-1))
    if np.cumsum(steps, dtype=np.int32).max(initial=0) > MOST_NESTING:
        raise ValueError(f"A diagram's JSON may nest {MOST_NESTING} deep, and this nests deeper.")
