"""Fault trees."""

from haztrace.log.base import LogBase


class FaultTrees(LogBase):
    pass
