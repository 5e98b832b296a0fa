"""Matrices and Pauli sums in text.

Every character is part of an entry, is structure, or is skipped by a rule in printouts.py or headers.py.
Anything else is refused, with its line and column.
"""
