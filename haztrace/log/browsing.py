"""What the dashboards ask beyond the public methods: pages of items and bounded graphs."""

from haztrace.log.base import LogBase


class Browsing(LogBase):
    pass
