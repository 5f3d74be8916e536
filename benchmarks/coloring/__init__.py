"""`hybrid_gcp` against its peers, on the catalog, and with parts turned off."""
