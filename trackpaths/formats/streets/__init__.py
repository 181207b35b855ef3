"""Lines on a map become a network."""
