"""Commands that run the hazard log."""
