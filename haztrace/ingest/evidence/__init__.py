"""Reading test reports, requirements from other tools, and evidence entered by hand."""
