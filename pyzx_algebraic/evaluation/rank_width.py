"""Pure ZX networks, reduced and contracted by PyZX, whose method does not mind densely joined spiders."""

import copy
from typing import Any

import numpy as np
from pyzx import EdgeType, VertexType, full_reduce, rank_width, tcount
from pyzx.graph.graph_s import GraphS

from ..core.phases import weigh_by_phases
from ..core.scalar import SafeScalar
from ..core.table import Table
from .arithmetic import NOISE
from .dense import BYTES_PER_ENTRY
from .network import PARITY, PRODUCT, Network, TooLarge, dense_entries

_MOST_SPIDERS = 400  # finding a decomposition takes cubic time
_HOPELESS_RANK = 30


def contract(net: Network, memory_limit: int, most_cost: int) -> Table:
    """Raises `TooLarge` if the network is not pure ZX, or if this way would pass a limit."""
    if BYTES_PER_ENTRY * 2 ** len(net.masks) > memory_limit:
        raise TooLarge
    g, masks = _as_graph(net)
    if tcount(g) > _MOST_SPIDERS:
        raise TooLarge
    full_reduce(g)
    if g.num_vertices() > _MOST_SPIDERS:
        raise TooLarge
    tensor: np.ndarray = np.ones(1)
    boundaries: list[int] = []
    if g.num_vertices():
        inputs = [v for v, mask in masks.items() if mask & net.inputs]
        trees: list[Any] = [_from_inputs(g, inputs)]
        if g.num_vertices() <= _MOST_SPIDERS // 4:
            trees.append(rank_width.greedy_b2t_decomposition(g))
        costs = [_cost(rank_width.calc_ranks(tree, g), set(masks))[:2] for tree in trees]
        (cost, peak), tree = min(costs), trees[costs.index(min(costs))]
        if cost > most_cost or BYTES_PER_ENTRY * peak > memory_limit:
            raise TooLarge
        tensor, _, _, boundaries = rank_width.tensorfy_rw_subtree(g, tree)
    exponent, g.scalar.power2 = divmod(g.scalar.power2, 2)
    tensor = tensor.reshape(-1, order="F") * g.scalar.to_number()
    tensor[np.abs(tensor) <= NOISE * np.abs(tensor).max()] = 0
    return dense_entries(tensor, [masks[v] for v in reversed(boundaries)], exponent)


def _from_inputs(g: GraphS, inputs: list[int]) -> Any:
    """A linear decomposition from the inputs to the outputs. PyZX's own leave boundaries out of account."""
    vertices = list(g.vertices())
    cut = rank_width.REF(rank_width.adjacency_matrix(g, vertices, vertices))
    order = [vertices.index(v) for v in inputs]
    for k in order:
        cut.take(k)

    def rank_after(k: int) -> tuple[int, int]:
        trial = copy.deepcopy(cut)
        trial.take(k)
        return trial.rank() + (g.type(vertices[k]) == VertexType.BOUNDARY), k

    while len(order) < len(vertices):
        order.append(min(cut.pivot_cols, key=rank_after) if cut.pivot_cols else cut.taken.index(False))
        cut.take(order[-1])
        if cut.rank() > _HOPELESS_RANK:
            raise TooLarge
    return rank_width.linear_decomposition([vertices[k] for k in order])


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
    spiders = {v: g.add_vertex(VertexType.Z) for v in net.uses}
    for variable, (off, on) in net.weights.items():
        g.scalar.add_float(complex(off))
        weigh_by_phases(g, spiders[variable], complex(on / off))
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
