"""The .qc format: a `.v` line that names the wires, then a gate to a line between BEGIN and END."""

import re
from fractions import Fraction

from . import gates
from .angles import HALF, QUARTER
from .collecting import Collector
from .gates import Gate, GateList, cnot, hadamard, phase

_ALONE: dict[str, list[Gate]] = {
    "h": [hadamard(0)],
    "y": gates.y_phase(Fraction(1), 0),
    **dict.fromkeys(("s", "p"), [phase(HALF, 0)]),
    **dict.fromkeys(("s*", "p*"), [phase(-HALF, 0)]),
    "t": [phase(QUARTER, 0)],
    "t*": [phase(-QUARTER, 0)],
}
# These act on their last wires, and any before those are controls.
_CONTROLLABLE: dict[str, Gate] = {
    **dict.fromkeys(("x", "not", "cnot", "tof"), cnot(0)),
    **dict.fromkeys(("z", "zd", "cz", "ccz"), phase(Fraction(1), 0)),
    **dict.fromkeys(("swap", "f"), gates.swap(0, 1)),
}
_WIRE_COUNTS = {"cnot": 2, "cz": 2, "ccz": 3, "swap": 2} | dict.fromkeys(_ALONE, 1)
_ANNOTATIONS = (".i", ".o", ".c", ".ol")  # they say how the wires are meant to be used


def is_qc(text: str) -> bool:
    return bool(re.search(r"^[ \t]*\.v[ \t]", text, re.MULTILINE))


def read(text: str, exact: bool) -> GateList:
    collector = Collector(0, "line {}".format, exact)
    wires: dict[str, int] = {}
    awaited = "BEGIN"
    for number, line in enumerate(text.split("\n"), 1):
        words = line.partition("#")[0].replace(",", " ").split()
        if not words:
            continue
        with collector.instruction(number):
            if [word.upper() for word in words] == [awaited]:
                awaited = "END" if awaited == "BEGIN" else ""
            elif awaited == "END":
                collector.add(_gates_of(words[0].lower(), words[1:], wires))
            elif awaited and words[0] == ".v":
                _declare(words[1:], wires)
                collector.qubits = len(wires)
            elif not awaited or words[0] not in _ANNOTATIONS:
                expected = "a line that starts with a dot, or BEGIN alone" if awaited else "nothing after END"
                raise ValueError(f"Expected {expected}, got {line.strip()!r:.60}.")
    if awaited:
        raise ValueError(f"The file is cut short: it has no {awaited}.")
    return collector.result()


def _declare(names: list[str], wires: dict[str, int]) -> None:
    gates.check_qubits(len(wires) + len(names))
    for name in names:
        if name in wires:
            raise ValueError(f"The wire {name!r:.40} is named twice.")
        wires[name] = len(wires)


def _gates_of(name: str, operands: list[str], wires: dict[str, int]) -> list[Gate]:
    count = _WIRE_COUNTS.get(name)
    if counted := re.fullmatch(r"([tf])([0-9]{1,6})", name):  # t3 is a Toffoli on three wires
        name, count = "tof" if counted[1] == "t" else "f", int(counted[2])
    if name not in _ALONE and name not in _CONTROLLABLE:
        raise ValueError(f"Unknown gate {name!r:.40}.")
    inner = _ALONE.get(name) or [_CONTROLLABLE[name]]
    size = len(inner[0].wires)
    if len(operands) < size or count not in (None, len(operands)):
        raise ValueError(f"This gate needs {max(count or 0, size)} wire(s), got {len(operands)}.")
    controls = tuple(_control(operand, wires) for operand in operands[:-size])
    return gates.controlled(
        gates.moved(inner, [_wire(operand, wires) for operand in operands[-size:]]), controls
    )


def _control(operand: str, wires: dict[str, int]) -> tuple[int, int]:
    """A prime after its name makes a control negative."""
    is_negative = operand.endswith("'") and operand not in wires
    return (_wire(operand[:-1], wires), 0) if is_negative else (_wire(operand, wires), 1)


def _wire(name: str, wires: dict[str, int]) -> int:
    if name not in wires:
        raise ValueError(f"The wire {name!r:.40} is not on the .v line.")
    return wires[name]
