"""Questions on the record in service."""
