"""Qiskit's OpenQASM 3 importer, held to our limits, and kept from misreading. Importing this loads Qiskit."""

import contextlib
import io
import re
from collections.abc import Callable
from typing import Any

import openqasm3
from openqasm3 import ast
from openqasm3.visitor import QASMVisitor
from qiskit.circuit import AnnotatedOperation
from qiskit.circuit.library import CXGate
from qiskit_qasm3_import.converter import ConvertVisitor

from .gates import check_count, check_matrix_fits, check_qubits


def parsed(text: str, known: list[Any]) -> tuple[Any, Callable[[int], str]]:
    """The circuit, and a function that says where its instruction with a given number stands.

    Args:
        known: the gates that need no definition, each as a `CustomInstruction`.
    """
    try:
        with contextlib.redirect_stderr(io.StringIO()):  # ANTLR prints its errors as well
            program = openqasm3.parse(text)
    except openqasm3.parser.QASM3ParsingError as error:
        raise ValueError(_syntax_error(error)) from None
    except RecursionError:
        raise ValueError("An expression is nested too deeply.") from None
    importer = _Importer(known)
    return importer.convert(program).circuit, importer.places.__getitem__


def _syntax_error(error: Exception) -> str:
    cause = error.__cause__.args[0] if error.__cause__ and error.__cause__.args else None
    if token := getattr(cause, "offendingToken", None):
        return f"line {token.line}, column {token.column + 1}: Did not expect {token.text!r:.40}."
    return re.sub(r"^L(\d+):C(\d+)", lambda at: f"line {at[1]}, column {int(at[2]) + 1}", str(error))


class _Importer(ConvertVisitor):
    def __init__(self, known: list[Any]) -> None:
        super().__init__()
        self.known = known
        self.places: list[str] = []  # of each instruction so far

    def visit_Program(self, node: Any, context: Any) -> Any:
        for gate in self.known:
            self._define_gate(gate.name, gate.constructor, gate.num_params, gate.num_qubits, node, context)
        self._define_gate("CX", CXGate, 0, 2, node, context)
        for statement in node.statements:
            place = f"line {statement.span.start_line}, column {statement.span.start_column + 1}"
            try:
                self.visit(statement, context)
                check_count(len(context.circuit))
            except Exception as error:  # the importer trusts its input, and fails in many ways
                problem = re.sub(r"^\d+,\d+: ", "", str(getattr(error, "message", error))).rstrip(".")
                raise ValueError(f"{place}: Qiskit cannot read this statement: {problem}.") from None
            self.places += [place] * (len(context.circuit) - len(self.places))
        return context

    def visit_QuantumGateDefinition(self, node: Any, context: Any) -> Any:
        """The importer binds arguments in the alphabetical order of their names: make it the right one."""
        names = {x.name: f"{k:06}_{x.name}" for k, x in enumerate(node.arguments)}
        _Renamer().visit(node, names)
        return super().visit_QuantumGateDefinition(node, context)

    def _resolve_qarg(self, node: Any, context: Any) -> Any:
        """The importer takes q[0:-1] for no qubits, and would drop the gate."""
        qubits = super()._resolve_qarg(node, context)
        if hasattr(qubits, "__len__") and not len(qubits):
            raise ValueError("it finds no qubits in this range")
        return qubits

    def _resolve_constant_int(self, node: Any, context: Any) -> int:
        """The size of a register, or a number of controls."""
        count = super()._resolve_constant_int(node, context)
        check_qubits(count)
        return count

    def _apply_gate_modifier(self, modifier: Any, gate: Any, context: Any) -> Any:
        """Only notes the modifier, where Qiskit would decompose the gate at once or form its matrix."""
        is_root = (
            modifier.modifier.name == "pow" and self._resolve_constant_float(modifier.argument, context) % 1
        )
        if is_root:
            check_matrix_fits(gate.name, gate.num_qubits)
        elif gate.num_qubits and not isinstance(gate, AnnotatedOperation):
            gate = AnnotatedOperation(gate, [])
        return super()._apply_gate_modifier(modifier, gate, context)


class _Renamer(QASMVisitor):
    def visit_Identifier(self, node: ast.Identifier, names: dict[str, str]) -> None:
        node.name = names.get(node.name, node.name)

    def visit_QuantumGate(self, node: ast.QuantumGate, names: dict[str, str]) -> None:
        for expression in node.arguments:  # and not the gate's name, which may be `t` or `p` as well
            self.visit(expression, names)

    def visit_QuantumGateDefinition(self, node: ast.QuantumGateDefinition, names: dict[str, str]) -> None:
        for part in (*node.arguments, *node.body) if names else ():
            self.visit(part, names)
