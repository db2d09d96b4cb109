"""The commands for running the hazard log."""
