"""Questions about the safety programme."""
