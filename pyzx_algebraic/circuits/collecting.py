"""What all readers share: keeping a circuit's unitary part, and saying where it has none."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from ..core.errors import naming
from .gates import Gate, GateList


class Collector:
    """Takes a circuit's instructions in order.

    Args:
        place: says where the instruction with a given number stands, such as "line 7, column 1".
            It is called for an error only.
    """

    def __init__(self, qubits: int, place: Callable[[int], str], exact: bool = False) -> None:
        self.qubits, self.place, self.exact = qubits, place, exact
        self.gates: list[Gate] = []
        self.left_out: Counter[str] = Counter()
        self._measured_at: dict[int, int] = {}  # from a wire to the number of an instruction
        self._number = 0

    @contextmanager
    def instruction(self, number: int) -> Iterator[None]:
        """Errors raised inside say where this instruction stands."""
        self._number = number
        try:
            yield
        except ValueError:
            with naming(self.place(self._number)):
                raise

    def add(self, gates: Iterable[Gate]) -> None:
        for gate in gates:
            wires = gate.wires
            if len(set(wires)) < len(wires) or not all(0 <= wire < self.qubits for wire in wires):
                raise ValueError(f"A gate needs different qubits from 0 to {self.qubits - 1}, got {wires}.")
            for wire in self._measured_at.keys() & wires:
                later, self._number = self._number, self._measured_at[wire]
                raise ValueError(
                    f"Qubit {wire} is measured here and used again at {self.place(later)}, so the circuit "
                    "has no unitary. Move the measurement to the end, or remove it."
                )
            self.gates.append(gate)

    def measure(self, wires: Iterable[int]) -> None:
        for wire in wires:
            self._measured_at.setdefault(wire, self._number)
            self.left_out["measurement{} at the end"] += 1

    def skip(self, what: str) -> None:
        self.left_out[what + "{}"] += 1

    def result(self) -> GateList:
        notes = [f"{n:,} {what.format('s' if n > 1 else '')} left out" for what, n in self.left_out.items()]
        return GateList(self.qubits, self.gates, notes, self.exact)


def not_unitary(name: str) -> ValueError:
    return ValueError(f"A circuit with `{name}` has no unitary. Remove it.")
