"""Benchmarks of the costs over a palette."""
