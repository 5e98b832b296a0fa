"""`save` and `load`."""

import json
import re
from typing import Any

import numpy as np

from ..core import disk
from ..core.diagrams import Diagram, as_graph
from ..core.disk import PathLike
from ..core.errors import naming
from ..graph.graph import AlgebraicGraph, as_written
from ..rewriting.proofs import Proof
from . import proof_format

MOST_JSON_NESTING = 100

_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+(?:"|\\?\Z)', re.DOTALL)


def save(g: Diagram | Proof, path: PathLike) -> None:
    """Writes a diagram or a proof as JSON. A failed save leaves the old file whole.

    Args:
        g: Any PyZX graph or circuit, or a `Proof`.
        path: The file. PyZX opens a diagram too, and ZXLive opens a diagram whose name ends in .zxg,
            and a proof whose name ends in .zxp.

    >>> za.save(za.triangle(sympy.sqrt(2)), "triangle.zxg")
    >>> za.load("triangle.zxg").triangles()[0].weight
    sqrt(2)
    """
    text = _proof_text(g) if isinstance(g, Proof) else _text(as_written(as_graph(g)).to_dict())
    disk.check_size(len(text))  # never write what `load` would refuse
    _check_nesting(text)
    disk.write_bytes(path, text.encode())


def load(path: PathLike) -> AlgebraicGraph | Proof:
    """Reads a file written by `save`, PyZX or ZXLive. Nothing in it is run as code.

    Args:
        path: The file, under any name.

    Returns:
        The diagram or the `Proof` that it holds. The steps of a proof are read, and not checked.

    >>> za.save(za.hadamard(), "h.json")
    >>> za.equal(za.load("h.json"), [[1, 1], [1, -1]])
    True
    """
    with naming(path):
        text = disk.read_text(path)
        _check_nesting(text)
        try:
            data = json.loads(text)
        except json.JSONDecodeError as error:
            raise ValueError(
                "A diagram or a proof is saved as JSON, but this is cut short or is something else "
                f"({error}). Save it again; for a matrix, use read_matrix."
            ) from None
        return (
            proof_format.from_dict(data)
            if proof_format.is_proof(data)
            else AlgebraicGraph.from_json(data if isinstance(data, dict) else text)
        )


def _text(data: dict[str, Any]) -> str:
    try:
        return json.dumps(data, allow_nan=False, separators=(",", ":"))
    except TypeError as error:
        raise TypeError(f"Vertex and edge data must be plain JSON values to be saved: {error}.") from None


def _proof_text(proof: Proof) -> str:
    """The file holds a whole diagram for each step, so only one at a time is kept as more than text."""
    if half := len(proof.steps) // 2:  # on one side of the middle step, diagrams are larger than it
        _check_proof_size(half * len(_text(proof_format.step_to_dict(proof.steps[half]))))
    texts, size = [], 0
    for step in proof.steps:
        texts.append(_text(proof_format.step_to_dict(step)))
        _check_proof_size(size := size + len(texts[-1]))
    return _text(proof_format.opening(proof)).removesuffix("}") + f',"proof_steps":[{",".join(texts)}]}}'


def _check_proof_size(size: int) -> None:
    if size > disk.MOST_BYTES:
        raise ValueError(
            f"A file may hold {disk.MOST_BYTES // 2**20} MiB, and this proof needs more, with a diagram for "
            "each step. Save a part of it, as Proof(steps[0].before, steps) for a slice of its steps."
        )


def _check_nesting(text: str) -> None:
    brackets = np.frombuffer(re.sub(r"[^\[\]{}]+", "", _STRING.sub("", text)).encode(), dtype=np.uint8)
    steps = np.where(np.isin(brackets, list(b"[{")), np.int8(1), np.int8(-1))
    if np.cumsum(steps, dtype=np.int32).max(initial=0) > MOST_JSON_NESTING:
        raise ValueError(f"A diagram's JSON may nest {MOST_JSON_NESTING} deep, and this nests deeper.")
