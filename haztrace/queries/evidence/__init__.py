"""The questions about requirements and test evidence."""
