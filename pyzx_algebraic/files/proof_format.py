"""ZXLive's JSON for a proof, with one more key for what it does not hold. docs/saving.md gives the format."""

from collections.abc import Iterator
from typing import Any, get_args

from ..graph.graph import AlgebraicGraph
from ..graph.serial import KEY
from ..rewriting.proofs import Basis, Proof, ProofStep, steps_through

FORMAT = 1


def is_proof(data: Any) -> bool:
    return isinstance(data, dict) and not data.keys().isdisjoint(("initial_graph", "proof_steps"))


def opening(proof: Proof) -> dict[str, Any]:
    """All but the list `proof_steps`."""
    return {KEY: {"format": FORMAT, "steps": len(proof.steps)}, "initial_graph": _as_multigraph(proof.start)}


def step_to_dict(step: ProofStep) -> dict[str, Any]:
    return {
        "display_name": step.rule if step.basis == "rule" else f"{step.rule} (by {step.basis})",
        "rule": step.rule,
        "graph": _as_multigraph(step.after),
        "grouped_rewrites": None,
        KEY: {"basis": step.basis},
    }


def _as_multigraph(g: AlgebraicGraph) -> dict[str, Any]:
    """ZXLive takes no other back end in a proof. This one names an edge by its ends and its type."""
    data = g.to_dict() | {"backend": "multigraph", "auto_simplify": False}
    data["edata"] = {str((*e, int(g.edge_type(e)))): g.edata_dict(e) for e in g.edges() if g.edata_keys(e)}
    return data


def from_dict(data: dict[str, Any]) -> Proof:
    own, is_ours = data.get(KEY), KEY in data
    if is_ours and (found := own.get("format") if isinstance(own, dict) else own) != FORMAT:
        raise ValueError(
            f"This release reads proofs in format {FORMAT}, but this one has format {found!r:.20}. "
            "If it is newer, upgrade pyzx-algebraic."
        )
    start = _graph(data, "initial_graph")
    steps = steps_through(start, _links(data.get("proof_steps"), start, is_ours))
    if isinstance(own, dict) and own.get("steps") != len(steps):
        raise _damaged(f"it should have {own.get('steps')!r:.20} steps, and has {len(steps)}")
    return Proof(start, steps)


def _links(steps: Any, start: AlgebraicGraph, is_ours: bool) -> Iterator[tuple[str, Basis, AlgebraicGraph]]:
    """Steps that ZXLive has grouped come one by one. All that it has written are taken to rest on PyZX."""
    if not isinstance(steps, list) or not all(isinstance(step, dict) for step in steps):
        raise _damaged("its steps are not a list of steps")
    for step in steps:
        if step.get("grouped_rewrites"):
            yield from _links(step["grouped_rewrites"], start, is_ours)
            continue
        own = step.get(KEY) if is_ours else {"basis": "pyzx"}
        if not (isinstance(step.get("rule"), str) and isinstance(own, dict)):
            raise _damaged("a step lacks its rule or what it rests on")
        if own.get("basis") not in get_args(Basis):
            raise _damaged(f"a step rests on {own.get('basis')!r:.20}")
        g = _graph(step, "graph")
        if (g.num_inputs(), g.num_outputs()) != (start.num_inputs(), start.num_outputs()):
            raise _damaged("its diagrams differ in their numbers of inputs or outputs")
        yield step["rule"], own["basis"], g


def _graph(data: dict[str, Any], key: str) -> AlgebraicGraph:
    if key not in data:
        raise _damaged(f"'{key}' is missing")
    return AlgebraicGraph.from_json(data[key])


def _damaged(reason: str) -> ValueError:
    return ValueError(f"The proof is damaged: {reason}. Save it again from its source.")
