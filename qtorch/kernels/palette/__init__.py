"""The compiled search for the cheapest use of a fixed palette."""
