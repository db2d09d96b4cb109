"""The logic of requirements and test evidence."""
