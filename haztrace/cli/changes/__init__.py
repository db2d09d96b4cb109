"""The commands for changes and configuration."""
