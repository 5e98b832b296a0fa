"""What is really in a figure, measured on its artists with no help from the layout. Lengths are in inches."""

import itertools
from collections import Counter

import numpy as np
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from scipy.spatial import KDTree

STEP = 0.01  # between the points of a sampled curve
CLEARANCE = 0.03  # between a wire and a shape or a label
NEAR, LONGEST_MEETING = 0.02, 0.5  # wires so near may stay together for so long


def xy(points):
    return np.column_stack([points.real, points.imag])


def sampled(path):
    """Evenly spaced complex points along a Matplotlib path."""
    curves = [curve(np.linspace(0, 1, 4 * curve.degree**2 + 1)) for curve, _ in path.iter_bezier()]
    points = np.concatenate(curves) @ [1, 1j]
    travelled = np.concatenate([[0], np.cumsum(abs(np.diff(points)))])
    return np.interp(np.linspace(0, travelled[-1], int(travelled[-1] / STEP) + 2), travelled, points)


def wires(figure):
    return [sampled(patch.get_path()) for patch in figure.axes[0].patches if isinstance(patch, PathPatch)]


def shapes(figure):
    """The patch and the outline of each node."""
    return [
        (patch, sampled(patch.get_patch_transform().transform_path(patch.get_path())))
        for patch in figure.axes[0].patches
        if not isinstance(patch, PathPatch) and patch.get_zorder()
    ]


def labels(figure):
    """The string of each text, and the outline of its ink."""
    axes, found = figure.axes[0], []
    for text in axes.texts:
        box = text.get_window_extent().transformed(axes.transData.inverted())
        half = complex(abs(box.width), abs(box.height) - 0.03) / 2  # Matplotlib adds room for descenders
        corners = complex(*text.get_position()) + np.array(
            [half, half.conjugate(), -half, -half.conjugate(), half]
        )
        found.append((text.get_text(), sampled(Path(xy(corners)))))
    return found


def holds(outline, points):
    return Path(xy(outline)).contains_points(xy(np.atleast_1d(points)))


def faults(figure):
    """Wires that meet a shape or a label which is not theirs, wires that run together, and overlaps."""
    curves, outlines = wires(figure), [outline for _, outline in shapes(figure)]
    centres = np.array([outline.mean() for outline in outlines])
    for _, outline in labels(figure):
        nearest = outlines[abs(centres - outline.mean()).argmin()] if outlines else outline[:0]
        if not (len(nearest) and holds(nearest, outline.mean())[0]):
            outlines.append(outline)
    found = [f"shapes {pair} touch" for pair in _meetings(outlines, CLEARANCE / 3)]
    if not curves:
        return found

    points = np.concatenate(curves)
    owners = np.repeat(np.arange(len(curves)), [len(curve) for curve in curves])
    tree, is_hidden = KDTree(xy(points)), np.zeros(len(points), bool)
    for k, outline in enumerate(outlines):
        near = np.unique(np.concatenate(tree.query_ball_point(xy(outline), CLEARANCE))).astype(int)
        for wire in set(owners[near].tolist()):
            inside = holds(outline, curves[wire])
            is_hidden[owners == wire] |= inside
            if not (inside[0] or inside[-1]) or np.count_nonzero(np.diff(inside)) != 1:
                found.append(f"wire {wire} meets shape {k} at {outline.mean():.2f}")
    for (a, b), length in _meetings(curves, NEAR, is_hidden).items():
        if length > LONGEST_MEETING:
            found.append(f"wires {a} and {b} run together for {length:.2f}")
    return found


def _meetings(curves, distance, is_hidden=None):
    """For each pair of curves that come near, the longest stretch of the first over which they stay so."""
    if not curves:
        return {}
    owners = np.repeat(np.arange(len(curves)), [len(curve) for curve in curves])
    i, j = KDTree(xy(np.concatenate(curves))).query_pairs(distance, output_type="ndarray").T
    kept = (owners[i] != owners[j]) & (True if is_hidden is None else ~is_hidden[i])
    longest, run, last = Counter(), 0, None
    for other, point in np.unique(np.column_stack([owners[j[kept]], i[kept]]), axis=0).tolist():
        run, last = run + STEP if last == (other, point - 1) else STEP, (other, point)
        longest[owners[point].item(), other] = max(run, longest[owners[point], other])
    return longest


def crossings(curves):
    """Between sampled curves, away from any end that they share."""
    count = 0
    for first, second in _meetings(curves, 2 * STEP):
        p, q = curves[first], curves[second] + (1 + 2j) * STEP / 1000  # so that no two points coincide
        i, j = KDTree(xy(p[:-1])).sparse_distance_matrix(KDTree(xy(q[:-1])), 3 * STEP).nonzero()
        u, v, apart = np.diff(p)[i], np.diff(q)[j], q[j] - p[i]
        with np.errstate(all="ignore"):
            along = np.array([(apart.conj() * w).imag / (u.conj() * v).imag for w in (v, u)])
        points = p[i][((along >= 0) & (along < 1)).all(axis=0)]
        shared = [a for a, b in itertools.product(p[[0, -1]], q[[0, -1]]) if abs(a - b) < STEP]
        count += sum(all(abs(point - end) > 0.07 for end in shared) for point in points)
    return count
