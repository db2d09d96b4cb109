"""The methods for running the hazard log."""
