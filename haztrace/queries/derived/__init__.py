"""The derived properties: verdicts, statuses and risk classes, kept in the graph as a cache."""
