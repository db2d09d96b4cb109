"""Changes, their impact, and the configuration register."""

from haztrace.log.base import LogBase


class Changes(LogBase):
    pass
