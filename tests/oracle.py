"""The value of a small graph, straight from the definitions. It shares no code with the package.

Each leg carries a bit, each vertex is a table over its bits, and the bits are summed out one by one.
"""

import functools
import itertools
import math
from fractions import Fraction

import mpmath
import numpy as np
import sympy
from pyzx import EdgeType, VertexType
from pyzx.symbolic import Poly

WIDEST = 14  # bits in one table
DIGITS = 150


class TooWide(Exception):
    pass


def matrix(g, point=(), *, precise=False, magnitudes=False):
    """The matrix at `point`, pairs of a symbol's name and its value. A ground is one more output, at the top.

    With `magnitudes`, every table is replaced by its absolute value, so that nothing cancels. Rounding
    the labels can move an entry by a few epsilons of that, and no more.
    """
    with mpmath.workdps(DIGITS):
        number = functools.partial(_number, point=point, precise=precise)
        turn = functools.partial(_turn, point=point, precise=precise)
        tables, open_bits, halves = _tables(g, number, turn)
        scalar = _scalar(g.scalar, number, turn) * number(2) ** number(Fraction(g.scalar.power2 + halves, 2))
        if magnitudes:
            tables, scalar = [(bits, abs(table)) for bits, table in tables], abs(scalar)
        value = _contract(tables, open_bits) * scalar
        return np.asarray(value).astype(complex).reshape(-1, 2 ** g.num_inputs())


def channel(g, point=(), **options):
    """The map on density matrices, with what the grounds take traced out."""
    kraus = matrix(g, point, **options).reshape(2 ** len(g.grounds()), -1)
    return kraus.T @ kraus.conj()


def _number(value, point, precise):
    if isinstance(value, Poly):
        at = dict(point)
        terms = (
            _number(c, (), precise) * math.prod(_number(at[x.name], (), precise) ** k for x, k in t.vars)
            for c, t in value.terms
        )
        return sum(terms, _number(0, (), precise))
    if isinstance(value, sympy.Basic | Fraction):
        return _evaluated(value, point if isinstance(value, sympy.Basic) else (), precise)
    return mpmath.mpc(value) if precise else complex(value)


@functools.lru_cache(maxsize=2**16, typed=True)
def _evaluated(value, point, precise):
    value, at = sympy.S(value), dict(point)
    value = value.xreplace({x: sympy.S(at[x.name]) for x in value.free_symbols})
    parts = value.evalf(DIGITS if precise else 20, maxn=500).as_real_imag()
    number = mpmath.mpc(*(mpmath.mpf(sympy.Float(part, DIGITS)) for part in parts))
    return number if precise else complex(number)


def _turn(phase, point, precise):
    """exp(i pi phase)."""
    if isinstance(phase, Poly):
        at = dict(point)
        phase = sum(
            Fraction(c) * math.prod(Fraction(at[x.name]) ** k for x, k in t.vars) for c, t in phase.terms
        )
    return _turned(phase, precise)


@functools.cache
def _turned(phase, precise):
    number = mpmath.mpc(mpmath.expjpi(mpmath.mpf(phase.numerator) / phase.denominator))
    return number if precise else complex(number)


def _scalar(scalar, number, turn):
    value = number(0 if scalar.is_zero else scalar.floatfactor) * turn(scalar.phase)
    value *= math.prod(1 + turn(node) for node in scalar.phasenodes)
    return value * sum(count * turn(phase) for phase, count in (scalar.sum_of_phases or {0: 1}).items())


def _tables(g, number, turn):
    """Pairs of bits and a table over them, the open bits, and the power of sqrt(2) in front."""
    types, fresh, same, halves = g.types(), itertools.count(max(g.vertices(), default=0) + 1), {}, 0
    copying = (VertexType.BOUNDARY, VertexType.Z, VertexType.Z_BOX, VertexType.W_INPUT)
    legs, inner, hadamards = {v: [] for v in types}, {}, []

    def leg(v):
        legs[v].append(v if types[v] in copying else next(fresh))
        return legs[v][-1]

    def root(bit):
        while bit in same:
            bit = same[bit]
        return bit

    for edge in g.edges():
        ends = g.edge_st(edge)
        a, b = map(leg, ends)
        if g.edge_type(edge) == EdgeType.HADAMARD:
            hadamards.append((a, b))
        elif root(a) != root(b):
            same[root(a)] = root(b)
        if g.edge_type(edge) == EdgeType.W_IO:
            inner.update(zip(ends, (a, b), strict=True))
    open_bits = [*map(leg, sorted(g.grounds())), *g.outputs(), *g.inputs()]

    def table(bits, rule, *values):
        """values[rule(...)] for each setting of the bits, some of which may be the same bit."""
        bits = list(map(root, bits))
        distinct = sorted(set(bits))
        if len(distinct) > WIDEST:
            raise TooWide
        return tuple(distinct), np.array(values)[_choices(rule, tuple(map(distinct.index, bits)))]

    one = number(1)
    tables = [table(pair, _all_ones, one, -one) for pair in hadamards]
    for v, kind in types.items():
        stored = g.vdata(v, "label", 1 if kind == VertexType.Z_BOX else None)
        label = turn(g.phase(v)) if stored is None else number(stored)
        if kind in (VertexType.Z, VertexType.Z_BOX):
            tables.append(table([v], _all_ones, one, label))
        elif kind == VertexType.X:
            tables.append(table(legs[v], _parity, 1 + label, 1 - label))
            halves -= len(legs[v])
        elif kind == VertexType.H_BOX:
            tables.append(table(legs[v], _all_ones, one, label))
        elif kind == VertexType.W_OUTPUT:
            legs[v].remove(inner[v])
            tables.append(table([inner[v], *legs[v]], _first_is_sum, 0 * one, one))
        else:
            assert len(legs[v]) == (1 if kind == VertexType.BOUNDARY else 2), f"vertex {v} is malformed"
    own_bits = [next(fresh) for _ in open_bits]
    tables += [table(pair, _parity, one, 0 * one) for pair in zip(open_bits, own_bits, strict=True)]
    return tables, own_bits, halves - len(hadamards)


def _all_ones(bits):
    return all(bits)


def _parity(bits):
    return sum(bits) % 2


def _first_is_sum(bits):
    return bits[0] == sum(bits[1:])


@functools.cache
def _choices(rule, axes):
    count = len(set(axes))
    settings = itertools.product((0, 1), repeat=count)
    return np.array([rule([bits[k] for k in axes]) for bits in settings], dtype=int).reshape([2] * count)


def _contract(tables, open_bits):
    near = {}
    for bits, _ in tables:
        for bit in bits:
            near.setdefault(bit, set()).update(bits)
    closed = near.keys() - set(open_bits)
    while closed:
        closed.remove(bit := min(closed, key=lambda bit: len(near[bit])))
        bits = sorted(near[bit])
        product = _product([table for table in tables if bit in table[0]], bits).sum(bits.index(bit))
        bits.remove(bit)
        tables = [table for table in tables if bit not in table[0]] + [(tuple(bits), product)]
        for other in bits:
            near[other].update(bits)
            near[other].remove(bit)
    return _product(tables, open_bits)


def _product(tables, bits):
    if len(bits) > WIDEST:
        raise TooWide
    spread = (np.asarray(table).reshape([1 + (bit in own) for bit in bits]) for own, table in tables)
    return np.asarray(math.prod(spread))
