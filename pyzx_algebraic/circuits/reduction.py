"""Moving controls off the gates that are awkward to control, and onto phases and NOT gates."""

from fractions import Fraction

import numpy as np

from ..core.lazy import scipy
from . import angles
from .angles import HALF, QUARTER, is_pi, is_zero
from .gates import Gate, GateKind, cnot, conjugated, hadamard, matrix_gate, phase


def reduced(gate: Gate) -> list[Gate]:
    """The same value, phase included, from these gates alone.

    - H, SWAP, a matrix, or an X rotation by a `Fraction`, none of them controlled;
    - NOT with any controls;
    - a phase with any controls, but not pi on more than two, and no negative ones among fewer than three.
    """
    kind, targets, controls, value = gate
    if kind in (GateKind.PHASE, GateKind.X) and is_zero(value):
        return []
    if kind is GateKind.PHASE:
        parts = _phase(gate)
    elif kind is GateKind.X and is_pi(value):
        return [gate._replace(value=Fraction(1))]
    elif kind is GateKind.X and (controls or not isinstance(value, Fraction)):
        parts = conjugated(
            [Gate(GateKind.PHASE, (), (*controls, (targets[0], 1)), value)], [hadamard(*targets)]
        )
    elif not controls:
        parts = None
    elif kind is GateKind.H:
        to_x = [phase(HALF, *targets), hadamard(*targets), phase(QUARTER, *targets)]
        parts = conjugated([cnot(*targets)._replace(controls=controls)], to_x)
    elif kind is GateKind.SWAP:
        a, b = targets
        parts = conjugated([cnot(b)._replace(controls=(*controls, (a, 1)))], [cnot(b, a)])
    else:
        parts = _controlled_matrix(gate)
    return [gate] if parts is None else [each for part in parts for each in reduced(part)]


def _phase(gate: Gate) -> list[Gate] | None:
    controls, angle = gate.controls, gate.value
    if len(controls) > 2 and is_pi(angle):
        wire, bit = controls[-1]
        to_x = [*([] if bit else [cnot(wire)]), hadamard(wire)]
        return conjugated([cnot(wire)._replace(controls=controls[:-1])], to_x)
    if len(controls) <= 2:
        for wire, bit in controls:
            if not bit:  # not a = 1 - a
                others = tuple(control for control in controls if control[0] != wire)
                return [
                    gate._replace(controls=others),
                    Gate(GateKind.PHASE, (), (*others, (wire, 1)), -angle),
                ]
    return None


def _controlled_matrix(gate: Gate) -> list[Gate]:
    """In its eigenbasis it is made of phases, and only those need the controls."""
    _, targets, controls, matrix = gate
    triangle, basis = scipy.linalg.schur(matrix, output="complex")  # diagonal, as the matrix is unitary
    phases = [
        Gate(GateKind.PHASE, (), (*controls, *zip(targets, bits, strict=True)), angles.from_radians(radians))
        for bits, radians in zip(np.ndindex((2,) * len(targets)), np.angle(np.diag(triangle)), strict=True)
    ]
    return conjugated(phases, [matrix_gate(basis.conj().T, targets)])
