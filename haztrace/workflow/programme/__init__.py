"""The steps of the safety programme."""
