"""Reductions and searches for independent sets of large sparse graphs."""
