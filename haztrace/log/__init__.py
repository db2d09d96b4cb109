"""The one object that the command line, the dashboards and users' scripts call."""

from haztrace.log.argument import SafetyArgument
from haztrace.log.baselines import Baselines
from haztrace.log.changes import Changes
from haztrace.log.evidence import DocumentEvidence
from haztrace.log.exporting import Exporting
from haztrace.log.fault_trees import FaultTrees
from haztrace.log.hazards.people import People
from haztrace.log.hazards.products import Products
from haztrace.log.hazards.sheets import Sheets
from haztrace.log.hazards.steps import Steps
from haztrace.log.importing import Importing
from haztrace.log.items import Items
from haztrace.log.maintenance import Maintenance
from haztrace.log.monitoring import Monitoring
from haztrace.log.programme.adoption import Adoption
from haztrace.log.programme.assessing import Assessing
from haztrace.log.programme.field_work import FieldWork
from haztrace.log.programme.previous_system import PreviousSystems
from haztrace.log.programme.training import Training
from haztrace.log.questions import Questions
from haztrace.log.reporting import Reporting
from haztrace.log.suggestions import Suggestions


class HazardLog(
    Adoption,
    Assessing,
    Baselines,
    Changes,
    DocumentEvidence,
    Exporting,
    FaultTrees,
    FieldWork,
    Importing,
    Items,
    Maintenance,
    Monitoring,
    People,
    PreviousSystems,
    Products,
    Questions,
    Reporting,
    SafetyArgument,
    Sheets,
    Steps,
    Suggestions,
    Training,
):
    """A hazard log on either store. Every call sees the log as it stands at that moment.

    Items are named by their ids. Methods that write share two keywords. `why` is the reason, which the history
    keeps. `based_on` is `at_entry` of the result that you read before deciding: the write raises ConflictError if
    someone has changed the same thing since then.
    """
