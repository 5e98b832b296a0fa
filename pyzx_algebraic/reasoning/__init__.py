"""Deciding and proving that diagrams are equal, and shrinking them by their values."""
