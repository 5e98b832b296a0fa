"""Sums over the paths of a token, in time linear in the diagram.

In staircase, grid and decision diagrams one |1> travels through W nodes while every other wire
carries 0. A *place* is a literal that holds when the token passes it. Such a region is summed path
by path and replaced by one table of what the rest of the network can see of it.
"""

from collections import Counter, defaultdict, deque
from typing import Any

import numpy as np

from ..core.matrices import MOST_INDEX_BITS
from ..core.progress import progress
from ..core.table import Table
from .network import ONE_HOT, PARITY, PRODUCT, TABLE, Factor, Network

_FEWEST_PLACES = 8
_MOST_PATHS_PER_PLACE = 64  # with more, paths are best followed all at once, by `sweep`


def summarise(net: Network) -> None:
    """For a network simplified with `keep_sources`. The sources that stay are marked for `simplify`."""
    if not net.scalar or not net.count(ONE_HOT):
        return
    if net.arithmetic.rounding:  # exact numbers may have no quotients
        _normalise(net)
    fed = Counter(x >> 1 for f in net.factors.values() if f.kind is ONE_HOT for x in f.outputs)
    forks = {  # the W nodes that a token can pass
        name: f
        for name, f in net.factors.items()
        if f.kind is ONE_HOT
        and (not f.has_input or f.hit == net.arithmetic.one)
        and all(fed[x >> 1] == 1 for x in f.outputs)
    }
    feeder = {x: name for name, f in forks.items() for x in f.outputs}
    for name in sorted(forks, key=lambda name: forks[name].has_input):
        while name in forks:
            region = _Region(net, forks, _first_fork(forks, feeder, name))
            region.replace_by_table()
    net.stale_factors += [name for name, f in net.factors.items() if f.kind is ONE_HOT and not f.has_input]


def _normalise(net: Network) -> None:
    """Moves into the scalar what W nodes and their outputs weigh while no token passes."""
    one = net.arithmetic.one
    for fork in net.factors.values():
        if fork.kind is not ONE_HOT:
            continue
        if fork.has_input and fork.hit != one and fork.hit:
            net.scale(fork.hit)
            fork.hit, fork.miss = one, fork.miss / fork.hit
        for place in fork.outputs:
            if (weights := net.weights.get(place >> 1)) and weights[place & 1] != one:
                off, on = net.weights_of(place)
                del net.weights[place >> 1]
                net.scale(off)
                net.weigh(place, one, on / off)


def _first_fork(forks: dict[int, Factor], feeder: dict[int, int], name: int) -> int:
    seen = {name}
    while forks[name].has_input:
        earlier = feeder.get(forks[name].literals[0] ^ 1)
        if earlier not in forks or earlier in seen:
            break
        seen.add(name := earlier)
    return name


class _Traces:
    """What the token leaves behind on its path, as the bits of an `int`.

    The low bits are the table's columns. A column is a place itself, or the parity of the places on one
    X spider, or on Hadamard edges to one variable. Above them, a place that has Hadamard edges from
    earlier places has a bit that tells whether they give the sign -1.
    """

    def __init__(self) -> None:
        self.columns: dict[tuple[str, int], int] = {}  # the bit of each
        self.sign_bits: dict[int | None, int] = {}  # as a mask, for such a place
        self.flips: dict[int, int] = {}  # the bits that each place flips
        self.hadamards: list[int] = []  # the edges that the table replaces

    def sign_bit(self, variable: int) -> int:
        return self.sign_bits.setdefault(variable, 1 << (MOST_INDEX_BITS + len(self.sign_bits)))


class _Region:
    """Everywhere the token goes from one fork. Takes the forks that it passes out of `forks`."""

    def __init__(self, net: Network, forks: dict[int, Factor], root: int) -> None:
        self.net, self.forks = net, forks
        self.places: dict[int, int] = {}  # variable -> literal
        self.paths: dict[int, int] = {}  # for each place not yet left, the number of ways there
        self.moves: list[tuple[int, list[int], list[int]]] = []  # factor, from variables, to variables
        self.stopped_paths = 0
        self._queue: deque[int] = deque()
        self._missing: dict[int, int] = {}  # for a parity, its variables that are not places
        self._joins: tuple[list[int], list[int]] = ([], [])  # parities that lead nowhere, or to a fork
        self.entrance = forks[root].literals[0] ^ 1 if forks[root].has_input else None
        if self.entrance is None:
            self._fork(root, [], 1)
        else:
            self._arrive(self.entrance, 1)
            self._queue.clear()
            self._fork(root, [self.entrance >> 1], self.paths.pop(self.entrance >> 1))
        while self._queue or any(self._joins):
            if self._queue:
                variable = self._queue.popleft()
                if (name := self._fork_from(self.places[variable])) is not None:
                    self._fork(name, [variable], self.paths.pop(variable))
            else:
                self._join((self._joins[1] or self._joins[0]).pop())

    def _fork_from(self, place: int) -> int | None:
        for name in self.net.uses[place >> 1]:
            fork = self.forks.get(name)
            if fork and fork.has_input and fork.literals[0] == place ^ 1:
                if not any(x >> 1 in self.places for x in fork.outputs):
                    return name
        return None

    def _fork(self, name: int, sources: list[int], paths: int) -> None:
        fork = self.forks.pop(name)
        self.moves.append((name, sources, [x >> 1 for x in fork.outputs]))
        self.stopped_paths += paths * bool(fork.miss)
        for place in fork.outputs:
            self._arrive(place, paths)

    def _arrive(self, place: int, paths: int) -> None:
        variable, factors = place >> 1, self.net.factors
        self.places[variable], self.paths[variable] = place, paths
        self._queue.append(variable)
        for name in self.net.uses[variable]:
            if factors[name].kind is PARITY:
                self._missing[name] = missing = self._missing.get(name, len(factors[name].literals)) - 1
                if missing == 1:
                    self._joins[self._fork_from(self._exit(name)) is not None].append(name)

    def _exit(self, name: int) -> int:
        """The literal that a parity makes true when one of its places holds."""
        place = 0
        for literal in self.net.factors[name].literals:
            place ^= literal ^ self.places.get(literal >> 1, 0)
        return place

    def _join(self, name: int) -> None:
        """Places not yet left exclude one another, so their parity is where their paths meet."""
        sources = [x >> 1 for x in self.net.factors[name].literals if x >> 1 in self.places]
        if self._missing[name] == 1 and all(v in self.paths for v in sources):
            place = self._exit(name)
            self.moves.append((name, sources, [place >> 1]))
            self._arrive(place, sum(map(self.paths.pop, sources)))

    def replace_by_table(self) -> None:
        net, size = self.net, len(self.places)
        paths = self.stopped_paths + sum(self.paths.values())
        if size < _FEWEST_PLACES or paths > _MOST_PATHS_PER_PLACE * size:
            return
        traces = self._traces(most_columns=min(size, MOST_INDEX_BITS))
        if traces is None:
            return
        shown = {subject for kind, subject in traces.columns if kind == "place"}
        table = self._sum_paths(traces, shown)
        for name in (*(name for name, _, _ in self.moves), *traces.hadamards):
            net.remove(name)
        literals = [self._attach(kind, subject, shown) for kind, subject in traces.columns]
        for variable in self.places.keys() - shown:
            net.discard(variable)
        net.add(Factor(TABLE, literals, table=table))

    def _traces(self, most_columns: int) -> _Traces | None:
        net, traces = self.net, _Traces()
        passed = {name for name, _, _ in self.moves}
        for variable, place in self.places.items():
            seen_by, outward, flips = [], [], 0
            hidden = variable not in net.masks and net.weights_of(place)[0] == net.arithmetic.one
            for name in net.uses[variable] - passed:
                factor = net.factors[name]
                if factor.kind is PARITY:
                    seen_by.append(("parity", name))
                elif (other := self._hadamard_partner(factor, place)) is None:
                    hidden = False
                elif other >> 1 not in self.places:
                    seen_by.append(("sign", other))
                    outward.append(name)
                elif other >> 1 not in traces.flips:  # so the token comes to it later
                    flips ^= traces.sign_bit(other >> 1)
                    traces.hadamards.append(name)
            if hidden:
                traces.hadamards += outward
            for column in seen_by if hidden else [("place", variable)]:
                flips ^= 1 << traces.columns.setdefault(column, len(traces.columns))
            traces.flips[variable] = flips
            if len(traces.columns) > most_columns:
                return None
        return traces

    def _hadamard_partner(self, factor: Factor, place: int) -> int | None:
        """The other end of a factor that is a Hadamard edge from this place, unless it negates a place."""
        if factor.is_hadamard and place in factor.literals and factor.miss == self.net.arithmetic.one:
            other = sum(factor.literals) - place
            if self.places.get(other >> 1, other) == other:
                return other
        return None

    def _sum_paths(self, traces: _Traces, shown: set[int]) -> Table:
        net, one, add = self.net, self.net.arithmetic.one, self.net.arithmetic.add
        waiting: dict[int | None, dict[int, Any]] = defaultdict(dict)  # None: the token has stopped
        column_bits = 2 ** len(traces.columns) - 1

        def send(paths: dict[int, Any], variable: int | None, weight: Any = one) -> None:
            """`paths` has the sum of the paths for each trace."""
            if variable in net.weights and variable not in shown:
                weight = weight * net.weights_of(self.places[variable])[1]
            there, sign_bit = waiting[variable], traces.sign_bits.get(variable, 0)
            for trace, value in paths.items():
                if trace & sign_bit:
                    trace, value = trace ^ sign_bit, -value
                trace = trace & column_bits if variable is None else trace ^ traces.flips[variable]
                if weight is not one:
                    value = value * weight
                there[trace] = add(there[trace], value) if trace in there else value

        start = {0: one}
        if self.entrance is not None:
            send(start, None)
            send(start, self.entrance >> 1)
        for name, sources, targets in progress(self.moves, "Evaluating", len(self.moves)):
            factor = net.factors[name]
            for paths in map(waiting.pop, sources) if sources else [start]:
                for target in targets:
                    send(paths, target, one if sources else factor.hit)
                if factor.kind is ONE_HOT and factor.miss:
                    send(paths, None, factor.miss)
        for variable in self.paths:
            send(waiting.pop(variable), None)
        sums = {key: value for key, value in waiting[None].items() if value}
        return Table(np.fromiter(sums, np.int64), net.arithmetic.array(sums.values()))

    def _attach(self, kind: str, subject: int, shown: set[int]) -> int:
        """Joins one column to the rest of the network, and returns its literal."""
        net = self.net
        if kind == "place":
            return self.places[subject]
        column = net.new_literal()
        if kind == "sign":
            net.add(Factor(PRODUCT, [column, subject], net.arithmetic.minus_one, net.arithmetic.one))
            return column
        literals = [column]
        for literal in net.remove(subject).literals:
            if literal >> 1 in self.places and literal >> 1 not in shown:
                literals[0] ^= literal ^ self.places[literal >> 1]
            else:
                literals.append(literal)
        net.add(Factor(PARITY, literals))
        return column
