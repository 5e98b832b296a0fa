"""Saving and loading diagrams, and reading matrices as people have them."""
