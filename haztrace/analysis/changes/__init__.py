"""How far a change reaches, and what it undermines."""
