"""Running the hazard log: people, the life cycle and readiness."""

from haztrace.log.base import LogBase


class Hazards(LogBase):
    pass
