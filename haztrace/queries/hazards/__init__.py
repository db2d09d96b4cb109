"""Questions on running the hazard log."""
