"""The parity method: an entry is a product of labels, one for each set of legs that is odd on its key.

The logarithms of the labels are the Walsh-Hadamard transform of those of the entries. Each leg has a wire,
which walks through its parities with the legs before it in Gray-code order, so that each step is one CNOT
and one box. The diagram is narrow, and has no W node.
"""

from collections.abc import Iterator

import numpy as np

from ..building.sketch import Rail, Sketch
from ..core import labels
from ..core.labels import Label
from ..core.progress import progress
from ..core.tolerances import EPSILON
from ..graph.shapes import HADAMARD, Z
from .target import Inexpressible, Limit, Method, Target, gather
from .walsh import walsh

_SHARED = 3  # CNOTs on one spider, which stands at the middle one and so adds one to the width


def sketches(target: Target, limit: Limit) -> Iterator[Sketch]:
    if target.is_exact:
        raise Inexpressible("it takes roots of the entries in floats, and these are exact")
    bits = target.own_bits  # the inputs first
    count = 2 ** len(bits)
    limit.require(2 * count, 3 * count - 4)
    values = np.zeros(count, dtype=complex)
    values[gather(target.keys, bits)] = target.values
    mixers = {}
    if len(target.keys) < count:  # an X rotation on each leg fills in the zeros
        mixers = {bit: complex(np.exp(1j * np.sqrt(2 + k / len(bits)))) for k, bit in enumerate(bits)}
        undone = np.ones(1)
        for mixer in mixers.values():
            undone = np.concatenate([undone, undone / mixer])
        values = walsh(walsh(values / count) * undone)
    if not values.all():
        raise Inexpressible("it found no way around the zeros")
    logarithms = walsh(np.log(values / values[0])) * (-2 / count)
    weights = list(map(labels.plain, np.exp(logarithms * (np.abs(logarithms) > EPSILON)).tolist()))
    spare_width = None
    if limit.width is not None and limit.rules_out_width(target.legs + count // 2):
        spare_width = limit.width - len(target.inputs) - target.legs - 1
    yield _Walks(target, weights, mixers, spare_width).sketch(values[0])


class _Walks:
    """`weights[S]` is the label for the set S of the target's own bits. `mixers` label the X rotations.

    So many of the most used wires as `spare_width` share their spiders. With None, each wire is one spider.
    """

    def __init__(
        self, target: Target, weights: list[Label], mixers: dict[int, Label], spare_width: int | None
    ) -> None:
        self.target, self.weights, self.mixers, self.spare_width = target, weights, mixers, spare_width
        self.s = s = target.sketch()
        self.rails = []
        for bit in target.own_bits:
            is_shared = bit in target.copies or (
                not target.is_input(bit) and target.qubit(bit) in target.inputs
            )
            self.rails.append(Rail(s, Z, target.qubit(bit) + 0.5 * is_shared, spare_width is not None))

    def sketch(self, scalar: complex) -> Sketch:
        """Outputs walk first and end on their own bit. Inputs walk once no other leg needs them."""
        s, target = self.s, self.target
        s.row = 4
        s.scalars.append(labels.plain(complex(scalar)))
        inputs, outputs = range(len(target.inputs)), range(len(target.inputs), len(self.rails))
        for bit in inputs:
            end = s.inputs[-1 - bit]
            if bit in target.copies:
                end = s.join(end, s.z(target.qubit(bit), 1))
                s.join(end, target.boundary(s, target.copies[bit]))
            self._lead(bit, end, self.rails[bit].at(3), 2)
        for leg in [*outputs, *reversed(inputs)]:
            self._walk(leg, is_backwards=leg in outputs)
        for leg in outputs:
            bit = target.own_bits[leg]
            self._lead(bit, target.boundary(s, bit), self.rails[leg].vertices[-1], s.row)
        return s.close().without_identities()

    def _lead(self, bit: int, end: int, spider: int, row: float) -> None:
        s = self.s
        if bit in self.mixers:
            s.join(s.join(end, s.z(s.qubits[spider], row, self.mixers[bit]), HADAMARD), spider, HADAMARD)
            s.power2 -= 2
        else:
            s.join(end, spider)

    def _walk(self, leg: int, is_backwards: bool) -> None:
        s, rail, count = self.s, self.rails[leg], 2**leg
        steps = range(count)[::-1] if is_backwards else range(count)
        box = None
        for done, step in enumerate(progress(steps, "Synthesising", count)):
            row = s.row + 2 * done
            previous, box = box, rail.at(row) if step == 0 else s.z(rail.qubit, row)
            s.labels[box] = self.weights[count | step ^ step >> 1]
            if previous is not None:
                cnot = s.join(previous, s.x(rail.qubit, row - 1))
                s.join(cnot, box)
                s.join(cnot, self._control(done, count))
        s.row += 2 * count

    def _control(self, done: int, count: int) -> int:
        """The spider that controls step `done` of a walk. In either direction, its lowest bit says whose."""
        leg = (done & -done).bit_length() - 1
        if leg < (self.spare_width or 0):
            use, uses = done >> leg + 1, count >> leg + 1
            middle = min(use - use % _SHARED + _SHARED // 2, uses - 1)
            done = 2 * middle + 1 << leg
        return self.rails[leg].at(self.s.row + 2 * done - 1)


METHOD = Method("parity", sketches, subtracts=True, suits_symbols=False, draws_triangles=False)
