"""The pages on running the hazard log."""
