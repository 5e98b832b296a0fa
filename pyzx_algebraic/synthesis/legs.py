"""The boundary of a diagram in which a token flips the bits of a row and a column index."""

from ..building.sketch import Rail, Sketch
from ..core.table import bits_of
from ..graph.shapes import X
from .target import Target


class Legs:
    """An X spider for each leg, which makes it the parity of all that is tied to it.

    A wire on which the matrix is diagonal runs straight through, and counts as one leg.
    """

    def __init__(self, s: Sketch, target: Target, spread: bool) -> None:
        self.sketch, self.target, self.spread = s, target, spread
        self.rails = {}
        for bit in target.own_bits:
            qubit = target.qubit(bit)
            is_shared = bit in target.copies or (
                spread and not target.is_input(bit) and qubit in target.inputs
            )
            self.rails[bit] = Rail(s, X, qubit + 0.5 * is_shared, spread)

    def tie(self, v: int, mask: int, row: float) -> None:
        """If spread, the ties fan out over the column that starts at `row`."""
        step = 0.75 / max(mask.bit_count(), 3)
        for k, bit in enumerate(bits_of(mask)):
            self.sketch.join(v, self.rails[bit].at(row + k * step))

    def close(self, base: int) -> Sketch:
        """Finishes the sketch. `base` is the key that the legs spell when nothing flips them."""
        s, target = self.sketch, self.target
        for bit, rail in self.rails.items():
            end = target.boundary(s, bit)
            if bit in target.copies:
                end = s.join(end, s.z(target.qubit(bit), 1))
                s.join(end, target.boundary(s, target.copies[bit]))
            rail.attach(end, target.is_input(bit), base >> bit & 1)
        return s.close() if self.spread else s.close().without_identities()  # they keep long wires straight
