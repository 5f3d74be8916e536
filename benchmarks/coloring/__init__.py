"""`hybrid_gcp` against its peers."""
