"""Steps that follow from the record in service."""
