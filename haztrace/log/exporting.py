"""Writing the log's content to other tools' files."""

from haztrace.log.base import LogBase


class Exporting(LogBase):
    pass
