"""The rules for AND gates and the paper's gadgets, with its eight propositions.

Each matcher takes a gadget's hub. gadget_shapes.py defines the words.
"""

from ..building import gadgets
from ..building.elementary import row_add, row_multiply, row_swap
from ..building.generators import and_gate, cup, identity, x_spider, z_spider
from ..building.sketch import Sketch
from ..core import labels
from ..core.labels import Label
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import hub_at
from .declarations import Place, rule, special_case
from .gadget_shapes import Action, Gadget, Test, gadget_at, hubs_near, test_behind
from .gadget_twins import twins_at
from .moves import Move, is_lost_beside_one
from .sides import N, Sides, T, bra, ket, power, shuffle, wire


def _remove(g: AlgebraicGraph, *removed: Gadget) -> None:
    """Leaves the wires as if the gadgets never acted. Red spiders that go, or lose a leg, were normalised."""
    for gadget in removed:
        g.scalar.add_power(-len(gadget.flips) - sum(len(g.graph[v]) - 2 for v in gadget.parities))
        g.remove_vertices(gadget.body)


def merge_multiplications(
    g: AlgebraicGraph, v: int, seen: dict[frozenset[Test], int] | None = None
) -> Move | None:
    """One of two multiplications of the same row. The other survives, with the product of the labels.

    `seen` remembers hubs by their tests from call to call, which spares the search.
    """
    gadget = gadget_at(g, v)
    if not gadget or gadget.action is not Action.MULTIPLY:
        return None
    if seen is None:
        spiders = min((test.spiders for test in gadget.tests), key=len)
        candidates = {hub for spider in spiders for u in g.graph[spider] for hub in hubs_near(g, u)}
    else:
        candidates = {seen.get(gadget.tests, v)}
    for hub in sorted(candidates - {v}):
        other = gadget_at(g, hub)
        if other and other.action is Action.MULTIPLY and other.tests == gadget.tests:
            if move := _multiply_into(g, other, gadget):
                return move
    if seen is not None:
        seen[gadget.tests] = v
    return None


def _multiply_into(g: AlgebraicGraph, kept: Gadget, gone: Gadget) -> Move | None:
    """The survivor is one with an AND gate, if there is one, since it holds its factor with all digits."""
    if not kept.has_and_gate:
        kept, gone = gone, kept
    factors = _factor(g, kept), _factor(g, gone)
    if not labels.product_fits(*factors):
        return None
    product = labels.multiply(*factors)
    if kept.has_and_gate:
        label, does_nothing = product, product == 1
    elif is_lost_beside_one(product):
        return None
    else:  # (1 + a)(1 + b) - 1, in a form that keeps the digits of small a and b
        label = labels.add(g.label(kept.hub), labels.multiply(factors[0], g.label(gone.hub)))
        label, does_nothing = (-1 if product == 0 else label), label == 0

    def apply() -> None:
        _remove(g, gone)
        if does_nothing:
            _remove(g, kept)
        else:
            g.set_label(kept.holder, label)

    return Move(apply)


def _factor(g: AlgebraicGraph, gadget: Gadget) -> Label:
    """Without the AND gate's inverse triangle, a hub labelled a multiplies by 1 + a."""
    return g.label(gadget.holder) if gadget.has_and_gate else labels.add(g.label(gadget.hub), 1)


@rule(merge_multiplications, ends=True, after_fusion=True, tried_at=Place.HUB, remembers=True)
def MulMul(qubits: int = 2, i: int = 1, a: Label = 2, b: Label = 3) -> Sides:
    """Mul(i,a) · Mul(i,b) = Mul(i,ab)"""
    left = row_multiply(qubits, i, a) * row_multiply(qubits, i, b)
    return left, row_multiply(qubits, i, labels.multiply(a, b))


@special_case(MulMul)
def MulInv(qubits: int = 2, i: int = 1, a: Label = 2) -> Sides:
    """Mul(i,a) · Mul(i,1/a) = I"""
    return MulMul.sides(qubits, i, a, labels.divide(1, a))[0], identity(qubits)


@special_case(MulMul)
def BiA2(k: int = 2, a: Label = 2, b: Label = 3) -> Sides:
    """(E(a) ⊗ E(b)) · shuffle · Z[1→2]^⊗k = E(ab), where E(a) = Z(a)[1→0] · AND[k→1]"""
    left, right, both = (z_spider(1, 0, label) * and_gate(k) for label in (a, b, labels.multiply(a, b)))
    return (left @ right) * shuffle(k, 2) * power(z_spider(1, 2), k), both


def merge_additions(g: AlgebraicGraph, v: int) -> Move | None:
    """One of two consecutive additions on the same rows. It survives, with the sum of the labels."""
    if not (pair := twins_at(g, v, Action.ADD)):
        return None
    kept, gone = pair

    def apply() -> None:
        total = labels.add(g.label(kept.hub), g.label(gone.hub))
        _remove(g, gone)
        if total == 0:
            _remove(g, kept)
        else:
            g.set_label(kept.hub, total)

    return Move(apply)


@rule(merge_additions, ends=True, after_fusion=True, tried_at=Place.HUB)
def Merge(qubits: int = 2, i: int = 1, j: int = 3, a: Label = 2, b: Label = 3) -> Sides:
    """Add(i,j,a) · Add(i,j,b) = Add(i,j,a+b)"""
    return row_add(qubits, i, j, a) * row_add(qubits, i, j, b), row_add(qubits, i, j, labels.add(a, b))


@special_case(Merge)
def AddInv(qubits: int = 2, i: int = 1, j: int = 3, a: Label = 2) -> Sides:
    """Add(i,j,a) · Add(i,j,-a) = I"""
    return Merge.sides(qubits, i, j, a, -a)[0], identity(qubits)


def cancel_swaps(g: AlgebraicGraph, v: int) -> Move | None:
    """One of two consecutive swaps of the same rows. Both go."""
    pair = twins_at(g, v, Action.SWAP)
    return Move(lambda: _remove(g, *pair)) if pair else None


@rule(cancel_swaps, ends=True, after_fusion=True, tried_at=Place.HUB)
def SwapInv(qubits: int = 3, i: int = 1, j: int = 7) -> Sides:
    """Swap(i,j) · Swap(i,j) = I"""
    return row_swap(qubits, i, j) * row_swap(qubits, i, j), identity(qubits)


@rule()
def MulT(qubits: int = 2, i: int = 1, a: Label = 2) -> Sides:
    """Mul(i,a)ᵀ = Mul(i,a)"""
    return row_multiply(qubits, i, a).transpose(), row_multiply(qubits, i, a)


@rule()
def AddT(qubits: int = 2, i: int = 1, j: int = 3, a: Label = 2) -> Sides:
    """Add(i,j,a)ᵀ = Add(j,i,a)"""
    return row_add(qubits, i, j, a).transpose(), row_add(qubits, j, i, a)


@rule()
def SwapT(qubits: int = 3, i: int = 1, j: int = 7) -> Sides:
    """Swap(i,j)ᵀ = Swap(i,j)"""
    return row_swap(qubits, i, j).transpose(), row_swap(qubits, i, j)


@rule()
def Swap2(qubits: int = 3, i: int = 1, j: int = 7) -> Sides:
    """Swap(i,j) = V · K · V, where V is CNOTs from the pivot and K a controlled NOT on it"""
    left = row_swap(qubits, i, j)
    *others, pivot = [qubit for qubit, bit in gadgets.pattern_of(range(qubits), i ^ j).items() if bit]
    s = Sketch(range(qubits), range(qubits))
    for other in others:
        gadgets.swap(s, {pivot: 1, other: 0}, [other])
    cnots, bit = s.close(range(qubits)).graph(), 1 << qubits - 1 - int(pivot)
    moved = j if i & bit else i
    return left, cnots * row_swap(qubits, moved, moved ^ bit) * cnots


def contradiction(g: AlgebraicGraph, v: int) -> Move | None:
    """The hub of a gadget that tests a wire for both 0 and 1. Its label becomes 0, which cuts it."""
    if not (hub := hub_at(g, v)) or g.label(v) == 0:
        return None
    tests = {test for triangle in hub.tests if (test := test_behind(g, triangle))}
    if not any(Test(test.spiders, not test.is_negated) in tests for test in tests):
        return None
    return Move(lambda: g.set_label(v, 0))


@rule(contradiction, ends=True, tried_at=Place.HUB)
def Brk() -> Sides:
    """AND · (I ⊗ N) · Z[1→2] = |0> · Z[1→0]"""
    return and_gate(2) * (wire() @ N()) * z_spider(1, 2), ket(0) * z_spider(1, 0)


@rule()
def Brk2() -> Sides:
    """<0| · AND = cup · (I ⊗ T·N)"""
    return bra(0) * and_gate(2), cup() * (wire() @ (T() * N()))


@rule()
def Brk3() -> Sides:
    """AND · (I ⊗ X[2→1]) · (Z[1→2] ⊗ I) = AND · (I ⊗ N)"""
    return and_gate(2) * (wire() @ x_spider(2, 1)) * (z_spider(1, 2) @ wire()), and_gate(2) * (wire() @ N())


@rule()
def BiA(n: int = 2, m: int = 2) -> Sides:
    """Z[1→m] · AND[n→1] = AND[n→1]^⊗m · shuffle · Z[1→m]^⊗n"""
    return z_spider(1, m) * and_gate(n), power(and_gate(n), m) * shuffle(n, m) * power(z_spider(1, m), n)
