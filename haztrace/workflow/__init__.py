"""What may be changed, and how: requests become operations here."""
