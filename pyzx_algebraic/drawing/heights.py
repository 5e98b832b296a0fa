"""A height for each stop, by a linear programme: in order, with room for each, and with level wires."""

import itertools
from collections import defaultdict
from collections.abc import Hashable

import numpy as np

from ..core.lazy import scipy
from .columns import Stop
from .placement import Placement

LINE = 0.36  # inches between the qubits of a circuit
_RAIL, _BALANCE = 20, 0.4

Term = list[tuple[Stop, float]]  # a weighted sum of heights


def heights(placement: Placement, room: dict[Stop, tuple[float, float]]) -> dict[Stop, float]:
    """`room` is what each stop needs above and below its centre."""
    columns, lines = placement.columns, placement.lines
    unknowns: dict[Hashable, int] = {}  # one for each line, and one for each stop that is on none
    unknown = {stop: unknowns.setdefault(lines.get(stop, stop), len(unknowns)) for stop in room}
    gaps = [
        (a, b, room[a][1] + room[b][0]) for stops in columns.columns for a, b in itertools.pairwise(stops)
    ]
    on_line = sorted({line: stop for stop, line in lines.items() if stop in room}.items())
    gaps += [(a, b, LINE * min(lower - upper, 1)) for (upper, a), (lower, b) in itertools.pairwise(on_line)]

    def matrix(terms: list[Term]) -> "scipy.sparse.coo_array":
        entries = [(row, unknown[stop], weight) for row, term in enumerate(terms) for stop, weight in term]
        rows, places, weights = np.array(entries).reshape(-1, 3).T
        return scipy.sparse.coo_array((weights, (rows, places)), (len(terms), len(unknowns)))

    # To minimise the sum of |term| with every gap kept is dual to a problem with one equation for each
    # unknown, which is far quicker to solve. The heights are its multipliers.
    terms = _slopes(placement)
    if not terms and not gaps:
        return dict.fromkeys(room, 0.0)
    solution = scipy.optimize.linprog(
        [0] * len(terms) + [-size for _, _, size in gaps],
        A_eq=matrix(terms + [[(a, 1), (b, -1)] for a, b, _ in gaps]).T,
        b_eq=np.zeros(len(unknowns)),
        bounds=[(-1, 1)] * len(terms) + [(0, None)] * len(gaps),
    )
    values = solution.eqlin.marginals
    return {stop: float(values[k]) for stop, k in unknown.items()}


def _slopes(placement: Placement) -> list[Term]:
    """What should be 0: the rise of each piece of wire, and how far each fan is off centre."""
    terms, fans = [], defaultdict(list)
    for _, a, b in placement.columns.links():
        if a.column != b.column:
            fans[a, 1].append(b)
            fans[b, -1].append(a)
    for k, a, b in placement.columns.links():
        if a.column == b.column:
            weight = 1.0
        elif k in placement.rails:
            weight = _RAIL
        else:  # a wire should rather slant where it is one of a fan
            weight = 2 ** ((len(fans[a, 1]) == 1) + (len(fans[b, -1]) == 1) - 1) + (a.node is b.node)
        terms.append([(a, weight), (b, -weight)])
    terms += [
        [(stop, _BALANCE), *((other, -_BALANCE / len(others)) for other in others)]
        for (stop, _), others in fans.items()
        if len(others) > 1
    ]
    return terms
