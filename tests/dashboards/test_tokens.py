"""Tokens on the People page."""

import pytest

from haztrace.api.tokens import Tokens
from tests.dashboards.support import Screen, name_the_team


@pytest.mark.slow
def test_people_manage_their_own_tokens_and_an_administrator_everyones(chain):
    name_the_team(chain)
    tokens = Tokens(chain.location, None)
    administrator = Screen(chain, "people").press("Add a token")
    administrator.submit({"Acts as": "Engineer", "Last day on which it works": "2999-01-31"})
    engineers = tokens.find(administrator.app.code[0].value)
    assert (engineers.name, str(engineers.expires)) == ("Engineer", "2999-01-31")
    assert not administrator.run().app.code  # it is shown once

    viewer = Screen(chain, "people", user="Viewer")
    assert engineers.id not in viewer.text
    viewer.press("Add a token").submit()
    viewers = tokens.find(viewer.app.code[0].value)
    assert viewers.name == "Viewer"
    viewer.press("Revoke a token").submit({"Token": viewers.id})
    assert tokens.all() == [engineers]

    administrator.run().press("Revoke a token")
    chain.set_roles("Viewer", "administrator")
    chain.set_roles("tester", "engineer")
    assert "Only an administrator" in administrator.submit({"Token": engineers.id}).text
    assert tokens.all() == [engineers]
