"""Rules of running the hazard log."""
