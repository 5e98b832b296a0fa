"""`prove`: a chain of equations from one diagram to another."""

from functools import partial

from ..core.diagrams import Diagram, as_graph
from ..core.tolerances import EQUAL_TOL
from ..evaluation.evaluate import MEMORY_LIMIT
from ..graph.graph import as_written
from ..rewriting.proofs import Proof, ProofStep, reversed_steps, steps_through
from ..rewriting.recording import History
from .compress import shrink_pieces
from .derivations import Pair, continued, one_rule_apart, search, simplified_pairs, start_at
from .equality import difference_between
from .isomorphism import is_same_diagram
from .verdicts import Criteria

_CRITERIA = Criteria(up_to_scalar=False, tol=EQUAL_TOL, memory_limit=MEMORY_LIMIT)
_MOST_TRIMMED = 50  # steps, each of which takes a pass over both diagrams


def prove(g: Diagram, h: Diagram) -> Proof:
    """The steps from `g` to `h`, by rules where it can find them, and else by evaluating pieces.

    Neither diagram is changed. If they differ, scalar included, a `ValueError` names an entry in which
    they do. If it cannot be told whether they are equal, a `ValueError` says so.

    Args:
        g: any PyZX graph or circuit.
        h: another.

    Returns:
        A `Proof`, which `draw`, `to_tikz` and `save` take. Each of its `steps` has the name of a `rule`,
        the diagrams `before` and `after`, and a `basis`: "rule", "pyzx" or "evaluation".

    >>> za.prove(za.triangle(2) + za.triangle(3), za.triangle(5))
    Proof([<TAdd>])
    >>> za.prove(za.triangle(2), za.triangle(3))
    Traceback (most recent call last):
    ValueError: The diagrams are not equal. Entry [0, 1] is 2.0 on the left and 3.0 on the right: ...
    """
    g, h = as_graph(g), as_graph(h)
    difference = difference_between(g, h, _CRITERIA)
    if difference is not None:
        raise ValueError(f"The diagrams are not equal. {difference}")
    start = as_written(g)
    left, right = _nearest(start_at(start, steps=True), start_at(as_written(h), steps=True))
    return Proof(start, _joined(left, right))


def _nearest(left: History, right: History) -> Pair:
    """Histories that end in the same diagram if any are found, and else in the simplified ones."""
    if _meet(left, right):
        return left, right
    pairs = [(left, right)]
    for pair in simplified_pairs(left, right):
        if _meet(*pair):
            rests_on_pyzx = any("full_reduce" in side for side in pair)
            return (rests_on_pyzx and one_rule_apart(left, right, _CRITERIA)) or pair
        pairs.append(pair)
    if found := one_rule_apart(left, right, _CRITERIA) or search(pairs, _CRITERIA):
        return found
    shrunk = [continued(side, partial(shrink_pieces, is_hurried=True)) for side in pairs[1]]
    return next((pair for pair in simplified_pairs(*shrunk) if _meet(*pair)), pairs[1])


def _meet(left: History, right: History) -> bool:
    return is_same_diagram(left.graph, right.graph, _CRITERIA)


def _joined(left: History, right: History) -> list[ProofStep]:
    """Forwards through the left history, and backwards through the right."""
    forwards, backwards = list(left.steps or ()), list(right.steps or ())
    g, h = left.graph, right.graph
    if not _meet(left, right):
        return forwards + steps_through(g, [("Value", "evaluation", h)]) + reversed_steps(backwards)
    for _ in range(min(len(forwards), len(backwards), _MOST_TRIMMED)):
        if not is_same_diagram(forwards[-1].before, backwards[-1].before, _CRITERIA):
            break
        g, h = forwards.pop().before, backwards.pop().before  # they had met already
    if not is_same_diagram(g, h, _CRITERIA, colours_count=True):
        junction = steps_through(g, [("Xdef", "rule", h)])
    else:
        junction = [] if forwards and not backwards else steps_through(g, [("Deform", "rule", h)])
    return forwards + junction + reversed_steps(backwards)
