"""What a comparison asks, and what one way of comparing answers."""

from typing import Any, NamedTuple

from ..evaluation.comparison import Operand


class Criteria(NamedTuple):
    """What counts as equal, and what may be spent on finding out: the options of `equal`."""

    up_to_scalar: bool
    tol: float
    memory_limit: int


class Verdict(NamedTuple):
    """A sure answer. A way of comparing that cannot give one returns None."""

    is_equal: bool
    entries: tuple[Operand, Operand] | None = None  # some or all of each side's, which show a difference
    is_whole: bool = False  # whether those are all of them
    expressions: tuple[int, Any, Any] | None = None  # or with symbols: a key, and each side's entry there
    remark: str = ""  # what else is known of the difference, in whole sentences


EQUAL = Verdict(True)
