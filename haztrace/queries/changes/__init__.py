"""Questions on changes and the configuration register."""
