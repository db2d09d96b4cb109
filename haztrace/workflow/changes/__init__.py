"""Steps in the life of a change."""
