"""`equal`: the ways of comparing, cheapest first, until one is sure."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from pyzx import Circuit
from pyzx.graph.graph_s import GraphS

from ..building.generators import identity
from ..circuits.reading import from_circuit, is_circuit
from ..core import dims as systems
from ..core import exact
from ..core.collector import collector_paused
from ..core.diagrams import Graph, size_of
from ..core.dims import Dims, Sides
from ..core.errors import Refusal, Remedy
from ..core.matrices import MOST_INDEX_BITS, Matrix
from ..core.table import Table
from ..core.tolerances import EQUAL_TOL
from ..evaluation import reading
from ..evaluation.comparison import Operand, Side, as_sides, operand, relative_error, shape_of_side
from ..evaluation.evaluate import MEMORY_LIMIT, OutOfReach, size_text
from ..graph.graph import AlgebraicGraph, as_written
from ..rewriting.recording import recording
from .compress import shrink_pieces
from .derivations import simplified_pairs, start_at
from .explaining import explanation
from .isomorphism import is_same_diagram
from .overlaps import by_overlaps
from .phase_forms import Forms, phase_form
from .sampling import by_samples
from .symbols import by_expressions, factors_agree, scalar_of, symbols_in, trial_values
from .verdicts import EQUAL, Criteria, Verdict
from .wire_by_wire import by_wires

_FEW_WIRES = 16  # inputs and outputs, up to which all the entries are the first resort and not the last
_QUICK_SECONDS, _QUICK_MEMORY = 0.5, 2**24
_LARGEST_REWRITTEN = 25_000  # in size, and
_MOST_PIECES = 400  # these keep rewriting to a few seconds


def equal(
    a: Any,
    b: Any,
    *,
    up_to_scalar: bool = False,
    tol: float = EQUAL_TOL,
    memory_limit: int = MEMORY_LIMIT,
    dims: Dims | None = None,
) -> bool:
    """Whether no entry differs by more than `tol` times the largest entry, on any number of wires.

    Where the matrices are too large it reasons without them. It answers only when it knows, and
    otherwise raises a `ValueError`. Symbols are compared as symbols, and unlike shapes are unequal.

    Args:
        a: a graph, a circuit, a matrix, or a tensor in PyZX's shape.
        b: another.
        up_to_scalar: whether to allow a nonzero factor between them, such as a global phase.
        tol: the difference to allow, as a fraction of the largest entry.
        memory_limit: the most bytes for one table of entries.
        dims: the dimension of each system, such as (3, 2), to compare with a matrix of that size.

    Returns:
        True if they are known to be equal, and False if they are known to differ.

    >>> za.equal(za.hadamard(), [[1, 1], [1, -1]])
    True
    >>> za.equal(1e-9 * np.eye(2), [[0, 1e-9], [1e-9, 0]])
    False
    >>> za.equal(za.row_add(40, 5, 9, 2) + za.row_add(40, 5, 9, 3), za.row_add(40, 5, 9, 5))
    True
    """
    criteria = _checked(Criteria(up_to_scalar, tol, memory_limit))
    left, right, _ = _sides(a, b, dims, criteria)
    return _decided(left, right, criteria, wants_entry=False).is_equal


def difference_between(a: Any, b: Any, criteria: Criteria, dims: Dims | None = None) -> str | None:
    """As `equal`, but None if they are equal, and else how they differ, with an entry if one is found."""
    left, right, sides = _sides(a, b, dims, _checked(criteria))
    verdict = _decided(left, right, criteria, wants_entry=True)
    if verdict.is_equal:
        return None
    if sides and verdict.entries:
        verdict = verdict._replace(
            entries=(_off_wires(verdict.entries[0], sides), _off_wires(verdict.entries[1], sides))
        )
    return explanation(verdict, criteria)


def _checked(criteria: Criteria) -> Criteria:
    if not criteria.tol >= 0:
        raise ValueError(f"tol must be zero or more, got {criteria.tol}.")
    return criteria


def _sides(a: Any, b: Any, dims: Dims | None, criteria: Criteria) -> tuple[Side, Side, Sides | None]:
    """Both as graphs or as matrices on wires, and what `dims` says of the first."""
    a, b = (from_circuit(x) if is_circuit(x) and not isinstance(x, Circuit) else x for x in (a, b))
    left, right = as_sides(a, b)
    for side in (left, right):
        if not isinstance(side, Matrix):
            reading.check(side)
    if dims is None:
        return left, right, None
    (left, sides), (right, _) = (_on_wires(side, dims, criteria) for side in (left, right))
    return left, right, sides


def _on_wires(side: Side, dims: Dims, criteria: Criteria) -> tuple[Side, Sides]:
    if isinstance(side, Matrix):
        sides = systems.sides_of_matrix(dims, side.shape)
        return sides.on_wires(side), sides
    sides = systems.sides_of_diagram(dims, side.num_outputs(), side.num_inputs())
    if sides.shape != shape_of_side(side):
        confined = identity(dims=sides.inputs.dimensions) + side + identity(dims=sides.outputs.dimensions)
        strict = criteria._replace(up_to_scalar=False, tol=max(criteria.tol, EQUAL_TOL))
        if not _decided(side, confined, strict, wants_entry=False).is_equal:
            raise systems.not_zero_when_unused("this one is not")
    return side, sides


def _off_wires(entries: Operand, sides: Sides) -> Operand:
    keys, values, exponent = entries.table
    rows, row_in_use = sides.outputs.off_wires(keys // entries.shape[1])
    columns, column_in_use = sides.inputs.off_wires(keys % entries.shape[1])
    in_use = row_in_use & column_in_use
    return Operand(sides.shape, Table((rows * sides.shape[1] + columns)[in_use], values[in_use], exponent))


@collector_paused
def _decided(a: Side, b: Side, criteria: Criteria, wants_entry: bool) -> Verdict:
    shapes = shape_of_side(a), shape_of_side(b)
    if shapes[0] != shapes[1]:
        left, right = (" x ".join(_count_text(count) for count in shape) for shape in shapes)
        return Verdict(False, remark=f"The shapes differ: {left} on the left and {right} on the right.")
    symbols = symbols_in(a) | symbols_in(b)
    verdict = (
        _with_symbols(a, b, symbols, criteria) if symbols else _with_numbers(a, b, criteria, wants_entry)
    )
    if verdict is None:
        raise Refusal(
            "It cannot be told whether the two are equal: no difference was found, and neither rewriting nor "
            f"evaluation within memory_limit = {size_text(criteria.memory_limit)} shows that there is none.",
            Remedy("raise {}", "memory_limit"),
            Remedy("compare smaller parts"),
            Remedy("give the symbols values with subs" if symbols else "try {} on both", call="compress(g)"),
        )
    return verdict


def _count_text(count: int) -> str:
    return str(count) if count < 2**20 or count.bit_count() > 1 else f"2^{count.bit_length() - 1}"


def _is_narrow(a: Side, b: Side) -> bool:
    return isinstance(a, Matrix) or isinstance(b, Matrix) or a.num_inputs() + a.num_outputs() <= _FEW_WIRES


def _with_numbers(a: Side, b: Side, criteria: Criteria, wants_entry: bool) -> Verdict | None:
    if isinstance(a, Matrix) or isinstance(b, Matrix):
        return _by_entries(a, b, criteria)
    if _is_narrow(a, b):
        return _by_entries_if_in_reach(a, b, criteria) or _by_reasoning(a, b, criteria, wants_entry)
    return _by_reasoning(a, b, criteria, wants_entry) or _by_entries_if_in_reach(a, b, criteria)


def _by_entries(a: Side, b: Side, criteria: Criteria, seconds: float = math.inf) -> Verdict:
    """The definition of equality."""
    left, right = (operand(side, criteria.memory_limit, seconds) for side in (a, b))
    return Verdict(
        relative_error(left, right, criteria.up_to_scalar) <= criteria.tol, (left, right), is_whole=True
    )


def _by_entries_if_in_reach(
    g: Graph, h: Graph, criteria: Criteria, seconds: float = math.inf
) -> Verdict | None:
    if g.num_inputs() + g.num_outputs() <= MOST_INDEX_BITS:
        with suppress(OutOfReach):
            return _by_entries(g, h, criteria, seconds)
    return None


def _by_reasoning(a: Graph, b: Graph, criteria: Criteria, wants_entry: bool) -> Verdict | None:
    g, h = (x if isinstance(x, GraphS) else as_written(x) for x in (a, b))
    if is_same_diagram(g, h, criteria):
        return EQUAL
    forms = phase_form(g), phase_form(h)
    known = by_overlaps(g, h, forms, criteria)
    if known and (known.is_equal or not wants_entry):
        return known
    found = _by_some_entries(as_written(g), as_written(h), forms, criteria)
    if known:
        return (
            found._replace(remark=known.remark) if found and not (found.is_equal or found.is_whole) else known
        )
    return found or _by_rewriting(g, h, criteria, with_rules=not all(forms))


def _by_some_entries(
    g: AlgebraicGraph, h: AlgebraicGraph, forms: Forms, criteria: Criteria
) -> Verdict | None:
    quick = criteria._replace(memory_limit=min(criteria.memory_limit, _QUICK_MEMORY))
    return (
        (
            _by_entries_if_in_reach(g, h, quick, _QUICK_SECONDS)
            if g.num_inputs() + g.num_outputs() <= 2 * _FEW_WIRES
            else None
        )
        or by_wires(g, h, criteria)
        or by_samples(g, h, forms, criteria)
    )


def _by_rewriting(a: Graph, b: Graph, criteria: Criteria, with_rules: bool) -> Verdict | None:
    """Between circuits the rules are spared, since their overlap has done all that `full_reduce` can."""
    if size_of(a) + size_of(b) > _LARGEST_REWRITTEN:
        return None
    g, h = as_written(a), as_written(b)
    for left, right in (
        simplified_pairs(start_at(g, steps=False), start_at(h, steps=False)) if with_rules else ()
    ):
        if is_same_diagram(left.graph, right.graph, criteria):
            return EQUAL
        if (left or right) and (verdict := by_wires(left.graph, right.graph, criteria)):
            return verdict
    return (
        _by_undoing(g, h, criteria)
        if g.num_inputs() == g.num_outputs() and criteria.tol >= EQUAL_TOL
        else None
    )


def _by_undoing(g: AlgebraicGraph, h: AlgebraicGraph, criteria: Criteria) -> Verdict | None:
    """If the adjoint of g takes both g and h to multiples of bare wires, those multiples tell."""
    g, h = sorted((g, h), key=size_of)
    scalars = []
    for undone in (h + g.adjoint(), g + g.adjoint()):
        with recording(undone, steps=False) as recorder:
            shrink_pieces(recorder, _MOST_PIECES)
        if not undone.is_id():
            return None
        scalars.append(scalar_of(undone.scalar))
    return EQUAL if scalars[1] != 0 and factors_agree(*scalars, criteria) else None


def _with_symbols(a: Side, b: Side, symbols: set[Any], criteria: Criteria) -> Verdict | None:
    """Numbers in place of the symbols can show a difference. Only the symbols themselves can show none."""
    if _is_narrow(a, b):
        return _by_expressions_if_in_reach(a, b, criteria) or _at_trial_values(a, b, symbols, criteria)
    g, h = as_written(a), as_written(b)
    if is_same_diagram(g, h, criteria):
        return EQUAL
    forms = phase_form(g), phase_form(h)
    return (
        by_overlaps(g, h, forms, criteria)
        or _at_trial_values(g, h, symbols, criteria)
        or _by_rewriting(g, h, criteria, with_rules=not all(forms))
        or _by_expressions_if_in_reach(
            g, h, criteria._replace(memory_limit=min(criteria.memory_limit, _QUICK_MEMORY))
        )
    )


def _by_expressions_if_in_reach(a: Side, b: Side, criteria: Criteria) -> Verdict | None:
    if math.prod(shape_of_side(a)) <= 2**MOST_INDEX_BITS:
        with suppress(OutOfReach):
            return by_expressions(a, b, criteria)
    return None


def _at_trial_values(a: Side, b: Side, symbols: set[Any], criteria: Criteria) -> Verdict | None:
    for values in trial_values(symbols):
        try:
            left, right = _substituted(a, values), _substituted(b, values)
            if _is_narrow(left, right):
                verdict = _by_entries(left, right, criteria)
            else:
                verdict = _by_some_entries(left, right, (phase_form(left), phase_form(right)), criteria)
        except ValueError:  # a pivot vanishes there, a label has no value, or the entries are out of reach
            continue
        if verdict is None:
            break
        if not verdict.is_equal:
            where = ", ".join(f"{name} = {value}" for name, value in values.items())
            return verdict._replace(remark=f"That is for {where}.")
    return None


def _substituted(side: Side, values: dict[str, Any]) -> Any:
    if not isinstance(side, Matrix):
        return as_written(side).subs(values)
    if not (numbers := {symbol: values[symbol.name] for symbol in side.symbols}):
        return side
    return replace(
        side, values=np.fromiter((exact.checked(x.xreplace(numbers)) for x in side.values), object)
    )
