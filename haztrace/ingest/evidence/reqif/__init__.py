"""Reading ReqIF files."""
