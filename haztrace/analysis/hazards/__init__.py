"""Where hazards stand, worked out from the steps recorded about them."""
