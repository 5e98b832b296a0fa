import itertools

import numpy as np

from pyzx_algebraic.building import gadgets
from pyzx_algebraic.building.sketch import Sketch

from ..support import assert_close, assert_laid_out, pauli_sum, stock_matrix


def test_a_rotation_weighs_the_negative_eigenspace():
    for word in map("".join, itertools.product("IXYZ", repeat=3)):
        s = Sketch(range(3), range(3))
        gadgets.rotation(s, {wire: letter for wire, letter in enumerate(word) if letter != "I"}, 0.3 + 2j)
        g, p = s.close(range(3)).without_identities().graph(), pauli_sum({word: 1})
        assert_close(stock_matrix(g), (np.eye(8) + p) / 2 + (0.3 + 2j) * (np.eye(8) - p) / 2)
        assert_laid_out(g)
