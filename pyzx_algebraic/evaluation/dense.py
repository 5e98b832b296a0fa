"""The network as small dense tensors, contracted in the order that opt_einsum finds."""

import functools
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core.lazy import lazy
from ..core.progress import progress
from ..core.table import Table
from .arithmetic import NOISE
from .network import ONE_HOT, PARITY, TABLE, Factor, Network, dense_entries

opt_einsum = lazy("opt_einsum")

BYTES_PER_ENTRY = 96  # the two operands, their transposes, the product and its noise bound
_CHEAP = 2**20
_SEARCH_COST = 2**15  # for each tensor
_PRODUCTS_PER_ENTRY = 256  # that a matrix product gets through while one entry is written and checked

_XOR = np.array([[[1, 0], [0, 1]], [[0, 1], [1, 0]]])
_EXCLUSIVE_OR = np.array([[[1, 0], [0, 1]], [[0, 1], [0, 0]]])
_AND = np.array([[[1, 0], [1, 0]], [[1, 0], [0, 1]]])


class Tensor(NamedTuple):
    variables: tuple[int, ...]
    array: Any  # or the table factor, until it is known to fit


class Plan(NamedTuple):
    cost: int  # in entries written
    peak: int  # entries in the largest tensor
    tensors: list[Tensor]
    path: list[tuple[int, ...]]


def tensors_of(net: Network) -> list[Tensor]:
    """Weights and factors. A large factor becomes a chain, whose links get negative variables."""
    tensors = [Tensor((v,), np.array(net.weights_of(2 * v))) for v, names in net.uses.items() if not names]
    unweighed = {v: np.array(weights) for v, weights in net.weights.items() if net.uses[v]}
    for factor in net.factors.values():
        if factor.kind is TABLE:
            tensors.append(Tensor(tuple(x >> 1 for x in factor.literals), factor))
            continue
        fold = _XOR if factor.kind is PARITY else _EXCLUSIVE_OR if factor.kind is ONE_HOT else _AND
        end = np.array([1, 0] if factor.kind is PARITY else [factor.miss, factor.hit], dtype=complex)
        literals = sorted(factor.literals)
        while len(literals) > 3:
            link = -2 * len(tensors) - 2
            tensors.append(_tensor([literals.pop(), literals.pop(), link], fold, unweighed))
            literals.append(link)
        array = functools.reduce(lambda rest, _: np.tensordot(fold, rest, 1), literals[1:], end)
        tensors.append(_tensor(literals, array, unweighed))
    return tensors + [Tensor((v,), weights) for v, weights in unweighed.items()]


def _tensor(literals: list[int], array: np.ndarray, unweighed: dict[int, np.ndarray]) -> Tensor:
    array = np.flip(array, tuple(axis for axis, x in enumerate(literals) if x & 1)).astype(complex)
    for axis, literal in enumerate(literals):
        if literal >> 1 in unweighed:
            array = array * unweighed.pop(literal >> 1).reshape(-1, *[1] * (len(literals) - axis - 1))
    return Tensor(tuple(x >> 1 for x in literals), array)


def plan(net: Network) -> Plan:
    tensors = tensors_of(net)
    inputs = [frozenset(tensor.variables) for tensor in tensors]
    output = frozenset(net.masks)
    sizes = dict.fromkeys(frozenset().union(*inputs), 2)

    def greedy(eagerness: float) -> Plan:
        def score(result: int, first: int, second: int, *_: Any) -> int:
            return 2 * result - int(2 * eagerness) * (first + second)  # whole, as sizes may pass any float

        return _costed(
            tensors, output, opt_einsum.paths.ssa_greedy_optimize(inputs, output, sizes, cost_fn=score)
        )

    plans = [greedy(1)]
    if plans[0].cost > _CHEAP:
        plans.append(_costed(tensors, output, _in_order(tensors)))
    for eagerness in (2, 0.5, 4, 1.5):  # search on while that is cheap next to contracting
        if min(plan.cost for plan in plans) > _SEARCH_COST * len(tensors):
            plans.append(greedy(eagerness))
    return min(plans, key=lambda plan: plan.cost)


def _in_order(tensors: list[Tensor]) -> list[tuple[int, ...]]:
    """One growing tensor, in the order of the vertices: what suits a deep circuit."""
    order = sorted(range(len(tensors)), key=lambda k: max(tensors[k].variables))
    grown = [order[0], *range(len(tensors), 2 * len(tensors))]
    return list(zip(grown, order[1:], strict=False))


def _costed(tensors: list[Tensor], output: frozenset[int], path: list[tuple[int, ...]]) -> Plan:
    live = [set(tensor.variables) for tensor in tensors]
    uses = Counter(v for variables in (*live, output) for v in variables)
    cost = peak = max(2 ** len(variables) for variables in live)
    for step in path:
        for k in step:
            uses.subtract(live[k])
        involved = set().union(*(live[k] for k in step))
        live.append({v for v in involved if uses[v]})
        uses.update(live[-1])
        cost += 2 ** len(involved) // _PRODUCTS_PER_ENTRY + 2 ** len(live[-1])
        peak = max(peak, 2 ** len(live[-1]))
    return Plan(cost, peak, tensors, path)


def contract(net: Network, plan: Plan) -> Table:
    live = {k: _filled(tensor) for k, tensor in enumerate(plan.tensors)}
    uses = Counter(v for variables in (*(t.variables for t in plan.tensors), net.masks) for v in variables)
    unit, exponent = Tensor((), np.ones(())), 0
    steps = [*plan.path, (len(live) + len(plan.path) - 1,)]  # the last one sums what is left
    for name, step in enumerate(progress(steps, "Contracting", len(steps)), len(live)):
        a, b = (*map(live.pop, step), unit)[:2]
        uses.subtract(a.variables + b.variables)
        variables, array = _product(a, b, uses)
        uses.update(variables)
        shift = net.arithmetic.exponent(array)
        live[name], exponent = Tensor(variables, net.arithmetic.shifted(array, -shift)), exponent + shift
    [(variables, array)] = live.values()
    return dense_entries(array, [net.masks[v] for v in variables], exponent)


def _filled(tensor: Tensor) -> Tensor:
    variables, table = tensor
    if not isinstance(table, Factor):
        return tensor
    array = np.zeros(2 ** len(variables), dtype=complex)
    array[table.keys ^ sum((x & 1) << k for k, x in enumerate(table.literals))] = table.values
    return Tensor(variables[::-1], array.reshape([2] * len(variables)))


def _product(a: Tensor, b: Tensor, uses: Counter[int]) -> Tensor:
    """As one batched matrix product. Variables that `uses` no longer counts are summed."""
    a, b = _padded(a, b, uses), _padded(b, a, uses)
    shared = [v for v in a.variables if v in b.variables]
    batch, summed = [v for v in shared if uses[v]], [v for v in shared if not uses[v]]
    left, right = ([v for v in t.variables if v not in shared] for t in (a, b))
    x, y = _grouped(a, batch, left, summed), _grouped(b, batch, summed, right)
    if summed:
        array = x @ y
        array[np.abs(array) <= NOISE * (np.abs(x) @ np.abs(y))] = 0
    else:
        array = x * y
    variables = (*batch, *left, *right)
    return Tensor(variables, array.reshape([2] * len(variables)))


def _padded(tensor: Tensor, other: Tensor, uses: Counter[int]) -> Tensor:
    """Gives `tensor` an axis of ones for each summed variable that only `other` has."""
    extra = tuple(v for v in other.variables if not uses[v] and v not in tensor.variables)
    variables = extra + tensor.variables
    return Tensor(variables, np.broadcast_to(tensor.array, [2] * len(variables))) if extra else tensor


def _grouped(tensor: Tensor, *groups: Sequence[int]) -> np.ndarray:
    axes = [tensor.variables.index(v) for group in groups for v in group]
    return tensor.array.transpose(axes).reshape([2 ** len(group) for group in groups])
