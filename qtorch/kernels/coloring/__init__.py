"""The compiled searches and reductions for coloring. They exist for the CPU only."""
