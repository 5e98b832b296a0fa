"""Fresh positions: nodes in columns, with short wires and few crossings.

A wire has no direction, so any left-to-right order of the nodes will do, and the choice decides how many
wires must cross. A few natural orders are tried, and then small changes to the best. The work is fixed
and the draws are seeded, so a graph always gets the same picture.
"""

import random
from collections import defaultdict

import numpy as np

from ..core.lazy import scipy
from .columns import Columns
from .ordering import Ordering
from .routing import routed
from .scene import Positions, Scene

_STOP, _CORNER, _HAIRPIN = 0.12, 1, 2  # what these cost, in crossings

_MOST_TRIALS, _SWEEPS = 60, 2
_WORK = 16_000  # stops and edges, over all trials: under a second
_SETUP = 50  # the work of starting a trial
_FAR = 100  # columns
_SLIGHT = 2**-12  # settles what would otherwise be undecided


def layered(scene: Scene, effort: float = 1) -> Columns:
    """`effort` is the share of the work that may be spent."""
    chance, smooth = random.Random(0), _smooth_positions(scene)
    starts = [smooth, {v: complex(p.real, smooth[v].imag) for v, p in scene.stored.items()}, scene.stored]

    def untangled(rough: Positions) -> tuple[float, Columns]:
        Ordering(columns := in_columns(scene, rough), chance.getrandbits(32)).untangle(_SWEEPS)
        return _cost(columns), columns

    def shaken(positions: Positions, spread: float) -> Positions:
        return {v: p + chance.gauss(0, spread) for v, p in positions.items()}

    least, best = untangled(smooth)
    work = _SETUP + sum(map(len, best.columns)) + len(scene.edges)
    trials = min(_MOST_TRIALS, 4 * len(scene.nodes), int(effort * _WORK / work))
    for trial in range(1, trials):
        if trial < max(len(starts), trials / 3):
            rough = shaken(starts[trial % len(starts)], 0.3 * (trial >= len(starts)))
        else:
            rough = shaken(best.positions(), 0.1)
            rough |= shaken({v: rough[v] for v in chance.choices(list(rough), k=3)}, 2)
        least, best = min(untangled(rough), (least, best), key=lambda result: result[0])
    return best


def _cost(columns: Columns) -> float:
    """A hairpin is a node with all its legs on one side, where the eye must turn back."""
    stops, cost = columns.stops, float(columns.crossings())
    for v, legs in columns.scene.legs().items():
        if len(legs) > 1 and len({stops[u].column < stops[v].column for _, u in legs}) == 1:
            cost += _HAIRPIN / (len(legs) - 1)
    return cost + sum(_STOP + _CORNER * stop.is_corner for route in columns.routes for stop in route)


def _smooth_positions(scene: Scene) -> Positions:
    """Each node at the mean of its neighbours, with the inputs held on the left and outputs on the right."""
    index = {v: k for k, v in enumerate(scene.nodes)}
    held = {
        index[v]: complex(x, k - (len(side) - 1) / 2)
        for side, x in ((scene.inputs, -4), (scene.outputs, 4))
        for k, v in enumerate(side)
    }
    starts, ends = ([index[edge[k]] for edge in scene.edges] for k in (0, 1))
    joins = scipy.sparse.coo_array((np.ones(len(starts)), (starts, ends)), (len(index), len(index)))
    ties = np.array(
        [1 if k in held else _SLIGHT for k in index.values()], float
    )  # a piece may touch no boundary
    springs = scipy.sparse.csgraph.laplacian(joins + joins.T) + scipy.sparse.diags_array(ties)
    wanted = np.array([held.get(k, 0j) for k in index.values()])
    points = scipy.sparse.linalg.spsolve(springs.tocsc(), ties * wanted).tolist()
    return {v: held.get(k, points[k]) for v, k in index.items()}


def in_columns(scene: Scene, rough: Positions) -> Columns:
    """Each wire keeps its rough direction and is as short as can be. Columns keep their rough order."""
    inner = _left_to_right(scene, {v: p.real for v, p in rough.items()})
    last = len(inner) + 1
    turn = dict.fromkeys(scene.inputs, 0) | dict.fromkeys(scene.outputs, last)
    turn |= {v: k for k, v in enumerate(inner, 1)}
    wires = [sorted((turn[a], turn[b])) for a, b, _ in scene.edges if turn[a] != turn[b]] + [[0, last]]
    pairs = np.array(wires + [pair for k in range(1, last) for pair in ([0, k], [k, last])])
    lengths = scipy.sparse.coo_array(
        (np.tile([-1, 1], len(pairs)), (np.arange(pairs.size) // 2, pairs.ravel()))
    ).tocsr()
    column = scipy.optimize.milp(
        lengths[: len(wires)].sum(axis=0), constraints=(lengths, 1, np.inf)
    ).x.round()

    # No two nodes may have one place, and the boundaries must be in order.
    lines = {v: rough[v].imag + _SLIGHT * k for k, v in enumerate(sorted(inner, key=lambda v: rough[v].imag))}
    lines |= {
        v: k - (len(side) - 1) / 2 for side in (scene.inputs, scene.outputs) for k, v in enumerate(side)
    }
    return routed(scene, {v: complex(column[turn[v]], lines[v]) for v in scene.nodes})


def _sides(scene: Scene, x: dict[int, float]) -> dict[int, set[int]]:
    """For each node, those that must come before it if no wire is to turn round at a pointed node.

    A pointed node faces as its pointed neighbours require, or else as `x` suggests, and moves clear of
    the nodes at its base. Demands may still form a cycle.
    """
    earlier: dict[int, set[int]] = defaultdict(set)
    for v, legs in scene.legs().items():
        tips = [u for k, u in legs if k == scene.nodes[v].tip]
        bases = [u for k, u in legs if k != scene.nodes[v].tip]
        if not tips:
            continue
        votes_for_right = sum(v in earlier[u] for u in tips) + sum(u in earlier[v] for u in bases)
        votes_for_left = sum(u in earlier[v] for u in tips) + sum(v in earlier[u] for u in bases)
        base = [x[u] for u in bases] or [x[v]]
        faces_right = (votes_for_right, x[tips[0]]) > (votes_for_left, sum(base) / len(base))
        x[v] = max(x[v], *base) if faces_right else min(x[v], *base)
        before, after = (bases, tips) if faces_right else (tips, bases)
        earlier[v].update(before)
        for u in after:
            earlier[u].add(v)
    return earlier


def _left_to_right(scene: Scene, x: dict[int, float]) -> list[int]:
    """The inner nodes by `x`, but with the tip of each pointed node on one side and its base on the other."""
    left, right = min(x.values()) - _FAR, max(x.values()) + _FAR
    x = x | dict.fromkeys(scene.inputs, left) | dict.fromkeys(scene.outputs, right)
    ends, earlier = {*scene.inputs, *scene.outputs}, _sides(scene, x)
    order: dict[int, None] = {}
    waiting, seen = sorted(scene.nodes, key=x.__getitem__, reverse=True), set()
    while waiting:  # a node waits once for those that must come before it, so a cycle is simply broken
        if (v := waiting[-1]) in seen or v in ends:
            order.setdefault(waiting.pop())
        else:
            seen.add(v)
            waiting += sorted(earlier[v] - seen, key=x.__getitem__, reverse=True)
    return [v for v in order if v not in ends]
