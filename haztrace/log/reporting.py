"""Reports."""

from haztrace.log.base import LogBase


class Reporting(LogBase):
    pass
