"""Which spiders are X spiders in all but colour, and so become parities.

A Z spider with the label 1 or -1 and only Hadamard edges says that its neighbours have an even or an odd
parity. Of two such neighbours only one can become a parity: the other must stay, as its variable.
"""

from collections import defaultdict, deque

from .network import PARITY, PRODUCT, Factor, Network


def add_hadamards(net: Network, hadamards: list[tuple[int, int]]) -> None:
    """Joins these pairs of literals, none of them negated or equated with another, by [[1, 1], [1, -1]]."""
    one, minus_one = net.arithmetic.one, net.arithmetic.minus_one
    around = defaultdict(list)
    for a, b in hadamards:
        a, b = a >> 1, b >> 1
        if a == b:
            net.weigh(2 * a, one, minus_one)
        else:
            around[a].append(b)
            around[b].append(a)
    red = _red_variables(net, around)
    for variable, others in around.items():
        if variable in red:
            _sum_to_parity(net, variable, others)
            continue
        for other in others:
            if variable < other and other not in red:
                net.add(Factor(PRODUCT, [2 * variable, 2 * other], minus_one, one))


def _sum_to_parity(net: Network, variable: int, neighbours: list[int]) -> None:
    literals = [2 * other for other in neighbours]
    if net.weights_of(2 * variable)[1] != net.arithmetic.one:
        literals[0] ^= 1
    net.discard(variable)
    net.exponent += 1
    if len(literals) == 2:
        net.equate(*literals)
    else:
        net.add(Factor(PARITY, literals))


def _red_variables(net: Network, around: dict[int, list[int]]) -> set[int]:
    """Colours spread from the variables that must be green: first from those at W nodes and H-boxes."""
    signs = (net.arithmetic.one, net.arithmetic.minus_one)
    either = {
        v for v in around if not net.uses[v] and v not in net.masks and net.weights_of(2 * v)[1] in signs
    }
    red: set[int] = set()
    green: set[int] = set()

    def spread(seeds: list[int]) -> None:
        queue = deque(v for v in seeds if v not in green and v not in red)
        green.update(queue)
        while queue:
            for v in around[queue.popleft()]:
                if v in green or v in red:
                    continue
                if v in either:
                    red.add(v)
                    reached = [u for u in around[v] if u not in green]
                else:
                    reached = [v]
                green.update(reached)
                queue.extend(reached)

    spread([v for v in around if net.uses[v]])
    spread([v for v in around if v not in either])
    for v in either - red - green:  # closed parts, in which any vertex may be the first
        spread([v])
    return red
