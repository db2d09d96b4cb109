"""Reading a railway's own risk matrix."""
