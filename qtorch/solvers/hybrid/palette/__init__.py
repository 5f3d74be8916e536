"""What `hybrid_gcp` does for a cost or a capacity. See docs/palette_search.md."""
