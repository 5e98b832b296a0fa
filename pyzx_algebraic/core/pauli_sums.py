"""Pauli sums, ours and other libraries', as dicts from strings to coefficients. Letter k acts on wire k."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from . import exact, labels
from .errors import Refusal, Remedy
from .labels import Label
from .lazy import scipy, sympy
from .objects import class_names, is_a

# For a sum that is given by its letters other than I, and so may be far longer than it looks.
MOST_QUBITS, MOST_LETTERS = 10**5, 10**8
MOST_ENTRIES = 2**25  # 1 GiB, with their indices
MOST_EXACT_ENTRIES = 2**18  # SymPy takes seconds over so many

_EXAMPLE = "such as {'XZI': 0.5, 'IYY': -1}"


class PauliSum(dict[str, Label]):
    """One that has been checked. Unlike a plain dict, it is taken wherever a matrix is."""


class SparseSum(NamedTuple):
    """Terms that name only the qubits they act on, as ({qubit: letter}, coefficient)."""

    terms: list[tuple[Any, Any]]
    qubits: Sequence[Any]  # in the order of the library's own matrix

    def in_matrix_order(self) -> PauliSum:
        return self._strings({qubit: wire for wire, qubit in enumerate(self.qubits)}, len(self.qubits))

    def in_qubit_order(self) -> PauliSum:
        """Qubit k on wire k. Qubits that have names and no numbers keep the library's order."""
        wires = {qubit: qubit.x if is_a(qubit, "cirq.LineQubit") else qubit for qubit in self.qubits}
        if not all(isinstance(wire, int | np.integer) and wire >= 0 for wire in wires.values()):
            return self.in_matrix_order()
        return self._strings(wires, max(wires.values(), default=-1) + 1)

    def _strings(self, wires: Mapping[Any, int], width: int) -> PauliSum:
        _check_letters(len(self.terms), width)
        pairs = []
        for letters, coefficient in self.terms or [({}, 0)]:
            string = bytearray(b"I" * width)
            for qubit, letter in letters.items():
                string[wires[qubit]] = ord(letter)
            pairs.append((string.decode(), _label(coefficient)))
        return _collected(pairs)


def _check_letters(terms: int, width: int) -> None:
    if width > MOST_QUBITS or terms * width > MOST_LETTERS:
        raise ValueError(
            f"A Pauli sum may have {MOST_QUBITS:,} qubits and {MOST_LETTERS:,} letters in all, "
            f"got {terms:,} terms on {width:,} qubits."
        )


def coefficients(terms: Any) -> PauliSum:
    """Any Pauli sum, checked, with qubit k on wire k. Equal strings are added up, and keep their first place.

    `terms` is a library's sum, a dict, or a list whose items are (string, coefficient) pairs. In place of a
    string or a pair there may be a library's sum.
    """
    if (found := _library_sum(terms)) is not None:
        return found.in_qubit_order()
    if isinstance(terms, str) or not isinstance(terms, Iterable) or _is_foreign(terms):
        raise TypeError(
            f"A Pauli sum is a dict from strings to coefficients, {_EXAMPLE}, or one of Qiskit, OpenFermion, "
            f"PennyLane, Cirq or Stim, got {type(terms).__name__} {terms!r:.40}."
        )
    pairs, of_libraries = [], []
    for term in terms.items() if isinstance(terms, Mapping) else terms:
        operator, factor = term if isinstance(term, tuple | list) and len(term) == 2 else (term, 1)
        if isinstance(operator, str) and operator is not term:
            pairs.append((operator, labels.as_label(factor)))
        elif (found := _library_sum(operator)) is not None:
            for string, coefficient in found.in_qubit_order().items():
                of_libraries.append(len(pairs))
                pairs.append((string, labels.multiply(coefficient, _label(factor))))
        else:
            raise TypeError(f"Each term is a string and a coefficient, {_EXAMPLE}, got {term!r:.40}.")
    if not pairs:
        raise ValueError(f"A Pauli sum needs at least one term, {_EXAMPLE}, got none.")
    width = max(len(string) for string, _ in pairs)
    for k in of_libraries:  # their strings stop at the last qubit in use
        pairs[k] = (pairs[k][0].ljust(width, "I"), pairs[k][1])
    return _collected(pairs)


def in_matrix_order(value: Any) -> PauliSum | None:
    """A library's Pauli sum, with its qubits as in that library's matrix. None for anything else."""
    if isinstance(value, PauliSum):
        return value
    if is_a(value, "pennylane.Operator") and not is_a(value, "pennylane.CompositeOp", "pennylane.SProd"):
        return None  # a gate, whose matrix is more accurate than its expansion
    found = _library_sum(value)
    return None if found is None else found.in_matrix_order()


def masks_of(string: str) -> tuple[int, int]:
    """x and z, where the string is X^x Z^z times i for each Y. Wire 0 is the top bit."""
    x, z = (int("0" + string.translate(str.maketrans("IXYZ", bits)), 2) for bits in ("0110", "0011"))
    return x, z


def entry_count(terms: PauliSum) -> int:
    """A bound on the nonzero entries: strings with X and Y in the same places share one in each column."""
    return len({masks_of(string)[0] for string in terms}) << len(next(iter(terms)))


def sparse_matrix(terms: PauliSum) -> Any:
    """A SciPy sparse array, or a SymPy sparse matrix if a coefficient is exact."""
    is_exact = any(map(labels.is_exact, terms.values()))
    width, most = len(next(iter(terms))), MOST_EXACT_ENTRIES if is_exact else MOST_ENTRIES
    if entry_count(terms) > most:
        raise Refusal(
            f"The matrix of this Pauli sum on {width:,} qubits may have more than {most:,} nonzero entries.",
            Remedy("build its diagram with {}, which forms no matrix", call="from_paulis(terms)"),
        )
    columns = np.arange(2**width)
    by_x: dict[int, Any] = defaultdict(int)
    for string, coefficient in terms.items():
        x, z = masks_of(string)
        if is_exact:
            value = sympy.expand_mul(exact.without_floats(coefficient) * sympy.I ** string.count("Y"))
        else:
            value = complex(coefficient) * (1, 1j, -1, -1j)[string.count("Y") % 4]
        by_x[x] += np.array([value, -value])[np.bitwise_count(columns & z) % 2]
    values = np.concatenate(list(by_x.values()))
    rows, columns = np.concatenate([columns ^ x for x in by_x]), np.tile(columns, len(by_x))
    if is_exact:
        places = zip(rows.tolist(), columns.tolist(), strict=True)
        return sympy.SparseMatrix(2**width, 2**width, dict(zip(places, values, strict=True)))
    kept = values != 0
    values = values if values.imag.any() else values.real
    return scipy.sparse.coo_array((values[kept], (rows[kept], columns[kept])), shape=(2**width, 2**width))


def _collected(pairs: list[tuple[str, Label]]) -> PauliSum:
    total = PauliSum()
    first = pairs[0][0]
    for string, value in pairs:
        if unknown := string.lstrip("IXYZ"):
            raise ValueError(
                f"The letters are I, X, Y and Z, got {unknown[0]!r} "
                f"at position {len(string) - len(unknown)} of {string!r}."
            )
        if len(string) != len(first):
            raise ValueError(
                f"All strings must have the same length, but {first!r} has {len(first)} letters and "
                f"{string!r} has {len(string)}. Fill them up with I."
            )
        total[string] = labels.add(total[string], value) if string in total else value
    return total


def _label(coefficient: Any) -> Label:
    if is_a(coefficient, "qiskit.ParameterExpression"):
        value = sympy.sympify(coefficient.sympify())
        coefficient = value.xreplace({s: sympy.Symbol(s.name, real=True) for s in value.free_symbols})
    elif hasattr(coefficient, "item"):  # a tensor without axes
        coefficient = coefficient.item()
    return labels.as_label(coefficient)


def _is_foreign(value: Any) -> bool:
    """Whether it comes from a library whose other objects can be iterated too, and are no lists of terms."""
    return class_names(value)[0].startswith(("qiskit.", "openfermion.", "pennylane.", "cirq.", "stim."))


def _library_sum(value: Any) -> SparseSum | None:
    read = next((_READERS[name] for name in class_names(value) if name in _READERS), None)
    return read(value) if read else None


def _qiskit(value: Any) -> SparseSum:
    from qiskit.quantum_info import SparsePauliOp

    if is_a(value, "qiskit.SparseObservable"):
        projectors = (sum(letter not in "XYZ" for letter in word) for word, _, _ in value.to_sparse_list())
        _check_letters(sum(2**count for count in projectors), value.num_qubits)  # each is (I + P) / 2
        value = value.as_paulis()
    elif is_a(value, "qiskit.Pauli"):
        value = SparsePauliOp(value)
    terms = [(dict(zip(qubits, word, strict=True)), c) for word, qubits, c in value.to_sparse_list()]
    return SparseSum(terms, range(value.num_qubits)[::-1])


def _openfermion(value: Any) -> SparseSum:
    return numbered([(dict(letters), c) for letters, c in value.terms.items()])


def numbered(terms: list[tuple[dict[int, str], Any]]) -> SparseSum:
    """A sum on the qubits from 0 to the last that a term names."""
    width = max((qubit for letters, _ in terms for qubit in letters), default=-1) + 1
    _check_letters(len(terms), width)
    return SparseSum(terms, range(width))


def _pennylane(value: Any) -> SparseSum | None:
    sentence = value.pauli_rep
    return None if sentence is None else SparseSum(list(sentence.items()), list(value.wires))


def _cirq(value: Any) -> SparseSum:
    strings = value if is_a(value, "cirq.PauliSum") else [value]
    terms = [({qubit: str(pauli) for qubit, pauli in s.items()}, s.coefficient) for s in strings]
    return SparseSum(terms, value.qubits)


def _from_codes(codes: Iterable[int], coefficient: Any) -> SparseSum:
    return numbered([({qubit: "IXYZ"[code] for qubit, code in enumerate(codes)}, coefficient)])


_READERS: dict[str, Callable[[Any], SparseSum | None]] = {
    "qiskit.Pauli": _qiskit,
    "qiskit.SparsePauliOp": _qiskit,
    "qiskit.SparseObservable": _qiskit,
    "openfermion.QubitOperator": _openfermion,
    "openfermion.IsingOperator": _openfermion,
    "pennylane.Operator": _pennylane,
    "pennylane.PauliWord": _pennylane,
    "pennylane.PauliSentence": _pennylane,
    "cirq.PauliString": _cirq,
    "cirq.PauliSum": _cirq,
    "cirq.MutablePauliString": lambda value: _cirq(value.frozen()),
    "cirq.BaseDensePauliString": lambda value: _from_codes(value.pauli_mask, value.coefficient),
    "stim.PauliString": lambda value: _from_codes(value, value.sign),
}
