"""The page for linking items."""
