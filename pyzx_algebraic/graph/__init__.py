"""`AlgebraicGraph`: a PyZX graph with labels and triangles, which PyZX's passes cannot corrupt."""

from . import guards, h_box_guards, shortlists  # importing these installs them

__all__ = ["guards", "h_box_guards", "shortlists"]
