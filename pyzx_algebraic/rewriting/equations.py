"""The two sides of each rule, as functions of its labels and arities. The docstring is the equation.

`*` is the matrix product and `@` the tensor product. A simple graph holds no parallel edges, so where
a side has two, one of them carries a spider that does nothing.
"""

import functools
import operator
from collections.abc import Callable, Sequence

from ..building import gadgets
from ..building.elementary import row_add, row_multiply, row_swap
from ..building.generators import and_gate, cup, hadamard, identity, swap, triangle, w_node
from ..building.generators import x_spider as X
from ..building.generators import z_spider as Z
from ..building.sketch import Sketch
from ..core import labels
from ..core.labels import Label
from ..graph.graph import AlgebraicGraph as G
from ..graph.shapes import HADAMARD

Sides = tuple[G, G]
EQUATIONS: dict[str, Callable[..., Sides]] = {}
T, W, wire = triangle, w_node, identity


def equation(sides: Callable[..., Sides]) -> Callable[..., Sides]:
    EQUATIONS[sides.__name__] = sides
    return sides


def power(g: G, count: int) -> G:
    return functools.reduce(operator.matmul, [g] * count, identity(0))


def wires(order: Sequence[int]) -> G:
    return Sketch(range(len(order)), range(len(order))).close(order).graph()


def shuffle(n: int, m: int) -> G:
    """n blocks of m wires to m blocks of n."""
    return wires([block * m + k for k in range(m) for block in range(n)])


def scaled(g: G, factor: Label) -> G:
    g.scalar.add_float(factor)
    return g


def N() -> G:
    return X(1, 1, 1)


def ket(bit: int) -> G:
    return X(0, 1, bit)


def bra(bit: int) -> G:
    return X(1, 0, bit)


# The paper's Figure 1


@equation
def S1(a: Label = 2, b: Label = 3) -> Sides:
    """Z(a) and Z(b) joined by a wire = Z(ab)"""
    return (wire() @ Z(2, 1, b)) * (Z(1, 2, a) @ wire()), Z(2, 2, labels.multiply(a, b))


@equation
def S2() -> Sides:
    """Z[1→1] = I"""
    return Z(1, 1), wire()


@equation
def S3() -> Sides:
    """Z[0→2] = cap = X[0→2]"""
    return Z(0, 2), X(0, 2)


@equation
def Ept(a: Label = 2) -> Sides:
    """Z(a)[1→0] · |0> = 1"""
    return Z(1, 0, a) * ket(0), identity(0)


@equation
def B1() -> Sides:
    """Z[1→2] · |0> = |0> ⊗ |0>"""
    return Z(1, 2) * ket(0), power(ket(0), 2)


@equation
def B2() -> Sides:
    """Z[1→2] · X[2→1] = (X[2→1] ⊗ X[2→1]) · (I ⊗ swap ⊗ I) · (Z[1→2] ⊗ Z[1→2])"""
    return BiX(2, 2)


@equation
def B3() -> Sides:
    """Z[1→2] · N = (N ⊗ N) · Z[1→2]"""
    return Pic(2, 1)


@equation
def Brk() -> Sides:
    """AND · (I ⊗ N) · Z[1→2] = |0> · Z[1→0]"""
    return and_gate(2) * (wire() @ N()) * Z(1, 2), ket(0) * Z(1, 0)


@equation
def Bas0() -> Sides:
    """T · |0> = |0>"""
    return T() * ket(0), ket(0)


@equation
def Bas1() -> Sides:
    """T · |1> = Z[0→1]"""
    return T() * ket(1), Z(0, 1)


@equation
def Suc(a: Label = 2) -> Sides:
    """Tᵀ · Z(a)[0→1] = Z(a+1)[0→1]"""
    return T().transpose() * Z(0, 1, a), Z(0, 1, labels.add(a, 1))


@equation
def Inv() -> Sides:
    """T · T⁻¹ = I"""
    return T() * T(-1), wire()


@equation
def Zero(n: int = 0, m: int = 1) -> Sides:
    """Z(0)[n→m] = |0..0><0..0|"""
    return Z(n, m, 0), power(ket(0), m) * power(bra(0), n)


@equation
def EU() -> Sides:
    """H = Tᵀ · Z(-2) · T"""
    return hadamard(), T().transpose() * Z(1, 1, -2) * T()


def spelt_out_w() -> G:
    return (wire() @ X(2, 1)) * (Z(1, 2) @ wire()) * (T() @ wire()) * Z(1, 2)


@equation
def Sym() -> Sides:
    """swap · W = W, with W spelt out by Wdef"""
    return swap() * spelt_out_w(), spelt_out_w()


@equation
def Aso() -> Sides:
    """(W ⊗ I) · W = (I ⊗ W) · W"""
    return (W() @ wire()) * W(), (wire() @ W()) * W()


@equation
def Pcy(a: Label = 2) -> Sides:
    """W · Z(a) = (Z(a) ⊗ Z(a)) · W"""
    return W() * Z(1, 1, a), power(Z(1, 1, a), 2) * W()


# Definitions


@equation
def Phase() -> Sides:
    """a box labelled exp(iπp) = a Z spider with phase p"""
    box = Z(1, 1, 2)
    box.set_vdata(2, "label", 1j)
    return box, Z(1, 1, 1j)


@equation
def Xdef(n: int = 1, m: int = 2, phase: int = 1) -> Sides:
    """X(p)[n→m] = ½ · H^⊗m · Z(exp(iπp))[n→m] · H^⊗n"""
    green = Z(n, m, labels.label_of(phase))
    return X(n, m, phase), scaled(power(hadamard(), m) * green * power(hadamard(), n), 0.5)


@equation
def Wdef() -> Sides:
    """W = (I ⊗ X[2→1]) · (Z[1→2] ⊗ I) · (T ⊗ I) · Z[1→2]"""
    return W(), spelt_out_w()


@equation
def HH() -> Sides:
    """H · H = 2 I"""
    return hadamard() * Z(1, 1) * hadamard(), scaled(wire(), 2)


# The appendix's lemmas


@equation
def Pic(m: int = 2, a: Label = 2) -> Sides:
    """Z(a)[1→m] · N = a · N^⊗m · Z(1/a)[1→m]"""
    return Z(1, m, a) * N(), scaled(power(N(), m) * Z(1, m, labels.divide(1, a)), a)


@equation
def BiX(n: int = 2, m: int = 3) -> Sides:
    """Z[1→m] · X[n→1] = X[n→1]^⊗m · shuffle · Z[1→m]^⊗n"""
    return Z(1, m) * X(n, 1), power(X(n, 1), m) * shuffle(n, m) * power(Z(1, m), n)


@equation
def BiA(n: int = 2, m: int = 2) -> Sides:
    """Z[1→m] · AND[n→1] = AND[n→1]^⊗m · shuffle · Z[1→m]^⊗n"""
    return Z(1, m) * and_gate(n), power(and_gate(n), m) * shuffle(n, m) * power(Z(1, m), n)


@equation
def BiA2(k: int = 2, a: Label = 2, b: Label = 3) -> Sides:
    """(E(a) ⊗ E(b)) · shuffle · Z[1→2]^⊗k = E(ab), where E(a) = Z(a)[1→0] · AND[k→1]"""
    left, right, both = (Z(1, 0, label) * and_gate(k) for label in (a, b, labels.multiply(a, b)))
    return (left @ right) * shuffle(k, 2) * power(Z(1, 2), k), both


@equation
def TAnd(k: int = 2) -> Sides:
    """T · AND[k→1] = Z[k→1] · T^⊗k"""
    return T() * and_gate(k), Z(k, 1) * power(T(), k)


@equation
def THopf() -> Sides:
    """X[2→1] · (T ⊗ I) · Z[1→2] = T"""
    return X(2, 1) * (T() @ wire()) * Z(1, 2), T()


@equation
def Brk2() -> Sides:
    """<0| · AND = cup · (I ⊗ T·N)"""
    return bra(0) * and_gate(2), cup() * (wire() @ (T() * N()))


@equation
def Brk3() -> Sides:
    """AND · (I ⊗ X[2→1]) · (Z[1→2] ⊗ I) = AND · (I ⊗ N)"""
    return and_gate(2) * (wire() @ X(2, 1)) * (Z(1, 2) @ wire()), and_gate(2) * (wire() @ N())


@equation
def Merge(qubits: int = 2, i: int = 1, j: int = 3, a: Label = 2, b: Label = 3) -> Sides:
    """Add(i,j,a) · Add(i,j,b) = Add(i,j,a+b)"""
    return row_add(qubits, i, j, a) * row_add(qubits, i, j, b), row_add(qubits, i, j, labels.add(a, b))


@equation
def Swap2(qubits: int = 3, i: int = 1, j: int = 7) -> Sides:
    """Swap(i,j) = V · K · V, where V is CNOTs from the pivot and K a controlled NOT on it"""
    left = row_swap(qubits, i, j)
    *others, pivot = [wire for wire, bit in gadgets.pattern_of(range(qubits), i ^ j).items() if bit]
    s = Sketch(range(qubits), range(qubits))
    for other in others:
        gadgets.swap(s, {pivot: 1, other: 0}, [other])
    cnots, bit = s.close(range(qubits)).graph(), 1 << qubits - 1 - int(pivot)
    moved = j if i & bit else i
    return left, cnots * row_swap(qubits, moved, moved ^ bit) * cnots


# The paper's propositions. With Merge, these are all eight.


@equation
def MulMul(qubits: int = 2, i: int = 1, a: Label = 2, b: Label = 3) -> Sides:
    """Mul(i,a) · Mul(i,b) = Mul(i,ab)"""
    return row_multiply(qubits, i, a) * row_multiply(qubits, i, b), row_multiply(
        qubits, i, labels.multiply(a, b)
    )


@equation
def MulInv(qubits: int = 2, i: int = 1, a: Label = 2) -> Sides:
    """Mul(i,a) · Mul(i,1/a) = I"""
    return MulMul(qubits, i, a, labels.divide(1, a))[0], identity(qubits)


@equation
def AddInv(qubits: int = 2, i: int = 1, j: int = 3, a: Label = 2) -> Sides:
    """Add(i,j,a) · Add(i,j,-a) = I"""
    return Merge(qubits, i, j, a, -a)[0], identity(qubits)


@equation
def SwapInv(qubits: int = 3, i: int = 1, j: int = 7) -> Sides:
    """Swap(i,j) · Swap(i,j) = I"""
    return row_swap(qubits, i, j) * row_swap(qubits, i, j), identity(qubits)


@equation
def MulT(qubits: int = 2, i: int = 1, a: Label = 2) -> Sides:
    """Mul(i,a)ᵀ = Mul(i,a)"""
    return row_multiply(qubits, i, a).transpose(), row_multiply(qubits, i, a)


@equation
def AddT(qubits: int = 2, i: int = 1, j: int = 3, a: Label = 2) -> Sides:
    """Add(i,j,a)ᵀ = Add(j,i,a)"""
    return row_add(qubits, i, j, a).transpose(), row_add(qubits, j, i, a)


@equation
def SwapT(qubits: int = 3, i: int = 1, j: int = 7) -> Sides:
    """Swap(i,j)ᵀ = Swap(i,j)"""
    return row_swap(qubits, i, j).transpose(), row_swap(qubits, i, j)


# W nodes


@equation
def WFuse(n: int = 2, k: int = 2) -> Sides:
    """(W[1→k] ⊗ I) · W[1→n] = W[1→n+k-1]"""
    return (W(k) @ wire(n - 1)) * W(n), W(n + k - 1)


@equation
def WUnit(n: int = 3) -> Sides:
    """(<0| ⊗ I) · W[1→n] = W[1→n-1]"""
    return (bra(0) @ wire(n - 1)) * W(n), W(n - 1)


@equation
def WCopy(n: int = 2) -> Sides:
    """W[1→n] · |0> = |0>^⊗n"""
    return W(n) * ket(0), power(ket(0), n)


@equation
def WOne(n: int = 3) -> Sides:
    """(<1| ⊗ I) · W[1→n] = |0>^⊗(n-1) · <1|"""
    return (bra(1) @ wire(n - 1)) * W(n), power(ket(0), n - 1) * bra(1)


@equation
def WAdd(a: Label = 2, b: Label = 3) -> Sides:
    """(Z(a)[1→0] ⊗ Z(b)[1→0]) · W = Z(a+b)[1→0]"""
    return (Z(1, 0, a) @ Z(1, 0, b)) * W(), Z(1, 0, labels.add(a, b))


@equation
def WPar(a: Label = 2, b: Label = 3) -> Sides:
    """Wᵀ · (Z(a) ⊗ Z(b)) · W = Z(a+b)"""
    return W().transpose() * (Z(1, 1, a) @ Z(1, 1, b)) * W(), Z(1, 1, labels.add(a, b))


@equation
def WBi(n: int = 2, m: int = 2, a: Label = 2) -> Sides:
    """W[1→m] · Z(a)[n→1] = Z(a)[n→1]^⊗m · shuffle · W[1→m]^⊗n, for n ≥ 1"""
    if n < 1:
        raise ValueError(f"WBi holds for n of at least 1, got {n}.")
    return W(m) * Z(n, 1, a), power(Z(n, 1, a), m) * shuffle(n, m) * power(W(m), n)


@equation
def WHopf(a: Label = 2) -> Sides:
    """Z(a)[2→1] · W = |0><0|"""
    return Z(2, 1, a) * (Z(1, 1) @ wire()) * W(), ket(0) * bra(0)


@equation
def WX() -> Sides:
    """X[2→1] · W = Z(2)"""
    return X(2, 1) * (X(1, 1) @ wire()) * W(), Z(1, 1, 2)


@equation
def WW() -> Sides:
    """W · Wᵀ = (Wᵀ ⊗ Wᵀ) · (I ⊗ swap·CZ ⊗ I) · (W ⊗ W)"""
    s = Sketch(range(2), range(2))
    s.join(s.put(s.z(0, 1)), s.put(s.z(1, 1)), HADAMARD)
    crossing = wire() @ s.close([1, 0]).graph() @ wire()
    return W() * W().transpose(), power(W().transpose(), 2) * crossing * power(W(), 2)


# Triangles


@equation
def TAdd(a: Label = 2, b: Label = 3) -> Sides:
    """T(a) · T(b) = T(a+b)"""
    return T(a) * T(b), T(labels.add(a, b))


@equation
def TZ(a: Label = 2, b: Label = 3) -> Sides:
    """T(a) · Z(b) = Z(b) · T(ab)"""
    return T(a) * Z(1, 1, b), Z(1, 1, b) * T(labels.multiply(a, b))


@equation
def TFlip(a: Label = 2) -> Sides:
    """T(a)ᵀ = N · T(a) · N"""
    return T(a).transpose(), N() * T(a) * N()


@equation
def TPar(a: Label = 2, b: Label = 3, opposed: bool = False) -> Sides:
    """Z[2→1] · (T(a) ⊗ T(b)) · Z[1→2] = T(ab); with T(b)ᵀ in place of T(b), it is I"""
    left = Z(2, 1) * (T(a) @ (T(b).transpose() if opposed else T(b))) * Z(1, 2)
    return left, wire() if opposed else T(labels.multiply(a, b))


@equation
def TLoop(a: Label = 2) -> Sides:
    """Z[2→1] · (T(a) ⊗ I) · Z[1→2] = I"""
    return Z(2, 1) * (T(a) @ wire()) * Z(1, 2), wire()


@equation
def TX(a: Label = 2) -> Sides:
    """X[2→1] · (T(a) ⊗ I) · Z[1→2] = Z(a) · T"""
    return X(2, 1) * (T(a) @ wire()) * Z(1, 2), Z(1, 1, a) * T()


@equation
def TEff(a: Label = 2, b: Label = 3) -> Sides:
    """Z(b)[1→0] · T(a) = Z(a+b)[1→0]"""
    return Z(1, 0, b) * T(a), Z(1, 0, labels.add(a, b))


@equation
def TSt(a: Label = 2, b: Label = 3) -> Sides:
    """T(a) · Z(b)[0→1] = (1+ab) · Z(b/(1+ab))[0→1]; if ab = -1, it is b · |1>"""
    total = labels.add(1, labels.multiply(a, b))
    return T(a) * Z(0, 1, b), scaled(ket(1), b) if total == 0 else scaled(
        Z(0, 1, labels.divide(b, total)), total
    )


@equation
def TOne(a: Label = 2) -> Sides:
    """T(a) · |1> = N · Z(a)[0→1]"""
    return T(a) * ket(1), N() * Z(0, 1, a)
