"""How a rule is declared: `@rule(...)` above a function that builds its two sides.

That function's name is the rule's, its docstring is the equation, and its parameters are the labels
and arities. `za.rules`, `simplify` and the tests all read these declarations.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum
from typing import Any

from ..graph.graph import AlgebraicGraph
from .moves import Matcher, Move
from .sides import Sides


class Place(Enum):
    """The kinds of vertex at which `simplify` tries rules."""

    SPIDER = "a spider or a box"
    W_NODE = "the output half of a W node"
    HUB = "a green spider that unit triangles feed"


@dataclass(frozen=True)
class Declaration:
    """A rule.

    Attributes:
        sides: Builds both sides.
        matcher: Rewrites the left side to the right. The first line of its docstring says which
            vertices it takes. Without one, the rule is only an equation.
        ends: Whether repeating `matcher` always ends.
        after_fusion: Whether `matcher` needs the spiders along each wire to be one.
        reverse: Rewrites the right side to the left. Without one, the right side is looked for as drawn.
        tried_at: Where `simplify` tries the rule, whenever something nearby has changed.
        tried_as: What it tries there in place of `matcher`, to be choosier or to take one vertex.
        remembers: Whether that takes a dict `seen`, which lasts for one run of `simplify`.
        sweep: For a rule that spans large pieces, its moves throughout a graph. `simplify` makes each
            before it asks for the next, and does so before local rules can take the pieces apart.
    """

    sides: Callable[..., Sides]
    matcher: Matcher | None = None
    ends: bool = False
    after_fusion: bool = False
    reverse: Matcher | None = None
    tried_at: Place | None = None
    tried_as: Matcher | None = None
    remembers: bool = False
    sweep: Callable[[AlgebraicGraph], Iterator[Move]] | None = None

    @property
    def name(self) -> str:
        return self.sides.__name__


Declarer = Callable[[Callable[..., Sides]], Declaration]


def rule(matcher: Matcher | None = None, **traits: Any) -> Declarer:
    """Declares a rule, with the attributes of `Declaration`."""
    return lambda sides: Declaration(sides, matcher, **traits)


def special_case(general: Declaration) -> Declarer:
    """Declares an equation that follows from `general`, and is applied as that is."""
    return rule(general.matcher, ends=general.ends, after_fusion=general.after_fusion)
