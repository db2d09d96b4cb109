"""The pages on changes and configuration."""
