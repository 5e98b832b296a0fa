"""Linear algebra over GF(2), with an `int` for each vector."""

from collections.abc import Iterable


class Span:
    """All xors of the vectors added so far.

    A vector may come with a tag, and the tag of an xor is the xor of the tags. With the tag 1 << k for
    the k-th vector, a tag tells which vectors make a sum.
    """

    def __init__(self, vectors: Iterable[int] = ()) -> None:
        self._rows: dict[int, tuple[int, int]] = {}  # a vector and its tag, by the vector's top bit
        for vector in vectors:
            self.add(vector)

    def __len__(self) -> int:
        """The dimension."""
        return len(self._rows)

    def add(self, vector: int, tag: int = 0) -> int | None:
        """None if the vector is new. Else the tag of a zero sum of it and earlier vectors."""
        while row := self._rows.get(vector.bit_length()):
            vector, tag = vector ^ row[0], tag ^ row[1]
        if not vector:
            return tag
        self._rows[vector.bit_length()] = vector, tag
        return None
