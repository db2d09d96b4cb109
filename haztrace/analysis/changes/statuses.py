"""The statuses of a change. Each but the first is also the name of the step that leads to it."""

PROPOSED = "proposed"
ASSESSED = "assessed"
APPROVED = "approved"
IMPLEMENTED = "implemented"
VERIFIED = "verified"
REJECTED = "rejected"

TO_BE_MADE = (PROPOSED, ASSESSED, APPROVED)
OPEN = (*TO_BE_MADE, IMPLEMENTED)
NEXT_COMMAND = {PROPOSED: "assess", ASSESSED: "approve", APPROVED: "implement", IMPLEMENTED: "verify"}
