"""Monitoring in service."""

from haztrace.log.base import LogBase


class Service(LogBase):
    pass
