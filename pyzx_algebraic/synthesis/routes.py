"""Diagrams in which a token takes one route through a directed graph: the grid and the decision diagram.

The *token* is a single 1 that W nodes pass on, each to exactly one of its outputs. Each route is one
nonzero entry. Its value is the product of the labels on the way, and its position is what the masks on
the way flip. A *node* is an X spider that collects its ways in, then a W node that picks a *branch*.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ..building.sketch import Sketch
from ..core import labels
from ..core.labels import Label
from ..core.progress import progress
from .legs import Legs
from .target import Limit, Target

# Its label, its mask, and the node that it leads to. A plain tuple, since there can be millions.
Branch: TypeAlias = tuple[Label, int, int | None]

_MOST_COPIES = 64  # inlining a node with more ways through than this never pays, if it copies a mask
_COLLECTOR, _W_NODE = 2, 3  # their sizes: an X spider and its edge; two halves and the edge between


class _WayIn(NamedTuple):
    parent: int
    position: int  # among the parent's branches


@dataclass
class Routes:
    nodes: dict[int, list[Branch]]  # the root first, and each node before those it leads to
    scalar: Label = 1

    def inline(self) -> "Routes":
        """Merges nodes into their parents wherever that makes the diagram smaller."""
        ways_in = defaultdict(list)
        for name, branches in self.nodes.items():
            for position, (_, _, child) in enumerate(branches):
                ways_in[child].append(_WayIn(name, position))
        arrivals = Counter({name: len(ways) for name, ways in ways_in.items()})
        for name in reversed(list(self.nodes)[1:]):
            ways, branches = ways_in[name], self.nodes[name]
            merged = self._merged(ways, branches)
            if merged is None or self._growth(ways, branches, merged, arrivals) > 0:
                continue
            for (parent, position), (first, *others) in zip(ways, merged, strict=True):
                self.nodes[parent][position] = first
                self.nodes[parent] += others
            arrivals.update({child: len(ways) - 1 for _, _, child in branches})
            del self.nodes[name]
        return self

    def _merged(self, ways: list[_WayIn], branches: list[Branch]) -> list[list[Branch]] | None:
        """For each way into a node, the branches that would replace it. None if that is no option."""
        incoming = [self.nodes[parent][position] for parent, position in ways]
        copies_masks = len(ways) > 1 or incoming[0][1] != 0
        if copies_masks and len(ways) * len(branches) > _MOST_COPIES:
            return None
        if not all(labels.product_fits(first[0], second[0]) for first in incoming for second in branches):
            return None
        return [
            [
                (_times(label, next_label), mask ^ next_mask, child)
                for next_label, next_mask, child in branches
            ]
            for label, mask, _ in incoming
        ]

    def _growth(
        self, ways: list[_WayIn], branches: list[Branch], merged: list[list[Branch]], arrivals: Counter
    ) -> int:
        """By how much the diagram grows if `merged` replaces a node. `arrivals` counts the ways in."""
        removed = _node_size(len(ways), branches)
        removed += sum(_branch_size(self.nodes[parent][position]) for parent, position in ways)
        added = sum(_branch_size(branch) for new in merged for branch in new)
        if len(branches) > 1:  # a parent with a single branch had no W node
            added += _W_NODE * sum(len(self.nodes[parent]) == 1 for parent, _ in ways)
        if len(ways) > 1:  # a child with a single way in had no collector
            added += _COLLECTOR * sum(child is not None and arrivals[child] == 1 for _, _, child in branches)
        return added - removed

    def size(self) -> int:
        """Without the legs."""
        arrivals = Counter(child for branches in self.nodes.values() for _, _, child in branches)
        return sum(_node_size(arrivals[name], branches) for name, branches in self.nodes.items())

    def sketches(self, target: Target, limit: Limit) -> Iterator[Sketch]:
        yield (fused := self._draw(target, spread=False))
        if limit.width is not None and fused.width() > limit.width and fused.size < limit.size:
            yield self._draw(target, spread=True)

    def _draw(self, target: Target, spread: bool) -> Sketch:
        s = target.sketch()
        legs, root = Legs(s, target, spread), next(iter(self.nodes))
        s.scalars.append(self.scalar)
        label, mask, child = self.nodes[root][0]
        if len(self.nodes[root]) == 1 and child is None:  # a single entry needs no token
            s.scalars.append(label)
            return legs.close(mask)
        is_state = not target.inputs and len(target.outputs) == target.below
        if is_state and len(self.nodes) == 1 and not spread:
            _draw_fan(legs, self.nodes[root])
            return legs.close(0)
        feeds: dict[int, list[int]] = defaultdict(list)  # for each node, the vertices that lead into it
        for name in progress(self._by_depth(), "Synthesising", len(self.nodes)):
            _draw_node(legs, self.nodes[name], feeds.pop(name, []), feeds)
        return legs.close(0)

    def _by_depth(self) -> list[int]:
        depths = dict.fromkeys(self.nodes, 0)
        for name, branches in self.nodes.items():
            for _, _, child in branches:
                if child is not None and depths[child] <= depths[name]:
                    depths[child] = depths[name] + 1
        return sorted(depths, key=depths.__getitem__)


def _draw_fan(legs: Legs, branches: list[Branch]) -> None:
    """A state with a single node: its W node faces the outputs."""
    s, middle = legs.sketch, (len(branches) - 1) / 2
    w = s.w(s.x(middle, 1, 1), middle, 1.8)
    s.row = 4
    for line, (label, mask, _) in enumerate(branches):
        legs.tie(s.join(w, s.z(line, 3, label)), mask, s.row)


def _draw_node(legs: Legs, branches: list[Branch], sources: list[int], feeds: dict[int, list[int]]) -> None:
    """The branches stand in a row below the wires, over their W node. Without `sources` it is the root."""
    s, half = legs.sketch, (len(branches) - 1) / 2
    line, row = s.below + 2.5 + min(half // 3, 3), s.row + half
    if len(sources) == 1:
        [token] = sources
    else:
        token = s.x(line + 1, row, int(not sources))
        for source in sources:
            s.join(source, token)
    if len(branches) > 1:
        token = s.w(token, line, row, -1j)
    reached = set()
    for label, mask, child in branches:
        tap = token
        if mask or child is None or child in reached or label != 1:  # else a bare edge will do
            tap = s.join(token, s.z(s.below + 1, s.row, label))
            if mask:
                legs.tie(tap, mask, s.row)
        if child is not None:
            feeds[child].append(tap)
            reached.add(child)
        s.row += 1


def _times(a: Label, b: Label) -> Label:
    if a == 1:
        return b
    return a if b == 1 else labels.multiply(a, b)


def _branch_size(branch: Branch) -> int:
    """A bare edge, or a Z spider with an edge in, one for each bit of the mask, and one to the child."""
    label, mask, child = branch
    edges_out = mask.bit_count() + (child is not None)
    return 1 if label == 1 and edges_out == 1 else 2 + edges_out


def _node_size(ways_in: int, branches: list[Branch]) -> int:
    """Without a W node, the way in and the single branch share an edge."""
    fork = _W_NODE if len(branches) > 1 else -1
    return _COLLECTOR * (ways_in > 1) + fork + sum(map(_branch_size, branches))
