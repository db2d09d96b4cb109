"""Loading the safety argument."""
