"""Commands on the record in service."""
