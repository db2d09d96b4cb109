"""The reports on the record in service."""
