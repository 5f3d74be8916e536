"""Colorings of a graph that is given as groups, which never list its edges."""
