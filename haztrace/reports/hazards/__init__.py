"""The reports on running the hazard log."""
