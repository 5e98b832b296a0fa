"""Quantum circuits: reading them into diagrams, and finding one for a unitary."""
