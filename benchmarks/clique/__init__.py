"""hybrid_mcp against other clique programs."""
