"""Running the hazard log: people, the life cycle and readiness."""

from haztrace.log.hazards_people import People


class Hazards(People):
    pass
