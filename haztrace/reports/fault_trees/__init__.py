"""The reports on fault trees."""
