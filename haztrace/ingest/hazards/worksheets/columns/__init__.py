"""What each column of a worksheet holds: first its term (what it is about), then its role (what is done with it)."""
