"""A small log that is ready to be approved, and the people who can."""

from haztrace.log.users import acting_as
from tests.support import CHAIN

ACCEPTABLE = {"severity": "I", "frequency": "C", "residual_severity": "I", "residual_frequency": "E"}


def staff(log):
    log.set_roles("Dana Manager", "development manager")
    log.set_roles("Sam Authority", "safety authority")
    log.set_roles("Eve", "engineer")
    log.set_roles("Vic", "viewer")


def by(log, name):
    return acting_as(log, name)


def prepare(log, files, sketch=CHAIN, runs=("T1 pass 2025-06-01",), hazards=("H1",)):
    log.import_files(*files.graph(sketch, *runs))
    for mitigation in log.list("Mitigation"):
        log.set(mitigation.id, {"precedence": "design"})
    for hazard in hazards:
        log.set(
            hazard,
            ACCEPTABLE
            | {
                "acceptance_principle": "CoP",
                "acceptance_reference": "Rule book",
                "residual_justification": "Proven in use",
            },
        )
        log.review(hazard)
    staff(log)


def close(log, hazard="H1"):
    by(log, "Dana Manager").approve(hazard)
    by(log, "Sam Authority").approve(hazard)
    log.close(hazard)


def status(log, hazard="H1"):
    return log.show(hazard).item.status


def review_causes(log, hazard="H1"):
    return " ".join(log.show(hazard).item.needs_review)


def blockers(log, system=None):
    return {(blocker.rule, blocker.item) for blocker in log.readiness(system).blockers}
