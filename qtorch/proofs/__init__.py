"""Exact methods, as members of a portfolio. Each tightens a bound, a slice of work at a time."""
