"""The searches of `hybrid_gcp`, one to a file, and its form for lists of colors."""
