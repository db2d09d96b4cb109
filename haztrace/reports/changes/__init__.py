"""The reports on changes and configuration."""
