"""Proofs for colorings that decide whether some number of colors is enough."""
