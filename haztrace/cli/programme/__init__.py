"""The commands of the safety programme."""
