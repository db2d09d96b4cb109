"""Rules on the record in service."""
