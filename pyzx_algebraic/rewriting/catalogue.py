"""`rules`: every declared rule, by name."""

from collections.abc import Iterator, Mapping

from . import chain_rules, gadget_rules, spider_rules, sum_rules, triangle_rules, w_exchange_rules, w_rules
from .applying import Rule
from .declarations import Declaration

# `simplify` tries the rules in this order, and within a file from top to bottom.
_FAMILIES = (spider_rules, gadget_rules, sum_rules, triangle_rules, chain_rules, w_rules, w_exchange_rules)
DECLARATIONS = {
    x.name: x for family in _FAMILIES for x in vars(family).values() if isinstance(x, Declaration)
}

_FIGURE_1 = "S1 S2 S3 Ept B1 B2 B3 Brk Bas0 Bas1 Suc Inv Zero EU Sym Aso Pcy".split()


class Rules(Mapping[str, Rule]):
    """The rules by name, as `rules["S1"]` or `rules.S1`. The 17 of the paper's Figure 1 come first.

    >>> za.rules["Inv"]
    Inv: T · T⁻¹ = I
    """

    def __init__(self) -> None:
        self._rules = {name: Rule(DECLARATIONS[name]) for name in (*_FIGURE_1, *DECLARATIONS)}
        vars(self).update(self._rules)

    def __getitem__(self, name: str) -> Rule:
        if name not in self._rules:
            raise _UnknownRule(f"There is no rule {name!r}. Choose one of: {', '.join(self)}.")
        return self._rules[name]

    def __getattr__(self, name: str) -> Rule:
        raise AttributeError(f"There is no rule {name!r}. See list(rules).")

    def __iter__(self) -> Iterator[str]:
        return iter(self._rules)

    def __len__(self) -> int:
        return len(self._rules)

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.values()))


class _UnknownRule(KeyError, ValueError):
    __str__ = ValueError.__str__


rules = Rules()
