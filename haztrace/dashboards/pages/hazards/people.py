"""People, their roles and tokens, and their passwords where the site uses local accounts."""

from collections.abc import Sequence

from haztrace.analysis.hazards.people import ROLES, identity
from haztrace.dashboards.access.identities import Identities
from haztrace.dashboards.access.sessions import Sessions
from haztrace.dashboards.pages.hazards import tokens
from haztrace.dashboards.parts.forms import Form, Input, Values, action, buttons, reason
from haztrace.dashboards.parts.markup import facts, faint, heading, section
from haztrace.dashboards.parts.picking import person
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import sentence, worded
from haztrace.dashboards.visit import Visit
from haztrace.errors import InputError
from haztrace.queries.hazards.people import Person
from haztrace.workflow.permissions import ADMINISTRATOR

_DUTIES = {
    "viewer": "Reads everything and changes nothing.",
    "engineer": "Enters, imports, edits, links and assigns.",
    "development manager": "An engineer who also gives one of the two approvals that close a hazard.",
    "safety authority": "An engineer who also gives the other approval, and may waive a finding.",
    "administrator": "An engineer who also gives people their roles.",
    "assessor": "Signs opinions of baselines, and raises and closes findings. Holds no role that may edit the log.",
}


def draw(visit: Visit) -> None:
    heading("People", "Roles are kept in the log, so the history shows who could do what, and when.")
    sessions, people = visit.site.sessions, visit.ask(visit.log.people)
    provider_sessions = visit.site.provider_sessions
    with buttons():
        if visit.holds(ADMINISTRATOR):
            action("Give roles", lambda: _roles(visit, people), icon="person_add", primary=True)
            if sessions and people:
                action("Set a password", lambda: _password_of_another(visit, sessions), icon="key")
            if provider_sessions:
                action("Release a name", lambda: _release(visit, provider_sessions.identities), icon="link_off")
        if sessions:
            action("Change my password", lambda: _own_password(visit, sessions), icon="key")

    def cells(one: Person) -> Sequence[object]:
        account = [] if sessions is None else ["Set" if sessions.accounts.find(one.name) else faint("None yet")]
        return one.name, sentence(", ".join(one.roles)), one.organisation, *account

    headings = ["Name", "Roles", "Organisation", *(["Password"] if sessions else [])]
    table(headings, people, cells, empty="Nobody has a role yet, so anyone may do everything except approve.")
    tokens.draw(visit)
    section("What the roles may do")
    facts(*((sentence(role), _DUTIES[role]) for role in ROLES))


def _roles(visit: Visit, people: Sequence[Person]) -> Form:
    def held(values: Values) -> tuple[str, ...]:
        known = {identity(one.name): one.roles for one in people}
        return known.get(identity(values["name"]), ()) if people else (ADMINISTRATOR,)

    def organisation_of(values: Values) -> str:
        known = {identity(one.name): one.organisation for one in people}
        return known.get(identity(values["name"])) or ""

    def submit(values: Values) -> object:
        organisation = values["organisation"] if values["roles"] else None
        return visit.log.set_roles(values["name"], *values["roles"], organisation=organisation, why=values["why"])

    organisations = {one.organisation: one.organisation for one in people if one.organisation}
    roles = Input("roles", "Roles", "choices", held, worded(ROLES))
    return Form(
        "Give roles",
        [
            person(visit, "name", "Name", "" if people else visit.name),
            roles,
            Input("organisation", "Organisation", "open choice", organisation_of, organisations, hint="Or type one"),
            reason(),
        ],
        submit,
        "The roles are recorded.",
        intro="With no role, a person loses access." if people else "Begin with yourself, as administrator.",
    )


def _password_of_another(visit: Visit, sessions: Sessions) -> Form:
    def submit(values: Values) -> None:
        if ADMINISTRATOR not in visit.log.roles_of(visit.name):
            raise InputError("Only an administrator may set another person's password.")
        sessions.accounts.set_password(values["name"], _new_password(values))

    inputs = [person(visit, "name", "Name"), *_PASSWORD_TWICE]
    return Form("Set a password", inputs, submit, "The password is set. Ask its owner to change it.")


def _release(visit: Visit, identities: Identities) -> Form:
    def submit(values: Values) -> None:
        if ADMINISTRATOR not in visit.log.roles_of(visit.name):
            raise InputError("Only an administrator may release a name.")
        identities.release(values["name"])

    names = Input("name", "Name", "choice", options={name: name for name in identities.names()}, required=True)
    intro = "A name belongs to the account that first signed in with it. Once released, it goes to the next one."
    return Form("Release a name", [names], submit, "The name is released.", intro=intro)


def _own_password(visit: Visit, sessions: Sessions) -> Form:
    def submit(values: Values) -> None:
        account = sessions.confirm(visit.name, values["old"])
        sessions.accounts.set_password(account.name, _new_password(values))

    inputs = [Input("old", "Present password", "password", required=True), *_PASSWORD_TWICE]
    return Form("Change my password", inputs, submit, "Your password is changed.", intro="You will then sign in again.")


_PASSWORD_TWICE = (
    Input("new", "New password", "password", required=True, hint="Ten characters or more"),
    Input("again", "New password again", "password", required=True),
)


def _new_password(values: Values) -> str:
    if values["new"] != values["again"]:
        raise InputError("The two new passwords differ. Type them again.")
    return str(values["new"])
