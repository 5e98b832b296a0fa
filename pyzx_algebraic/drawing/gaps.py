"""How wires cross the gap between two columns, so that the eye can follow each. Lengths are in inches."""

import itertools

import numpy as np

PITCH = 0.08  # the least distance between wires at the sides of a gap
_NEAR = 0.03  # wires this close look like one ...
_LONGEST_MEETING = 0.4  # ... and may be so for this long, where they cross
_WIDENINGS = (1, 1.25, 1.5, 2, 3)


def crossing_of(pairs: list[tuple[float, float]], width: float) -> tuple[float, list[list[complex]]]:
    """The width of a gap, at least the one given, and a path for each pair of heights at its two sides."""
    starts, ends = np.array(pairs).reshape(-1, 2).T
    for wider in np.multiply(width, _WIDENINGS).tolist():
        if _longest_meeting(starts, ends, wider) <= _LONGEST_MEETING:
            return wider, [[1j * start, wider + 1j * end] for start, end in pairs]
    return _on_tracks(starts, ends)


def _longest_meeting(starts: np.ndarray, ends: np.ndarray, width: float) -> float:
    """The longest stretch over which one straight wire is near another."""
    lengths = np.hypot(ends - starts, width)
    near = _NEAR * lengths / width  # measured vertically
    first, last = starts[:, None] - starts, ends[:, None] - ends
    low, change = np.minimum(first, last), np.maximum(abs(last - first), _NEAR**2)
    shares = ((near - low) / change).clip(0, 1) - ((-near - low) / change).clip(0, 1)
    np.fill_diagonal(shares, 0)
    return float((shares * lengths).max(initial=0))


def _on_tracks(starts: np.ndarray, ends: np.ndarray) -> tuple[float, list[list[complex]]]:
    """Each wire rises or falls on an upright track of its own, so all crossings are at right angles."""
    moving = np.flatnonzero(abs(ends - starts) > _NEAR / 3).tolist()
    # Of two wires that go the same way, the one in front turns first, and they need not cross.
    moving.sort(key=lambda k: (0, -starts[k]) if ends[k] > starts[k] else (1, starts[k]))
    track: dict[int, int] = {}
    tops, bottoms = np.minimum(starts, ends), np.maximum(starts, ends)
    for k in moving:
        in_the_way = np.flatnonzero((tops < bottoms[k] + PITCH) & (tops[k] - PITCH < bottoms)).tolist()
        track[k] = 1 + max((track.get(other, 1) for other in in_the_way), default=1)
    width = PITCH * (max(track.values(), default=0) + 3)
    paths = []
    for k, (start, end) in enumerate(zip(starts.tolist(), ends.tolist(), strict=True)):
        points = [(0.0, start), (width, end)]
        if k in track:
            # It steps aside from a wire that has not yet left the height at which it is to end.
            rival = int(np.argmin(abs(starts - end)))
            is_clash = abs(starts[rival] - end) < _NEAR and track.get(rival, 0) > track[k]
            level = starts[rival] + np.copysign(_NEAR, end - starts[rival]) if is_clash else end
            points[1:1] = [(PITCH * track[k], start), (PITCH * track[k], level), (width - PITCH, level)]
        paths.append(list(itertools.starmap(complex, points)))
    return width, paths
