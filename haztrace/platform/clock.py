"""The one source of the present time."""

from datetime import datetime


def now() -> datetime:
    """Local time with its offset, so that the journal knows which day 'today' was for the author."""
    return datetime.now().astimezone()
