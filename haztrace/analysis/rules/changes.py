"""Rules on changes and configuration."""
