"""The reports on requirements and test evidence."""
