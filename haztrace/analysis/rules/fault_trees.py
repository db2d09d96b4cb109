"""What an assessor checks in a fault tree."""
