"""The pages on fault trees."""
