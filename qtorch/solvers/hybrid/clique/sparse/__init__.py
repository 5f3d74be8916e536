"""What `hybrid_mcp` does for an independent set of a sparse graph."""
