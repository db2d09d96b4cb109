"""Requirements and evidence from and for other tools."""

from haztrace.log.base import LogBase


class Exchange(LogBase):
    pass
