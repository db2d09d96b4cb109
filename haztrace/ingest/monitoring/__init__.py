"""Reading occurrences and exposure."""
