"""Reading the configuration register and lists of changes."""
