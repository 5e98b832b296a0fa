"""AND gates as logic rather than as a difference of two terms.

The paper's AND is triangles into a spider, then an inverse triangle. Read literally, a label a behind
it is computed as 1 + (a - 1), which loses a small a to rounding.
"""

from .network import ONE_HOT, PRODUCT, Factor, Network


def recognise(net: Network) -> None:
    """For a network as it was read, while triangles still have their leaves."""
    one, minus_one = net.arithmetic.one, net.arithmetic.minus_one
    for leaf in [v for v, weights in net.weights.items() if weights[1] == minus_one]:
        if leaf not in net.uses or not net.is_private(2 * leaf):
            continue
        [name] = net.uses[leaf]
        if not (last := _triangle(net, name, minus_one)):
            continue
        hub, result, _ = last
        if hub >> 1 in net.masks or net.weights_of(hub) != (one, one) or hub >> 1 == result >> 1:
            continue
        feeds = {n: _triangle(net, n, one) for n in net.uses[hub >> 1] if n != name}
        triangles = [triangle for triangle in feeds.values() if triangle and triangle[1] == hub]
        inputs = [source for source, _, _ in triangles]
        if len(triangles) < len(feeds) or any(x >> 1 == hub >> 1 for x in inputs):
            continue
        net.remove(name)
        net.discard(last[2] >> 1)
        if net.uses[result >> 1] or result >> 1 in net.masks:
            net.equate(hub, result)  # the triangles say that the result implies each input
            net.add(Factor(PRODUCT, [*inputs, result ^ 1], net.arithmetic.zero, one))
            continue
        off, on = net.weights_of(result)
        for feed in feeds:
            net.remove(feed)
        for literal in (hub, result, *(leaf for _, _, leaf in triangles)):
            net.discard(literal >> 1)
        net.add(Factor(PRODUCT, inputs, on, off))


def _triangle(net: Network, name: int, weight: object) -> tuple[int, int, int] | None:
    """The source, target and leaf of a factor that is a triangle of this weight."""
    factor = net.factors[name]
    if factor.kind is ONE_HOT and factor.has_input and len(factor.literals) == 3:
        source, a, b = map(net.resolve, factor.literals)
        if len({source >> 1, a >> 1, b >> 1}) == 3:
            for target, leaf in ((a, b), (b, a)):
                if net.is_private(leaf) and net.weights_of(leaf) == (net.arithmetic.one, weight):
                    return source ^ 1, target, leaf
    return None
