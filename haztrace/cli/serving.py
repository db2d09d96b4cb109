"""Commands for the dashboards."""
