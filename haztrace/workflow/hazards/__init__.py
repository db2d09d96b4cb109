"""Steps in a hazard's life."""
