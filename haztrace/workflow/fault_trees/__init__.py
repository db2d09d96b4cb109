"""Writing to fault trees."""
