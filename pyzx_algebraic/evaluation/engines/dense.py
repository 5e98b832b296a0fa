"""The network as small dense tensors, multiplied in pairs. It suits circuits, and all that is thin."""

import functools
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.progress import progress
from ...core.table import Table
from ..network import Network, TooLarge
from . import paths
from .interface import Work, checks_each_sum, nonzeros, worth
from .tensors import SmallFactors, Tensor, parts_of

_COPIES = 6  # of the largest tensor: two operands, their transposes, the product and its noise bound
_STEP_SECONDS = 4e-5
_PRODUCTS_PER_ENTRY = 16  # that a matrix product gets through while one entry is copied
_ORDERING_SECONDS, _GREEDY_SECONDS = 2e-5, 6e-5  # for each tensor
_GREEDY_PAIR_SECONDS = 1e-6  # for each pair of tensors that share a variable
_FEWEST_AXES_TO_FUSE = 13  # below this, a product costs little more than the calls that make it
_MOST_BLOCK_AXES = 12  # six wires in and six out, at which multiplying takes as long as copying
_AXES_BELOW_THE_FRONT = 5  # so that making a block costs far less than using it
_HOPELESS_EXCESS = 12  # axes too many, which more searching will not save


class _Plan(NamedTuple):
    seconds: float  # infinite if it does not fit
    width: int  # the axes of the largest tensor
    small: SmallFactors
    path: paths.Products


def engine(net: Network, memory_limit: int) -> Work:
    most_axes = (memory_limit // (_COPIES * net.arithmetic.bytes_per_number)).bit_length() - 1
    if len(net.masks) > most_axes:
        raise TooLarge
    yield worth(_STEP_SECONDS + _ORDERING_SECONDS * len(net.factors))
    search = _Search(net, most_axes)
    floor, planning = _STEP_SECONDS * len(search.parts), 0.0
    for price, plan_more in search.stages():
        planning += price
        if search.best and worth(planning) > search.best.seconds:
            break
        yield max(floor, worth(planning))
        plan_more()
    assert search.best
    if search.best.width > most_axes:
        raise TooLarge
    yield search.best.seconds
    with np.errstate(under=None if search.is_checked else "ignore"):  # noise times noise may underflow
        return _contract(net, search.best, search.is_checked)


class _Search:
    def __init__(self, net: Network, most_axes: int) -> None:
        self.net, self.most_axes, self.is_checked = net, most_axes, checks_each_sum(net)
        self.parts = parts_of(net, most_literals=4)
        self.best: _Plan | None = None

    def stages(self) -> Iterator[tuple[float, Callable[[], None]]]:
        """Ways to look for a better plan, the most promising first, each with the seconds that it takes."""
        price = _ORDERING_SECONDS * len(self.parts)
        yield price, self._in_diagram_order
        yield 1.5 * price, self._lengthwise
        assert self.best
        pairs = sum(len(users) ** 2 for users in paths.users_of(self.best.small.scopes).values())
        price = _GREEDY_SECONDS * len(self.parts) + _GREEDY_PAIR_SECONDS * pairs
        for eagerness in (1, 2, 0.5, 4, 1.5):
            yield price, functools.partial(self._greedy, eagerness)
            if self.best.width > self.most_axes + _HOPELESS_EXCESS:
                return

    def _in_diagram_order(self) -> None:
        inputs = [v for v, mask in self.net.masks.items() if mask & self.net.inputs]
        self._along_a_front(inputs, [max(part.scope) for part in self.parts])

    def _lengthwise(self) -> None:
        self._along_a_front([], paths.lengthwise_ranks([part.scope for part in self.parts]))

    def _along_a_front(self, start: list[int], ranks: Sequence[float]) -> None:
        order = paths.front_order([part.scope for part in self.parts], self.net.masks, start, ranks)
        small = SmallFactors(self.net, [self.parts[k] for k in order])
        width = self._consider(small, paths.in_blocks(small.scopes, self.net.masks, 0))
        if _FEWEST_AXES_TO_FUSE <= width <= self.most_axes + 1:
            axes = min(width - _AXES_BELOW_THE_FRONT, _MOST_BLOCK_AXES)
            self._consider(small, paths.in_blocks(small.scopes, self.net.masks, axes))

    def _greedy(self, eagerness: float) -> None:
        assert self.best
        self._consider(self.best.small, paths.greedy(self.best.small.scopes, self.net.masks, eagerness))

    def _consider(self, small: SmallFactors, path: paths.Products) -> int:
        """Keeps the plan if it is the best so far, and returns its width."""
        live = list(map(set, small.scopes))
        uses = Counter(v for scope in (*live, self.net.masks) for v in scope)
        at_first = sum(2 ** len(scope) for scope in live) // _COPIES  # they are all made at once
        copied, products, width = 0, 0, max(at_first.bit_length(), *map(len, live))
        for a, b in path:
            shared, involved = live[a] & live[b], live[a] | live[b]
            for v in shared:
                uses[v] -= 1
            live.append(involved - {v for v in shared if uses[v] == 1})
            width = max(width, len(live[-1]))
            copied += 2 ** len(live[a]) + 2 ** len(live[b]) + 2 ** len(live[-1])
            products += 2 ** len(involved)
        seconds, arithmetic = math.inf, self.net.arithmetic
        if width <= self.most_axes:
            work = products if arithmetic.dtype is object else copied + products / _PRODUCTS_PER_ENTRY
            checks = 2 if self.is_checked else 1
            seconds = _STEP_SECONDS * len(path) + arithmetic.seconds_per_product * work * checks
        if not self.best or (seconds, width) < self.best[:2]:
            self.best = _Plan(seconds, width, small, path)
        return width


def _contract(net: Network, plan: _Plan, is_checked: bool) -> Table:
    live = dict(enumerate(plan.small.tensors()))
    uses = Counter(v for scope in (*plan.small.scopes, net.masks) for v in scope)
    multiply, exponent = net.arithmetic.matrix_product if is_checked else np.matmul, 0
    for name, step in enumerate(progress(plan.path, "Evaluating", len(plan.path)), len(live)):
        a, b = sorted(map(live.pop, step), key=lambda tensor: len(tensor.variables))
        variables, array = _product(a, b, uses, multiply)
        array, shift = net.arithmetic.rescaled(array)
        live[name], exponent = Tensor(variables, array), exponent + shift
    [(variables, array)] = live.values()
    return nonzeros(array.ravel(), [net.masks[v] for v in reversed(variables)], exponent, is_checked)


def _product(small: Tensor, large: Tensor, uses: Counter[int], multiply: Any) -> Tensor:
    """As one batched matrix product, which sums the variables that nothing else uses.

    The axes of `large` that `small` lacks go last and keep their order, so they are copied in long runs.
    """
    shared = [v for v in large.variables if v in small.variables]
    for v in shared:
        uses[v] -= 1
    batch, summed = [v for v in shared if uses[v] > 1], [v for v in shared if uses[v] == 1]
    left, right = ([v for v in tensor.variables if v not in shared] for tensor in (small, large))
    x, y = _grouped(small, batch, left, summed), _grouped(large, batch, summed, right)
    return Tensor((*batch, *left, *right), multiply(x, y) if summed else x * y)


def _grouped(tensor: Tensor, *groups: Sequence[int]) -> np.ndarray:
    axes = [tensor.variables.index(v) for group in groups for v in group]
    sides = [1 << len(group) for group in groups]
    return tensor.array.reshape([2] * len(axes)).transpose(axes).reshape(sides)
