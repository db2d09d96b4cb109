"""The commands for fault trees."""
