"""OpenQASM 2 and 3, parsed by Qiskit.

Qiskit would read any included file and expand any definition, so the text is looked over first.
"""

import bisect
import functools
import re
from collections.abc import Callable
from typing import Any

from ..core.errors import naming
from ..core.lazy import lazy
from ..core.places import blanked, place_of
from . import from_qiskit
from .collecting import not_unitary
from .gates import GateList, check_count, check_qubits

qasm2 = lazy("qiskit.qasm2")
qasm3 = lazy("pyzx_algebraic.circuits.qasm3")
library = lazy("qiskit.circuit.library")

_OPENING = re.compile(
    r"""^[ \t]*(OPENQASM\s+[0-9]|include\s*["']|qreg\s+\w+\s*\[|qubit\s*(\[[^\]\n]*\])?\s*\b\w+\s*;)""",
    re.MULTILINE,
)
_COMMENT = re.compile(r"//[^\n]*|/\*.*?(?:\*/|(?P<unclosed>\Z))", re.DOTALL)
_INCLUDE = re.compile(r"""\binclude\s*(["'])(?P<name>[^\n]*?)\1\s*;""")
_STATEMENT = re.compile(r"[{}]|[^\s;{}][^;{}]*;?|;")
_DECLARATION = re.compile(
    r"\b(?:gate|opaque|qreg|creg|let|(?:qubit|bit|float|angle)(?:\s*\[[^\[\]]*\])?)\s*\b(\w+)"
)
_REGISTER = re.compile(r"([qc])reg\s+(\w+)\s*\[\s*([0-9]+)|(qubit|bit)\s*\[\s*([0-9]+)\s*\]\s*(\w+)")
_INDEX = re.compile(r"(?:\[\s*|\$)([0-9]+)(?![0-9]|\s*:)")
_UNINDEXED_NAME = re.compile(r"\b[^\W0-9]\w*\b(?!\s*\[\s*[0-9]+\s*\])")
_STANDARD_LIBRARIES = ("qelib1.inc", "stdgates.inc")


def is_qasm(text: str) -> bool:
    return bool(_OPENING.search(text))


def read(text: str, exact: bool) -> GateList:
    text = _without_includes(_without_comments(text))
    version = _version(text)
    starts = _checked_statements(text)
    known = _standard_gates(declared=set(_DECLARATION.findall(text)))
    circuit, place = _parsed_2(text, known, starts) if version == 2 else qasm3.parsed(text, known)
    return from_qiskit.read(circuit, place, exact)


def _without_comments(text: str) -> str:
    for comment in _COMMENT.finditer(text):
        if comment["unclosed"] is not None:
            raise ValueError(f"{place_of(text, comment.start())}: This comment is never closed.")
    return blanked(_COMMENT, text)


def _without_includes(text: str) -> str:
    """The gates of the standard libraries are always known, so that no file needs to be opened."""
    for include in _INCLUDE.finditer(text):
        if include["name"] not in _STANDARD_LIBRARIES:
            raise ValueError(
                f"{place_of(text, include.start())}: Only {' and '.join(_STANDARD_LIBRARIES)} can be "
                f"included, got {include['name']!r:.60}. Paste its gate definitions in."
            )
    return blanked(_INCLUDE, text)


def _version(text: str) -> int:
    header = re.search(r"\bOPENQASM\s+([^\s;]*)", text)
    if header is None:
        return 2 if re.search(r"\bqreg\s", text) else 3
    if not re.fullmatch(r"[23](\.[0-9]{1,2})?", header[1]):
        raise ValueError(
            f"{place_of(text, header.start())}: The version must be 2 or 3, got {header[1]:.20}."
        )
    return int(header[1][0])


def _checked_statements(text: str) -> list[int]:
    """Where each statement outside braces starts. Refuses one that is not unitary, or too large."""
    sizes: dict[str, int] = {}  # the gates in each defined gate, and the bits in each register
    bits = {"q": 0, "c": 0, "b": 0}
    starts, depth, total, defining = [], 0, 0, None
    for match in _STATEMENT.finditer(text):
        statement = match[0]
        if statement in "{}":
            depth += 1 if statement == "{" else -1
            defining = defining if depth else None
            continue
        starts += [] if depth else [match.start()]
        try:
            first, *others = _UNINDEXED_NAME.findall(statement) or [""]
            if first in ("if", "reset"):
                raise not_unitary(first)
            for index in _INDEX.findall(statement):
                check_qubits(int(index[:20]))
            if register := _REGISTER.match(statement):
                kind, name, size = register.group(1, 2, 3) if register[1] else register.group(4, 6, 5)
                sizes[name] = int(size)
                bits[kind[0]] += int(size)
                check_qubits(bits[kind[0]])
            elif first == "gate" and others:
                defining = others[0]
                sizes[defining] = 1
            elif defining:
                sizes[defining] += max(sizes.get(name, 1) for name in (first, *others))
                check_count(sizes[defining])
            elif first != "barrier":
                total += sizes.get(first, 1) * max((sizes.get(name, 1) for name in others), default=1)
                check_count(total)
        except ValueError:
            with naming(place_of(text, match.start())):
                raise
    return starts


def _standard_gates(declared: set[str]) -> list[Any]:
    """Qiskit's gates of both versions, and the `ccz` that PyZX writes. A file's own names come first."""
    rows = {x.name: (x.num_params, x.num_qubits, x.constructor) for x in qasm2.LEGACY_CUSTOM_INSTRUCTIONS}
    rows |= {"phase": rows["p"], "cphase": rows["cp"], "ccz": (0, 3, library.CCZGate)}
    rows["u0"] = (1, 1, lambda duration: library.IGate())
    return [
        qasm2.CustomInstruction(name, *row, builtin=True)
        for name, row in rows.items()
        if name not in declared or name == "delay"  # Qiskit declares its delay as an opaque gate
    ]


def _parsed_2(text: str, known: list[Any], starts: list[int]) -> tuple[Any, Callable[[int], str]]:
    """The circuit, and a function that says where its instruction with a given number stands."""
    parse = functools.partial(
        qasm2.loads,
        include_path=(),
        custom_instructions=known,
        custom_classical=qasm2.LEGACY_CUSTOM_CLASSICAL,
    )

    def place(number: int) -> str:
        # Qiskit keeps no lines, so find the first statement before which there are more instructions.
        after = bisect.bisect_right(starts, number, key=lambda start: len(parse(text[:start])))
        return place_of(text, starts[after - 1])

    try:
        return parse(text), place
    except qasm2.QASM2ParseError as error:
        found = re.match(r"<input>:([0-9]+),([0-9]+): (.*)", error.message, re.DOTALL)
        problem = f"line {found[1]}, column {int(found[2]) + 1}: {found[3]}" if found else error.message
        raise ValueError(f"{problem}.") from None
    except RecursionError:
        raise ValueError("An expression is nested too deeply.") from None
