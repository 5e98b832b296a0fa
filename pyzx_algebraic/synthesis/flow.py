"""Diagrams in which a token takes one path through a directed graph: the grid and the decision diagram.

Each path is one nonzero entry. Its value is the product of the labels on the way, and its position
is what the masks on the way flip. A node is an X spider that collects its ways in, then a W node.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..building.sketch import Sketch
from ..core import labels
from ..core.labels import Label
from ..core.progress import progress
from .legs import Legs
from .target import Limit, Target

Branch = tuple[Label, int, int | None]  # its label, its mask, and the node that it leads to
_MOST_COPIES = 64  # inlining a node with more ways through than this never pays, if it copies a mask


@dataclass
class Flow:
    nodes: dict[int, list[Branch]]  # the root first, and each node before those it leads to
    scalar: Label = 1

    def inline(self) -> "Flow":
        """Merges nodes into their parents wherever that makes the diagram smaller."""
        nodes = self.nodes
        ways_in = defaultdict(list)
        for name, branches in nodes.items():
            for position, branch in enumerate(branches):
                ways_in[branch[2]].append((name, position))
        extra_ways: Counter[int | None] = Counter()
        for name in reversed(list(nodes)[1:]):
            ways, branches = ways_in[name], nodes[name]
            if len(ways) * len(branches) > _MOST_COPIES and (
                len(ways) > 1 or nodes[ways[0][0]][ways[0][1]][1]
            ):
                continue
            incoming = [nodes[parent][position] for parent, position in ways]
            if not all(labels.product_fits(a[0], b[0]) for a in incoming for b in branches):
                continue
            merged = [[(_times(a, b), m ^ n, child) for b, n, child in branches] for a, m, _ in incoming]
            before = (
                sum(map(_cost, incoming)) + sum(map(_cost, branches)) + _overhead(len(ways), len(branches))
            )
            after = sum(_cost(branch) for new in merged for branch in new)
            after += 3 * (len(branches) > 1) * sum(len(nodes[parent]) == 1 for parent, _ in ways)
            after += sum(
                2
                for b in branches
                if len(ways) > 1 and b[2] is not None and len(ways_in[b[2]]) + extra_ways[b[2]] == 1
            )
            if after <= before:
                for (parent, position), new in zip(ways, merged, strict=True):
                    nodes[parent][position] = new[0]
                    nodes[parent] += new[1:]
                extra_ways.update({branch[2]: len(ways) - 1 for branch in branches})
                del nodes[name]
        return self

    def size(self) -> int:
        """Without the legs."""
        ways_in = Counter(branch[2] for branches in self.nodes.values() for branch in branches)
        return sum(
            _overhead(ways_in[name], len(branches)) + sum(map(_cost, branches))
            for name, branches in self.nodes.items()
        )

    def sketches(self, target: Target, limit: Limit) -> Iterator[Sketch]:
        yield (fused := self._draw(target, spread=False))
        if limit.width is not None and fused.width() > limit.width and fused.size < limit.size:
            yield self._draw(target, spread=True)

    def _draw(self, target: Target, spread: bool) -> Sketch:
        s = target.sketch()
        legs, root, base = Legs(s, target, spread), next(iter(self.nodes)), 0
        s.scalars.append(self.scalar)
        if len(self.nodes[root]) == 1 and self.nodes[root][0][2] is None:  # a single entry needs no token
            [(label, base, _)] = self.nodes[root]
            s.scalars.append(label)
            return legs.close(base)
        # Branches stand in a row below the wires, over their W node. A lone W into outputs just faces them.
        is_fan = (
            not (spread or target.inputs) and len(self.nodes) == 1 and len(target.outputs) == target.below
        )
        feeds: dict[int, list[int]] = defaultdict(list)
        for name in progress(self._by_depth(), "Synthesising", len(self.nodes)):
            branches, ways_in = self.nodes[name], feeds.pop(name, [])
            half = (len(branches) - 1) / 2
            line, row = s.below + 2.5 + min(half // 3, 3), s.row + half
            if len(ways_in) == 1:
                [v] = ways_in
            else:
                v = s.x(half, 1, 1) if is_fan else s.x(line + 1, row, int(name == root))
                for feed in ways_in:
                    s.join(feed, v)
            if len(branches) > 1:
                v = s.w(v, half, 1.8) if is_fan else s.w(v, line, row, -1j)
            reached = set()
            for k, (label, mask, child) in enumerate(branches):
                tap = v
                if mask or child is None or child in reached or label != 1:
                    tap = s.join(v, s.z(k, 3, label) if is_fan else s.z(s.below + 1, s.row, label))
                    if mask:
                        legs.tie(tap, mask, s.row)
                if child is not None:
                    feeds[child].append(tap)
                    reached.add(child)
                s.row = 4 if is_fan else s.row + 1
        return legs.close(base)

    def _by_depth(self) -> list[int]:
        depths = dict.fromkeys(self.nodes, 0)
        for name, branches in self.nodes.items():
            for _, _, child in branches:
                if child is not None and depths[child] <= depths[name]:
                    depths[child] = depths[name] + 1
        return sorted(depths, key=depths.__getitem__)


def _times(a: Any, b: Any) -> Label:
    return b if a == 1 else a if b == 1 else labels.multiply(a, b)


def _cost(branch: Branch) -> int:
    label, mask, child = branch
    if child is None:
        return 1 if label == 1 and mask.bit_count() == 1 else 2 + mask.bit_count()
    return 1 if label == 1 and not mask else 3 + mask.bit_count()


def _overhead(ways_in: int, ways_out: int) -> int:
    """The collector and the W node. Without either, the way in and the way out share an edge."""
    return 2 * (ways_in > 1) + 3 * (ways_out > 1) + (ways_out > 1) - 1
