"""Labels, scalars, exact numbers and matrix input: what every other layer shares."""
