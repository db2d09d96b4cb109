"""Finding the links that may be missing."""
