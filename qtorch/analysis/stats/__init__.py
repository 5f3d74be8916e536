"""Intervals and tests over plain numbers, which know nothing of runs."""
