"""The methods of the safety programme."""
