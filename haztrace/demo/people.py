"""The example's people, who are named by their roles."""

from haztrace.log import HazardLog
from haztrace.log.users import user_of

ENGINEER = "Safety engineer"
MANAGER = "Development manager"
AUTHORITY = "Safety authority"
ASSESSOR = "Independent assessor"
RAILWAY = "Fenmoor Railway"
SUPPLIER = "Signalling supplier"


def name_people(log: HazardLog) -> None:
    """Whoever loads the example administers it, and anyone may edit it."""
    log.set_roles(user_of(log), "administrator")
    log.set_roles("anyone", "engineer")
    for name, role in ((ENGINEER, "engineer"), (MANAGER, "development manager"), (AUTHORITY, "safety authority")):
        log.set_roles(name, role, *log.roles_of(name), organisation=SUPPLIER)
    log.set_roles(ASSESSOR, "assessor", organisation="Assessment body (fictional)")
