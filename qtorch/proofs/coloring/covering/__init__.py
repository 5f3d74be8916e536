"""A coloring covers the vertices with independent sets, so weights on them can bound the colors."""
