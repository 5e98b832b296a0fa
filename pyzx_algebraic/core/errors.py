"""Errors and warnings that carry their remedies as data, for Python and the command to word in their ways."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Remedy:
    """One thing that the user can do about an error.

    Attributes:
        advice: a clause in lower case, with {} where the option or the call is named.
        option: the keyword argument to change, and `value` what to set it to, if that is known.
        call: the call to make, such as "simplify(g)".

    With neither `option` nor `call`, the advice is for Python alone, and the command leaves it out.
    """

    advice: str
    option: str = ""
    value: Any = None
    call: str = ""

    @property
    def name(self) -> str:
        """Of the option, or of the function."""
        return self.option or self.call.partition("(")[0]

    def in_python(self) -> str:
        setting = self.option if self.value is None else f"{self.option}={self.value!r}"
        return self.advice.replace("{}", setting or self.call)


class Advised(Exception):
    """Its message is a problem, in whole sentences, and then its remedies.

    >>> from pyzx_algebraic.core.errors import Refusal, Remedy
    >>> print(Refusal("It is too large.", Remedy("raise {}", "tol"), Remedy("try {}", call="simplify(g)")))
    It is too large. Raise tol, or try simplify(g).
    """

    def __init__(self, problem: str, *remedies: Remedy) -> None:
        self.problem, self.remedies = problem, remedies
        super().__init__(self.message(Remedy.in_python))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.problem, *self.remedies)

    def message(self, worded: Callable[[Remedy], str]) -> str:
        """The problem, and the remedies for which `worded` has words."""
        clauses = [clause for clause in map(worded, self.remedies) if clause]
        if not clauses:
            return self.problem
        advice = ", or ".join(filter(None, [", ".join(clauses[:-1]), clauses[-1]]))
        return f"{self.problem} {advice[0].upper()}{advice[1:]}."


class Refusal(Advised, ValueError):
    """An error with remedies."""


class Caution(Advised, UserWarning):
    """A warning with remedies."""


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Starts each `ValueError` raised inside with `source`, such as a file's name. Remedies are kept."""
    try:
        yield
    except Refusal as error:
        raise Refusal(f"{source}: {error.problem}", *error.remedies) from None
    except ValueError as error:
        raise ValueError(f"{source}: {error}") from None
