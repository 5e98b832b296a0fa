"""Cirq is no dependency, so these run only where it is installed."""

import pytest
import sympy

from pyzx_algebraic.circuits.reading import from_circuit, gate_list
from tests.support import assert_close

cirq = pytest.importorskip("cirq")


def gates(t):
    powers = (
        cirq.X,
        cirq.Y,
        cirq.Z,
        cirq.H,
        cirq.CZ,
        cirq.CX,
        cirq.CCX,
        cirq.CCZ,
        cirq.SWAP,
        cirq.ISWAP,
        cirq.YY,
    )
    return [
        *powers,
        *(gate**t for gate in powers),
        cirq.ry(t),
        cirq.CSWAP,
        cirq.I,
        cirq.FSimGate(t, 0.3),
        cirq.PhasedXZGate(x_exponent=t, z_exponent=0.2, axis_phase_exponent=0.7),
        cirq.XXPowGate(exponent=t, global_shift=0.3),
        cirq.DiagonalGate([t, 0.1, 0.2, 0.7]),
        cirq.QuantumFourierTransformGate(3),
        cirq.DensePauliString("XIY", coefficient=1j),
        cirq.MatrixGate(cirq.testing.random_unitary(4, random_state=1)),
        cirq.rx(t).controlled(2, control_values=[0, 1]),
        cirq.Y.controlled(control_values=cirq.SumOfProducts([[0, 1], [1, 0]])),
        cirq.GlobalPhaseGate(1j),
    ]


@pytest.mark.parametrize("t", [0.37, sympy.Symbol("t")])
def test_gates_mean_what_cirq_means(t):
    qubits = [cirq.LineQubit(k) for k in (7, 2, 4)]
    for gate in gates(t):
        circuit = cirq.Circuit(
            cirq.H.on_each(qubits), gate.on(*qubits[: cirq.num_qubits(gate)]).with_tags("a")
        )
        expected = cirq.unitary(cirq.resolve_parameters(circuit, {"t": 0.37}))
        assert_close(from_circuit(circuit).subs({"t": 0.37}).to_matrix(), expected, 1e-11)


def test_a_decomposition_that_drops_a_phase_is_not_used():
    class Sloppy(cirq.testing.SingleQubitGate):
        def _unitary_(self):
            return 1j * cirq.unitary(cirq.X)

        def _decompose_(self, qubits):
            return cirq.X(*qubits)

    circuit = cirq.Circuit(Sloppy().on(cirq.LineQubit(0)))
    assert_close(from_circuit(circuit).to_matrix(), [[0, 1j], [1j, 0]])


def test_subcircuits_measurements_and_refusals():
    a, b = cirq.LineQubit.range(2)
    inner = cirq.CircuitOperation(cirq.FrozenCircuit(cirq.H(b), cirq.CX(b, a), cirq.T(a)), repetitions=3)
    measured = cirq.FrozenCircuit(inner, cirq.measure(a, key="m"))
    assert_close(from_circuit(measured).to_matrix(), cirq.unitary(inner))
    assert gate_list(measured).notes == ["1 measurement at the end left out"]
    for last in (cirq.X(a), cirq.X(b).with_classical_controls("m"), cirq.reset(b), cirq.depolarize(0.1)(b)):
        with pytest.raises(ValueError, match="moment .*no unitary"):
            from_circuit(measured + cirq.Circuit(last))
    with pytest.raises(ValueError, match="on qubits"):
        from_circuit(cirq.Circuit(cirq.IdentityGate(qid_shape=[3]).on(cirq.LineQid(0, 3))))
