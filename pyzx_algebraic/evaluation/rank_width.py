"""Pure ZX networks, reduced and contracted by PyZX, whose method does not mind densely joined spiders."""

import cmath
import math
from fractions import Fraction
from typing import Any

import numpy as np
from pyzx import EdgeType, VertexType, full_reduce, rank_width
from pyzx.graph.graph_s import GraphS

from ..core import labels
from ..core.scalar import SafeScalar
from .arithmetic import NOISE
from .dense import BYTES_PER_ENTRY
from .network import PARITY, PRODUCT, Entries, Network, TooLarge, dense_entries

_MOST_SPIDERS = 400  # finding a decomposition takes cubic time
_ROUNDING = 1e-14


def contract(net: Network, memory_limit: int, most_cost: int) -> Entries:
    """Raises `TooLarge` if the network is not pure ZX, or if this way would pass a limit."""
    if BYTES_PER_ENTRY * 2 ** len(net.masks) > memory_limit:
        raise TooLarge
    g, masks = _as_graph(net)
    full_reduce(g)
    if g.num_vertices() > _MOST_SPIDERS:
        raise TooLarge
    tensor, boundaries = np.ones(1), []
    if g.num_vertices():
        tree: Any = rank_width.generate_decomposition(g)
        ranks: Any = rank_width.calc_ranks(tree, g)
        cost, peak = _cost(ranks, set(masks))[:2]
        if cost > most_cost or BYTES_PER_ENTRY * peak > memory_limit:
            raise TooLarge
        tensor, _, _, boundaries = rank_width.tensorfy_rw_subtree(g, tree)
    exponent, g.scalar.power2 = divmod(g.scalar.power2, 2)
    tensor = tensor.reshape(-1, order="F") * g.scalar.to_number()
    tensor[np.abs(tensor) <= NOISE * np.abs(tensor).max()] = 0
    return dense_entries(tensor, [masks[v] for v in reversed(boundaries)], exponent)


def _cost(node: Any, boundaries: set[int]) -> tuple[int, int, int]:
    """The work, the largest array and the number of boundaries in a subtree of the decomposition."""
    if isinstance(node[0], int):
        return 0, 4, node[0] in boundaries
    left, right = (_cost(child, boundaries) for child in node[0])
    ranks = [part[1].rank() for part in (node, *node[0])]
    size = 2 ** (sum(ranks) - max(ranks) + left[2] + right[2])
    return left[0] + right[0] + size, max(left[1], right[1], size), left[2] + right[2]


def _as_graph(net: Network) -> tuple[GraphS, dict[int, int]]:
    """A graph of the same value, and the mask of each of its boundaries."""
    g = GraphS()
    g.scalar = SafeScalar()
    spiders = {}
    for variable in net.uses:
        off, on = map(complex, net.weights_of(2 * variable))
        if abs(abs(on / off) - 1) > _ROUNDING:
            raise TooLarge
        phase = labels.phase_of(on / off, _ROUNDING)
        phase = Fraction(cmath.phase(on / off) / math.pi) if phase is None else phase
        spiders[variable] = g.add_vertex(VertexType.Z, phase=phase)
        g.scalar.add_float(off)
    for factor in net.factors.values():
        ends = [spiders[x >> 1] for x in factor.literals]
        negated = [x & 1 for x in factor.literals]
        if factor.kind is PARITY:
            hub = g.add_vertex(VertexType.Z, phase=sum(negated))
            g.add_edges([(hub, end) for end in ends], EdgeType.HADAMARD)
            g.scalar.add_power(len(ends) - 2)
        elif factor.kind is PRODUCT and len(ends) == 2 and factor.hit == -factor.miss:
            g.add_edge((ends[0], ends[1]), EdgeType.HADAMARD)
            g.add_to_phase(ends[0], negated[1])
            g.add_to_phase(ends[1], negated[0])
            g.scalar.add_float(complex(factor.miss) * (-1) ** (negated[0] & negated[1]))
            g.scalar.add_power(1)
        else:
            raise TooLarge
    masks = {}
    for variable, mask in net.masks.items():
        boundary = g.add_vertex(VertexType.BOUNDARY)
        g.add_edge((boundary, spiders[variable]))
        masks[boundary] = mask
    g.set_outputs(tuple(masks))
    return g, masks
