"""Pure computation on items and links already in memory."""
