"""The reductions of `hybrid_mcp`, and its searches, one to a file. They run on the CPU."""
