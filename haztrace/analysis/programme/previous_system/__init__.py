"""The comparison with the previous system."""
