"""Phases and labels as the text that PyZX's JSON and TikZ hold."""

import re
from fractions import Fraction
from typing import Any

from pyzx.graph.graph_s import GraphS
from pyzx.graph.jsonparser import string_to_phase
from pyzx.symbolic import Poly, Term, Var

from ..core.diagrams import Graph

_LONGEST = 1000
_COSTLY = re.compile(r"\^\W*\d{3}|(?<!\w)\d+\s*\^.*\^|\)\s*\^|(\(.*){7}")  # would expand without end

# How a `Poly` prints one term: a Python number, then powers of variables.
_FLOAT = r"\d+(?:\.\d+)?(?:e[+-]\d+)?"
_NUMBER = rf"-?\d+/\d+|-?{_FLOAT}j?|\(-?{_FLOAT}[+-]{_FLOAT}j\)"
_POWER = r"[^\W\d]\w*(?:\[\d+\])?(?:\^\d{1,2})?"
_TERM = re.compile(rf"(?P<number>{_NUMBER})?(?P<powers>(?:(?:^|⋅){_POWER})*)")


def read_phase(text: str, g: Graph) -> Any:
    """A phase, or a label in PyZX's variables, which are registered in `g`."""
    if not isinstance(text, str):
        raise ValueError(f"the phase {text!r:.40} is not text")
    terms = [_TERM.fullmatch(term) if term else None for term in text.split(" + ")]
    is_printed_poly = all(terms) and any(term and term["powers"] for term in terms)
    if is_printed_poly and not re.search(r"\b(pi|π)\b", text):  # PyZX would read 1e-07 as 1 * e - 7
        return Poly([_read_term(term, g) for term in terms if term])
    if len(text) > _LONGEST or _COSTLY.search(text):
        raise ValueError(f"the phase {text!r:.40} is too long or too involved")
    return string_to_phase(text, g) if text else 0


def _read_term(term: re.Match[str], g: Graph) -> tuple[Any, Term]:
    number = term["number"] or "1"
    kind = complex if "j" in number else float if re.search("[.e]", number) else Fraction
    powers = (power.partition("^") for power in term["powers"].split("⋅") if power)
    registry = g.var_registry
    return kind(number), Term([(Var(x, registry.get_type(x), registry), int(k or 1)) for x, _, k in powers])


def without_floats(phase: Any) -> Any:
    """The same phase with fractions for coefficients, which PyZX reads back without loss."""
    if not isinstance(phase, Poly):
        return phase
    return Poly([(Fraction(repr(float(c))) if isinstance(c, float) else c, term) for c, term in phase.terms])


def pyzx_reads_back(label: Poly) -> bool:
    """Whether PyZX's own parser gives this label for its text. It takes a variable j for a number."""
    try:
        complex(str(label))
    except ValueError:
        g = GraphS()
        g.var_registry.types.update({variable.name: variable.is_bool for variable in label.free_vars()})
        try:
            return bool(string_to_phase(str(label), g) == label)
        except ValueError:
            pass
    return False
