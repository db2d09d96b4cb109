import shlex
import shutil

import pytest

from tests.support import CHAIN, Cli

SESSION = """
people set Dana "development manager"
people set Sam "safety authority"
people set Eve engineer
baseline Start
set H1 severity=I frequency=C residual_severity=I residual_frequency=D acceptance_principle=CoP acceptance_reference=R1
set H1 residual_justification=Proven
add Assumption X1 "title=[bold]Brakes[/bold] are tested" srac=yes
link X1 SUPPORTS H1
assign H1 Eve Dana
decline H1 --as Eve --why "On leave"
assign H1 Eve
accept H1 --as Eve
submit H1 --as Eve
reject H1 --as Sam --why "Too thin"
submit H1 --as Eve
control H1 --reference "Release 1"
comment H1 "[red]Ready[/red]"
transfer offer H1 --to Highways
transfer withdraw H1 --why "Wrong body"
transfer offer H1 --to Council --concerned Railway
transfer evaluate H1 --reference "Report 1"
transfer agree H1 --party Council --reference "Minute 1" --as Sam
transfer agree H1 --party Railway --reference "Minute 1" --as Sam
notify H1 --party Railway --reference "Letter 1" --as Sam
agree H1 --party Railway --reference "Letter 2" --as Sam
approve H1 --as Dana
approve H1 --as Sam --role "safety authority"
close H1
safety-class S1 safety-critical --why "It sets routes" --topic "direct mishap=Yes"
identification W1 brainstorming --attendee Driver --hazard H1 --system S1 --date 2025-01-10
srac export X1 --from S3 --to S2
srac pass X1 --from S2 --to S1
srac accept X1 --system S1 --reference "Instruction 4" --as Sam
people remove Eve
baseline Signed
"""


@pytest.mark.slow
def test_a_project_from_import_to_service(cli, files):
    cli("import", *files.graph(f"{CHAIN}; H1 ARISES_IN S1; S2 PART_OF S1; S3 PART_OF S1"))
    for line in SESSION.strip().splitlines():
        if line == "approve H1 --as Dana":
            cli("set", "M1", "precedence=design")
            cli("review", "H1")
            cli("import", files.runs("T1 pass 2025-06-01"))
        assert cli.json(*shlex.split(line))["written"], line
    assert "may enter service" in cli("readiness", "S1").stdout
    assert "may not enter service" in cli("readiness", "--as-of", "Start", code=1).stdout
    assert "[red]Ready[/red]" in cli("sheet", "H1").stdout
    assert "[bold]Brakes[/bold]" in cli("srac", "list").stdout
    assert "open closed" in " ".join(cli("diff", "Start", "Signed").stdout.split())
    cli("reopen", "H1", "--why", "A doubt")
    assert [hazard["status"] for hazard in cli.json("list", "Hazard", "--as-of", "Signed")] == ["closed"]


@pytest.fixture(scope="module")
def demo(demo_file, tmp_path_factory):
    return Cli(shutil.copy(demo_file, tmp_path_factory.mktemp("demo")))


def test_the_demo_shows_the_life_cycle_and_lets_anyone_edit(demo):
    hazards = demo.json("list", "Hazard")
    assert {hazard["status"] for hazard in hazards} == {"open", "assigned", "pending", "controlled", "closed"}
    assert any(hazard["needs_review"] for hazard in hazards)
    assert {srac["accepted"] for srac in demo.json("srac", "list")} == {True, False}
    assert demo.json("set", "H-11", "comment=Mine", "--as", "Newcomer")["written"]


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("sheet H-16", "Needs review"),
        ("sheet H-35", "evaluated, and agreed"),
        ("todo 'Safety authority'", "Approve or reject it"),
        ("matrix", "A Frequent"),
        ("waivers", "in force"),
        ("baselines", "Trial running"),
        ("changelog H-12", "Closed by Safety authority"),
        ("people list", "tester"),
    ],
)
@pytest.mark.slow
def test_each_reading_command_prints_for_people_and_for_scripts(demo, line, shown):
    assert shown in demo(*shlex.split(line)).stdout
    assert demo.json(*shlex.split(line))
