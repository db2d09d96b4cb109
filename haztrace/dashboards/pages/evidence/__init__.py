"""The pages on requirements and test evidence."""
