"""The compiled searches, reductions and bounds for cliques. They exist for the CPU only."""
