"""`AlgebraicGraph`: a PyZX graph with labels and triangles, which PyZX's passes cannot corrupt."""
