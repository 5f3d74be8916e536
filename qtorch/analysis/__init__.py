"""Tables, statistics and plots over finished runs."""
