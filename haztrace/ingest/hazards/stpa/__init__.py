"""STPA: losses, hazards, constraints, unsafe control actions and scenarios, linked by the ids in their texts."""
