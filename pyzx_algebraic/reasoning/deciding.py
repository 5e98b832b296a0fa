"""The ways of comparing, cheapest first, until one is sure."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from pyzx.graph.graph_s import GraphS

from ..core.collector import collector_paused
from ..core.diagrams import Graph, size_of
from ..core.errors import Refusal, Remedy
from ..core.matrices import MOST_INDEX_BITS, Matrix
from ..core.tolerances import EQUAL_TOL
from ..evaluation.comparison import Side, operand, relative_error, shape_of_side
from ..evaluation.evaluate import OutOfReach, numeric_entries, size_text
from ..graph.graph import AlgebraicGraph, as_written
from ..rewriting.recording import recording
from .compress import shrink_pieces
from .derivations import Derivation, simplified_pairs
from .expressions import by_expressions
from .isomorphism import is_same_diagram
from .overlaps import by_overlaps
from .phase_forms import Forms, phase_form
from .sampling import by_samples
from .scalars import factors_agree, scalar_of
from .symbols import substituted, symbols_in, trial_values
from .verdicts import EQUAL, Criteria, Verdict
from .wire_by_wire import by_wires

_FEW_WIRES = 16  # inputs and outputs, up to which all the entries are the first resort and not the last
_FEW_SYMBOLS = 6  # the same for symbols, with which entries grow exponentially
_QUICK_SECONDS, _QUICK_MEMORY = 0.5, 2**24  # for a try at all the entries, while other ways are left
_LAST_SECONDS = 2  # for the last try, unless the entries are known to fit
_BYTES_PER_SPARSE_ENTRY = 512  # with the tables on the way
_LARGEST_REWRITTEN = 25_000  # the size of both together that rewriting gets through in a few seconds


@collector_paused
def decide(a: Side, b: Side, criteria: Criteria, wants_entry: bool = False) -> Verdict:
    """Raises a `Refusal` if no way is sure. With `wants_entry`, it goes on to look for a differing entry."""
    shapes = shape_of_side(a), shape_of_side(b)
    if shapes[0] != shapes[1]:
        left, right = (" x ".join(map(_count_text, shape)) for shape in shapes)
        return Verdict(False, remark=f"The shapes differ: {left} on the left and {right} on the right.")
    if symbols := symbols_in(a) | symbols_in(b):
        verdict, remedy = _with_symbols(a, b, symbols, criteria), Remedy("give the symbols values with subs")
    else:
        verdict, remedy = _with_numbers(a, b, criteria, wants_entry), Remedy("compress both first")
    if verdict is None:
        raise Refusal(
            "It cannot be told whether the two are equal: no difference was found, and neither rewriting nor "
            f"evaluation within memory_limit = {size_text(criteria.memory_limit)} shows that there is none.",
            Remedy("raise {}", "memory_limit"),
            Remedy("compare smaller parts"),
            remedy,
        )
    return verdict


def _count_text(count: int) -> str:
    return str(count) if count < 2**20 or count.bit_count() > 1 else f"2^{count.bit_length() - 1}"


def _wires(g: Graph) -> int:
    return g.num_inputs() + g.num_outputs()


# Numbers


def _with_numbers(a: Side, b: Side, criteria: Criteria, wants_entry: bool) -> Verdict | None:
    if isinstance(a, Matrix) or isinstance(b, Matrix):
        return _by_entries(a, b, criteria)
    if _wires(a) <= _FEW_WIRES:
        return _if_in_reach(_by_entries, a, b, criteria) or _by_reasoning(a, b, criteria, wants_entry)
    return _by_reasoning(a, b, criteria, wants_entry) or _if_in_reach(
        _by_entries, a, b, criteria, math.inf if _seems_to_fit(a, criteria.memory_limit) else _LAST_SECONDS
    )


def _by_entries(a: Side, b: Side, criteria: Criteria, seconds: float = math.inf) -> Verdict:
    """The definition of equality."""
    left, right = (operand(side, criteria.memory_limit, seconds) for side in (a, b))
    is_equal = relative_error(left, right, criteria.up_to_scalar) <= criteria.tol
    return Verdict(is_equal, (left, right), is_whole=True)


def _if_in_reach(
    way: Callable[..., Verdict | None], a: Side, b: Side, criteria: Criteria, seconds: float = math.inf
) -> Verdict | None:
    """For a way that needs all the entries. `seconds` bounds the estimated work."""
    if math.prod(shape_of_side(a)) <= 2**MOST_INDEX_BITS:
        with suppress(OutOfReach):
            return way(a, b, criteria, seconds)
    return None


def _seems_to_fit(g: Graph, memory_limit: int) -> bool:
    """As a dense matrix, or as a sparse one whose columns are like its first."""
    if np.dtype(complex).itemsize << _wires(g) <= memory_limit:
        return True
    if _wires(g) <= MOST_INDEX_BITS and (room := memory_limit // _BYTES_PER_SPARSE_ENTRY >> g.num_inputs()):
        with suppress(OutOfReach):
            return len(numeric_entries(g, _QUICK_MEMORY, column=0, seconds=_QUICK_SECONDS).keys) <= room
    return False


def _by_reasoning(a: Graph, b: Graph, criteria: Criteria, wants_entry: bool) -> Verdict | None:
    g, h = (x if isinstance(x, GraphS) else as_written(x) for x in (a, b))
    if is_same_diagram(g, h, criteria):
        return EQUAL
    forms = phase_form(g), phase_form(h)
    known = by_overlaps(g, h, forms, criteria)
    if known and (known.is_equal or not wants_entry):
        return known
    found = _by_some_entries(as_written(g), as_written(h), forms, criteria)
    if not known:
        return found or _by_rewriting(as_written(g), as_written(h), forms, criteria)
    if found and not found.is_equal:
        return found if found.is_whole else found._replace(remark=known.remark)
    return known


def _by_some_entries(
    g: AlgebraicGraph, h: AlgebraicGraph, forms: Forms, criteria: Criteria
) -> Verdict | None:
    quick = criteria._replace(memory_limit=min(criteria.memory_limit, _QUICK_MEMORY))
    if _wires(g) <= 2 * _FEW_WIRES and (verdict := _if_in_reach(_by_entries, g, h, quick, _QUICK_SECONDS)):
        return verdict
    return by_wires(g, h, criteria) or by_samples(g, h, forms, criteria)


# Rewriting, for numbers and symbols alike


def _by_rewriting(g: AlgebraicGraph, h: AlgebraicGraph, forms: Forms, criteria: Criteria) -> Verdict | None:
    if size_of(g) + size_of(h) > _LARGEST_REWRITTEN:
        return None
    if not all(forms):  # else their overlap has done all that `full_reduce` can
        starts = (Derivation.starting_at(x, steps=False) for x in (g, h))
        for left, right in simplified_pairs(*starts):
            if left.meets(right, criteria):
                return EQUAL
            if (left.history or right.history) and (verdict := by_wires(left.graph, right.graph, criteria)):
                return verdict
    return _by_undoing(g, h, criteria)


def _by_undoing(g: AlgebraicGraph, h: AlgebraicGraph, criteria: Criteria) -> Verdict | None:
    """If the adjoint of g takes both g and h to multiples of bare wires, those multiples tell."""
    if g.num_inputs() != g.num_outputs() or criteria.tol < EQUAL_TOL:  # pieces are no more accurate than that
        return None
    g, h = sorted((g, h), key=size_of)
    scalars = []
    for undone in (h + g.adjoint(), g + g.adjoint()):
        with recording(undone, steps=False) as recorder:
            shrink_pieces(recorder, is_hurried=True)
        if not undone.is_id():
            return None
        scalars.append(scalar_of(undone.scalar))
    of_h, of_g = scalars
    return EQUAL if of_g != 0 and factors_agree(of_g, of_h, criteria) else None


# Symbols


def _with_symbols(a: Side, b: Side, symbols: set[Any], criteria: Criteria) -> Verdict | None:
    """Numbers in place of the symbols can show a difference. Only the symbols themselves can show none."""
    if isinstance(a, Matrix) or isinstance(b, Matrix):
        return _if_in_reach(by_expressions, a, b, criteria) or _at_trial_values(a, b, symbols, criteria)
    g, h = as_written(a), as_written(b)
    if is_same_diagram(g, h, criteria):
        return EQUAL
    if _wires(g) <= _FEW_WIRES and len(symbols) <= _FEW_SYMBOLS:
        if verdict := _if_in_reach(by_expressions, g, h, criteria, _LAST_SECONDS):
            return verdict
    forms = phase_form(g), phase_form(h)
    # Overlaps take labels for independent, so a difference that they find may not be one.
    if by_overlaps(g, h, forms, criteria) is EQUAL:
        return EQUAL
    return (
        _at_trial_values(g, h, symbols, criteria)
        or _by_rewriting(g, h, forms, criteria)
        or _if_in_reach(
            by_expressions, g, h, criteria, math.inf if _wires(g) <= _FEW_WIRES else _LAST_SECONDS
        )
    )


def _at_trial_values(a: Side, b: Side, symbols: set[Any], criteria: Criteria) -> Verdict | None:
    for values in trial_values(symbols):
        try:
            left, right = substituted(a, values), substituted(b, values)
            if isinstance(left, Matrix) or isinstance(right, Matrix):
                verdict: Verdict | None = _by_entries(left, right, criteria)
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
