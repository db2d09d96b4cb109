"""The pages on the record in service."""
