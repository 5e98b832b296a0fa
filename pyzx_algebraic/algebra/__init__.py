"""Control, sums, matchgates and factorisations."""
