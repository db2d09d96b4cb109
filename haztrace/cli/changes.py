"""Commands on changes and the configuration register."""
