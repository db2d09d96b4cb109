"""The commands for the record in service."""
