"""Commands on fault trees."""
