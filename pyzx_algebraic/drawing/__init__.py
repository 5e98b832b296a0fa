"""Pictures in the paper's notation: a graph becomes a scene, which is laid out and then rendered."""
