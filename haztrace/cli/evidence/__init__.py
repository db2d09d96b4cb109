"""The commands for requirements and test evidence."""
