"""The one object that the command line, the dashboards and users' scripts call."""

from haztrace.log.baselines import Baselines
from haztrace.log.browsing import Browsing
from haztrace.log.changes import Changes
from haztrace.log.evidence import Exchange
from haztrace.log.exporting import Exporting
from haztrace.log.fault_trees import FaultTrees
from haztrace.log.hazards.sheets import Hazards
from haztrace.log.importing import Importing
from haztrace.log.items import Items
from haztrace.log.maintenance import Keeping
from haztrace.log.monitoring import Service
from haztrace.log.reporting import Reporting


class HazardLog(
    Baselines,
    Browsing,
    Changes,
    Exchange,
    Exporting,
    FaultTrees,
    Hazards,
    Importing,
    Items,
    Keeping,
    Reporting,
    Service,
):
    """A hazard log on either store. Every call sees the log as it stands at that moment."""
