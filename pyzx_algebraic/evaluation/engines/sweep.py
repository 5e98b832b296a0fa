"""One sparse table, grown through the network a variable at a time.

A row is a way of setting the variables so far, reduced to the bits that can still matter: one for
each variable that a small factor waits for, and one for each large factor that is partly known.
Rows that come to agree on those bits are added up.
"""

from typing import Any, NamedTuple

import numpy as np

from ...core.progress import progress
from ...core.table import Table
from ..network import ONE_HOT, PARITY, PRODUCT, TABLE, Factor, Network, TooLarge
from .interface import Work
from .schedule import Schedule

_POWERS = 1 << np.arange(8, dtype=np.uint8)
_STEP_SECONDS = 2e-5  # for each variable
_ROW_SECONDS, _BIT_SECONDS = 1.5e-8, 5e-10  # the same, for each row and for each of its bits
_PRODUCTS_PER_ROW = 0.02  # most rows are only copied
_WORTH_A_TRY = 0.05  # seconds
_LONG_SHOT = 8  # a table that starts small has all its growth ahead
_FEW_ROWS, _BYTES_PER_ALLOWED_ROW = 2**14, 2**13  # the default memory limit allows 2^18 rows


def from_the_inputs(net: Network, memory_limit: int) -> Work:
    """Most diagrams have a row for each setting of the inputs, but the wide ones may have far fewer."""
    inputs = sum(bool(mask & net.inputs) for mask in net.masks.values())
    yield _STEP_SECONDS * len(net.uses) + min(_ROW_SECONDS * 2**inputs * len(net.uses), _WORTH_A_TRY)
    return (yield from _Sweep(net, memory_limit, inputs_first=True).run())


def from_a_table(net: Network, memory_limit: int) -> Work:
    """Better where a table has many columns that get summed, as a Pauli sum's has inside a product."""
    yield _LONG_SHOT * _STEP_SECONDS * len(net.uses)
    if not net.count(TABLE):
        raise TooLarge
    return (yield from _Sweep(net, memory_limit, inputs_first=False).run(caution=_LONG_SHOT))


def _most_rows(net: Network, memory_limit: int) -> int:
    """A table far larger than the result is only going to grow, and more rows would delay the refusal.

    With W nodes or tables there is more hope that it shrinks again.
    """
    tables = sum(len(factor.table.keys) for factor in net.factors.values() if factor.kind is TABLE)
    allowance = max(_FEW_ROWS, memory_limit // _BYTES_PER_ALLOWED_ROW)
    return max(allowance * (2 if tables or net.count(ONE_HOT) else 1), 4 * tables, 4 << len(net.masks))


def _folds(factor: Factor) -> bool:
    """Whether the factor keeps a bit of its own, so that its variables need not wait for each other."""
    return factor.kind is PARITY or (
        factor.kind is not TABLE and len(factor.literals) > (2 if factor.kind is ONE_HOT else 12)
    )


def _keys(bits: np.ndarray) -> np.ndarray:
    """For each row of the table, a sortable value that identifies it."""
    width = max(8, -(-len(bits) // 8))
    packed = np.zeros((bits.shape[1], width), dtype=np.uint8)
    for byte in range(0, len(bits), 8):
        some = bits[byte : byte + 8].view(np.uint8)
        packed[:, byte // 8] = np.einsum("i,ij->j", _POWERS[: len(some)], some)
    return packed.view("<u8" if width == 8 else f"V{width}").ravel()


class _Matches(NamedTuple):
    """Row k agrees with counts[k] rows of a table, which stand in `order` from first[k] on."""

    order: np.ndarray
    first: np.ndarray
    counts: np.ndarray

    def pairs(self) -> tuple[np.ndarray, np.ndarray]:
        mine = np.repeat(np.arange(len(self.counts)), self.counts)
        starts = np.cumsum(self.counts) - self.counts
        return mine, self.order[np.arange(len(mine)) + (self.first - starts)[mine]]


class _Sweep:
    def __init__(self, net: Network, memory_limit: int, inputs_first: bool) -> None:
        self.net, self.memory_limit = net, memory_limit
        self.most_rows = _most_rows(net, memory_limit)
        self.seconds = 0.0  # spent so far
        self.schedule = Schedule(net, inputs_first)
        self.columns: dict[int, np.ndarray] = {}  # by variable or by factor: their names never clash
        self.values = net.arithmetic.array([net.arithmetic.one])
        self.exponent = 0
        self.folding = {name for name, factor in net.factors.items() if _folds(factor)}
        self.negated = {n: {x >> 1 for x in net.factors[n].literals if x & 1} for n in self.folding}
        self.awaited = {v: len(names - self.folding) + (v in net.masks) for v, names in net.uses.items()}
        # Within one step, rows are only marked; they are dropped and weighed together at its end.
        self.refuted: list[np.ndarray] = []
        self.weights: list[tuple[np.ndarray, Any]] = []
        self.spent: set[int] = set()

    def run(self, caution: float = 1) -> Work:
        """No count tells how sparse the table will stay, so each estimate supposes that it keeps its size."""
        known = self.schedule.known
        for step in progress(iter(self.schedule.next, None), "Evaluating"):
            if step > 0:
                rows, matches = 2 * len(self.values), None
            else:
                matches = self._matches(self.net.factors[-step])
                rows = int(matches.counts.sum())
            self._make_room(rows, 1 if step > 0 else len(self.net.factors[-step].literals))
            before, pace = len(known), self._seconds_per_variable(rows)
            yield caution * (self.seconds + pace * (len(self.net.uses) - before))
            self._learn(self._join(-step, matches) if matches else self._branch(step))
            self._settle()
            self.seconds += pace * (len(known) - before)
            if not len(self.values):
                return Table(np.zeros(0, dtype=np.int64), self.values)
        keys = np.zeros(len(self.values), dtype=np.int64)
        for variable, mask in self.net.masks.items():
            keys ^= self.columns[variable] * np.int64(mask)
        return Table(keys, self.values, self.exponent)

    def _seconds_per_variable(self, rows: int) -> float:
        products = _PRODUCTS_PER_ROW * self.net.arithmetic.seconds_per_product
        return _STEP_SECONDS + rows * (_ROW_SECONDS + _BIT_SECONDS * len(self.columns) + products)

    def _make_room(self, rows: int, more_columns: int) -> None:
        row_bytes = 3 * (len(self.columns) + more_columns + self.net.arithmetic.bytes_per_number) + 32
        if rows > self.most_rows or rows * row_bytes > self.memory_limit:
            raise TooLarge

    def _bits(self) -> np.ndarray:
        return np.array(list(self.columns.values()), dtype=bool).reshape(-1, len(self.values))

    def _branch(self, variable: int) -> dict[int, np.ndarray]:
        rows = len(self.values)
        bits = self._bits()
        self.columns = dict(zip(self.columns, np.concatenate([bits, bits], axis=1), strict=True))
        self.values = np.concatenate([self.values, self.values])
        column = np.zeros(2 * rows, dtype=bool)
        column[rows:] = True
        return {variable: column}

    def _join(self, name: int, matches: _Matches) -> dict[int, np.ndarray]:
        """Pairs each row with the rows of a table that agree with it."""
        factor = self.net.factors[name]
        mine, theirs = matches.pairs()
        self.columns = dict(zip(self.columns, self._bits().take(mine, axis=1), strict=True))
        self.values = self.values[mine] * factor.table.values[theirs]
        self.folding.add(name)  # its work is done
        keys, learnt = factor.table.keys[theirs], {}
        for position, literal in enumerate(factor.literals):
            self._release(literal >> 1)
            if literal >> 1 not in self.schedule.known:
                learnt[literal >> 1] = (keys >> position & 1) != (literal & 1)
        return learnt

    def _matches(self, factor: Factor) -> _Matches:
        wanted, shared = np.zeros(len(self.values), dtype=np.int64), 0
        for position, literal in enumerate(factor.literals):
            if literal >> 1 in self.schedule.known:
                wanted |= self._holds(literal).astype(np.int64) << position
                shared |= 1 << position
        order = np.argsort(factor.table.keys & shared)
        offered = factor.table.keys[order] & shared
        first = np.searchsorted(offered, wanted)
        return _Matches(order, first, np.searchsorted(offered, wanted, side="right") - first)

    def _holds(self, literal: int) -> np.ndarray:
        column = self.columns[literal >> 1]
        return ~column if literal & 1 else column

    def _release(self, variable: int) -> None:
        self.awaited[variable] -= 1
        if not self.awaited[variable]:
            self.spent.add(variable)

    def _learn(self, learnt: dict[int, np.ndarray]) -> None:
        """Takes in new variables, and then each variable that they leave no choice for."""
        net, unknown = self.net, self.schedule.unknown
        while learnt:
            variable, self.columns[variable] = learnt.popitem()
            self.schedule.record(variable)
            if variable in net.weights:
                self._weigh(self.columns[variable], *net.weights[variable])
            if not self.awaited[variable]:
                self.spent.add(variable)
            for name in net.uses[variable]:
                factor = net.factors[name]
                if name not in self.folding:
                    if not unknown[name]:
                        self._evaluate(factor)
                elif factor.kind is not TABLE:
                    self._fold(name, factor, variable)
                    if unknown[name] == 1 and factor.kind is not PRODUCT and not factor.miss:
                        last = next(x for x in factor.literals if x >> 1 not in self.schedule.known)
                        flipped = (last & 1) ^ (factor.kind is ONE_HOT)
                        learnt.setdefault(last >> 1, ~self.columns[name] if flipped else self.columns[name])

    def _fold(self, name: int, factor: Factor, variable: int) -> None:
        bit = self._holds(2 * variable + (variable in self.negated[name]))
        if (before := self.columns.get(name)) is not None:
            if factor.kind is PARITY:
                bit = before ^ bit
            elif factor.kind is PRODUCT:
                bit = before & bit
            else:
                self.refuted.append(before & bit)
                bit = before | bit
        self.columns[name] = bit
        if self.schedule.unknown[name]:
            return
        self.spent.add(name)
        if factor.kind is PARITY:
            self.refuted.append(bit)
        else:
            self._weigh(bit, factor.miss, factor.hit)

    def _evaluate(self, factor: Factor) -> None:
        if factor.kind is TABLE:
            mine, theirs = self._matches(factor).pairs()
            self.values[mine] *= factor.table.values[theirs]
            self.refuted.append(np.bincount(mine, minlength=len(self.values)) == 0)
        else:
            bits = list(map(self._holds, factor.literals))
            every = bits[0] & bits[1] if len(bits) == 2 else np.logical_and.reduce(bits)
            if factor.kind is PRODUCT:
                self._weigh(every, factor.miss, factor.hit)
            else:
                self.refuted.append(every)
                if not factor.miss == factor.hit == self.net.arithmetic.one:
                    self._weigh(bits[0] | bits[1], factor.miss, factor.hit)
        for literal in factor.literals:
            self._release(literal >> 1)

    def _weigh(self, bit: np.ndarray, off: Any, on: Any) -> None:
        for weight, wanted in ((off, False), (on, True)):
            if not weight:
                self.refuted.append(bit if wanted else ~bit)
            elif weight != self.net.arithmetic.one:
                self.weights.append((bit if wanted else ~bit, weight))

    def _settle(self) -> None:
        arithmetic, values = self.net.arithmetic, self.values
        alive = ~np.logical_or.reduce(self.refuted) if self.refuted else np.ones(len(values), dtype=bool)
        if self.weights:
            arithmetic.weigh(values, [(where & alive, weight) for where, weight in self.weights])
        for name in self.spent:
            del self.columns[name]
        rows = np.flatnonzero(alive)
        if not len(rows):
            self.values = values[:0]
            return
        bits = self._bits()
        if self.spent:
            keys = _keys(bits)[rows]
            order = np.argsort(keys)
            keys, rows = keys[order], rows[order]
            starts = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]]))
            values, nonzero = arithmetic.add_runs(values[rows], starts)
            values, rows = values[nonzero], rows[starts[nonzero]]
        else:
            values = values[rows]
        self.values, exponent = arithmetic.rescaled(values)
        self.exponent += exponent
        self.columns = dict(zip(self.columns, bits.take(rows, axis=1), strict=True))
        self.refuted, self.weights, self.spent = [], [], set()
