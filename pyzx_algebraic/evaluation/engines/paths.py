"""Orders in which to contract tensors. A tensor is only its *scope* here: the variables of its axes.

A *path* lists the pairs to multiply. The product of step k is tensor number len(scopes) + k.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np

from ...core.lazy import lazy

opt_einsum = lazy("opt_einsum")

Scopes: TypeAlias = Sequence[Sequence[int]]
Products: TypeAlias = list[tuple[int, ...]]

_MANY_USERS = 8
_AVERAGING_ROUNDS = 200  # enough to even out about 15 layers
_BLOCK_WINDOW = 400  # tensors to look ahead for one block


def users_of(scopes: Scopes) -> dict[int, list[int]]:
    users = defaultdict(list)
    for k, scope in enumerate(scopes):
        for variable in scope:
            users[variable].append(k)
    return users


def front_order(
    scopes: Scopes, kept: Collection[int], start: Iterable[int], ranks: Sequence[Any]
) -> list[int]:
    """An order for one growing tensor, whose variables are the *front*, and are `start` at first.

    A tensor that does not widen the front is taken at once. Otherwise the lowest rank is next.
    """
    users = users_of(scopes)
    left = {v: len(ks) + (v in kept) for v, ks in users.items()}  # a kept variable is never done with
    front, taken = set(start), dict[int, None]()
    by_rank = iter(sorted(range(len(scopes)), key=ranks.__getitem__))
    to_check = [(ranks[k], k) for v in front for k in users[v]]
    heapq.heapify(to_check)
    while len(taken) < len(scopes):
        if to_check:
            k = heapq.heappop(to_check)[1]
            growth = sum(-(left[v] == 1) if v in front else left[v] > 1 for v in scopes[k])
            if k in taken or growth > 0:
                continue
        else:
            k = next(k for k in by_rank if k not in taken)
        taken[k] = None
        for v in scopes[k]:
            left[v] -= 1
            if v not in front or left[v] == 1:
                front.add(v)
                for other in users[v]:
                    if other not in taken:
                        heapq.heappush(to_check, (ranks[other], other))
    return list(taken)


def lengthwise_ranks(scopes: Scopes) -> list[float]:
    """Ranks that sweep a long, thin network from end to end, however its vertices are numbered.

    They are distances from a tensor that lies far out, averaged among neighbours so that no layer runs ahead.
    """
    users = users_of(scopes)
    lengths = {v: 1 + (len(ks) / _MANY_USERS) ** 3 for v, ks in users.items()}  # so no hub is a short cut

    def distances_from(first: int) -> dict[int, float]:
        found: dict[int, float] = {}
        heap, crossed = [(0.0, first)], set[int]()
        while heap:
            distance, k = heapq.heappop(heap)
            if k not in found:
                found[k] = distance
                for v in set(scopes[k]) - crossed:
                    crossed.add(v)
                    for other in users[v]:
                        heapq.heappush(heap, (distance + lengths[v], other))
        return found

    *_, farthest = distances_from(0)
    distances = distances_from(farthest)
    ranks = np.array([distances[k] for k in range(len(scopes))])
    counts = np.array([len(ks) for ks in users.values()])
    variables, tensors = np.repeat(np.arange(len(users)), counts), np.concatenate(list(users.values()))
    pulls = 1 / np.array(list(lengths.values()))[variables] ** 2
    shares = pulls / np.bincount(tensors, pulls)[tensors]
    for _ in range(_AVERAGING_ROUNDS):
        means = np.bincount(variables, ranks[tensors]) / counts
        ranks = np.bincount(tensors, shares * means[variables])
    return ranks.tolist()


def in_blocks(scopes: Scopes, kept: Collection[int], width: int) -> Products:
    """Takes the tensors in turn, after fusing them into blocks of at most `width` axes.

    A block is one matrix product on the growing tensor, as fused gates are in a circuit simulator.
    A later tensor may join a block if it shares no variable with one that it would overtake.
    """
    left = Counter(v for scope in (*scopes, kept) for v in scope)
    waiting, path = list(range(len(scopes))), Products()

    def product(a: int | None, b: int) -> int:
        if a is None:
            return b
        path.append((a, b))
        return len(scopes) + len(path) - 1

    grown, front = None, set[int]()
    while waiting:
        block, axes, overtaken, skipped = None, set[int](), set[int](), []
        window = _BLOCK_WINDOW if width else 1
        for k in waiting[:window]:
            done = {v for v in scopes[k] if left[v] == 1 and v not in front}
            wider = axes.union(scopes[k]) - done
            if block is None or (len(wider) <= width and overtaken.isdisjoint(scopes[k])):
                block, axes = product(block, k), wider
                left.subtract(scopes[k])
            else:
                overtaken.update(scopes[k])
                skipped.append(k)
        waiting[:window] = skipped
        assert block is not None
        grown = product(grown, block)
        front |= axes
    return path


def greedy(scopes: Scopes, kept: Collection[int], eagerness: float) -> Products:
    """opt_einsum's: the pair whose product is smallest, next to `eagerness` times the two tensors."""

    def score(result: int, first: int, second: int, *_: Any) -> int:
        return 2 * result - int(2 * eagerness) * (first + second)  # whole, as sizes may pass any float

    sizes = {v: 2 for scope in scopes for v in scope}
    path = opt_einsum.paths.ssa_greedy_optimize(scopes, frozenset(kept), sizes, cost_fn=score)
    return [step for step in path if len(step) == 2]
