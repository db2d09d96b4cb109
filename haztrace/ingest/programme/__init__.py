"""The tables of the safety programme."""
