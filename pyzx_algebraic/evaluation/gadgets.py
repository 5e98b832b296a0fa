"""The paper's gadgets of triangles, read as the logic that they stand for."""

from .network import ONE_HOT, PRODUCT, Factor, Network


def find_and_gates(net: Network) -> None:
    """For a network as it was read, while triangles still have their leaves.

    The paper's AND is triangles into a spider, then an inverse triangle. Read literally, a label a behind
    it is computed as 1 + (a - 1), which loses a small a to rounding.
    """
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


def sum_hubs(net: Network) -> None:
    """A spider with only triangles into it is a product: its label counts where all their sources hold."""
    for variable in [v for v, names in net.uses.items() if len(names) > 1 and v not in net.masks]:
        if net.scalar and (hub := _as_hub(net, variable)) is not None:
            triangles = [net.remove(name) for name in list(net.uses[variable])]
            for triangle in triangles:
                net.scale(triangle.hit)
            off, on = net.weights_of(hub)
            net.discard(variable)
            sources = [x ^ 1 for triangle in triangles for x in triangle.literals if x != hub]
            net.add(Factor(PRODUCT, sources, net.arithmetic.add(off, on), off))


def _as_hub(net: Network, variable: int) -> int | None:
    """Its literal, if each of its factors only forbids that literal together with one other."""
    found = set()
    for name in net.uses[variable]:
        factor = net.factors[name]
        if factor.kind is not ONE_HOT or len(factor.literals) != 2 or factor.hit != factor.miss:
            return None
        found.add(factor.literals[factor.literals[1] >> 1 == variable])
    return found.pop() if len(found) == 1 else None
