"""Matrices to diagrams. `choice.METHODS` lists the methods, one to a file."""
