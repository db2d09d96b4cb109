"""Results as documents, and as files for other tools."""
