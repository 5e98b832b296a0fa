"""`prove`: a chain of equations from one diagram to another."""

from functools import partial

from ..core.diagrams import Diagram, as_graph
from ..core.tolerances import EQUAL_TOL
from ..evaluation.evaluate import MEMORY_LIMIT
from ..graph.graph import as_written
from ..rewriting.proofs import Proof, ProofStep, reversed_steps, steps_through
from .compress import shrink_pieces
from .derivations import Derivation, Pair, one_rule_apart, search, simplified_pairs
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
    left, right = (Derivation.starting_at(x, steps=True) for x in (start, as_written(h)))
    return Proof(start, _joined(*_nearest(left, right)))


def _nearest(left: Derivation, right: Derivation) -> Pair:
    """Derivations that end in the same diagram if any are found, and else in the simplified ones."""
    if left.meets(right, _CRITERIA):
        return left, right
    pairs = [(left, right)]
    for x, y in simplified_pairs(left, right):
        if x.meets(y, _CRITERIA):
            rests_on_pyzx = "full_reduce" in x.history + y.history
            return (one_rule_apart(left, right, _CRITERIA) if rests_on_pyzx else None) or (x, y)
        pairs.append((x, y))
    if found := one_rule_apart(left, right, _CRITERIA) or search(pairs, _CRITERIA):
        return found
    simplified = pairs[1]
    shrunk = [side.then(partial(shrink_pieces, is_hurried=True)) for side in simplified]
    return next(((x, y) for x, y in simplified_pairs(*shrunk) if x.meets(y, _CRITERIA)), simplified)


def _joined(left: Derivation, right: Derivation) -> list[ProofStep]:
    """Forwards through the left derivation, and backwards through the right."""
    forwards, backwards = list(left.history.steps or ()), list(right.history.steps or ())
    g, h = left.graph, right.graph
    if not left.meets(right, _CRITERIA):
        return forwards + steps_through(g, [("Value", "evaluation", h)]) + reversed_steps(backwards)
    for _ in range(min(len(forwards), len(backwards), _MOST_TRIMMED)):
        if not is_same_diagram(forwards[-1].before, backwards[-1].before, _CRITERIA):
            break
        g, h = forwards.pop().before, backwards.pop().before  # they had met already
    if not is_same_diagram(g, h, _CRITERIA, colours_count=True):
        junction = steps_through(g, [("Xdef", "rule", h)])
    elif backwards or not forwards:
        junction = steps_through(g, [("Deform", "rule", h)])
    else:  # the last diagram is h, and is best left where the eye has followed it
        junction = []
    return forwards + junction + reversed_steps(backwards)
