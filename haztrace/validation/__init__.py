"""Reference cases that show whether this installation gives the right answers. Only `validate` loads them."""
