"""The portfolio that both hybrids share, and its searches for each problem."""
