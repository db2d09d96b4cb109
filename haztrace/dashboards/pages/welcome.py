"""What a newcomer sees while the log is empty."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from haztrace.analysis.programme.requirements import REQUIREMENTS
from haztrace.dashboards.pages import item_forms
from haztrace.dashboards.pages.programme import adoption
from haztrace.dashboards.parts.forms import DESTINATION, Form, Input, Values, action, buttons
from haztrace.dashboards.parts.markup import address, faint, heading, lines, link, note, show, spaced, strong
from haztrace.dashboards.parts.uploads import saved
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.matrices import DEFAULT_MATRIX, MATRICES

_MATRICES = {
    "en50126": "EN 50126 (Europe)",
    "arema": "AREMA 17.3.5 (North America)",
    "rspp": "Railroad Safety Program Plan",
}


def draw(visit: Visit) -> None:
    heading(
        "Welcome to haztrace",
        "This log has no hazard yet. After these four steps, it can tell you whether each hazard is controlled.",
    )
    with st.container(width=820):
        with _step(
            1,
            "Choose the risk matrix and the safety programme",
            "The matrix turns severity and frequency into a risk class. "
            "The programme is what else must be in order before service.",
        ):
            if visit.has_log:
                show(f"✓ This log uses the {_MATRICES.get(visit.matrix.name, visit.matrix.name)} matrix.")
                _programme(visit)
            else:
                with buttons():
                    action("Start the log", lambda: _start(visit), primary=True)
                    action("Restore a backup", lambda: _restore(visit))
        with _step(
            2,
            "Bring in your hazards",
            "Type or paste them into the worksheet, or import the hazard log, FHA or FMEA that you have, as it is. "
            "You see what would change before anything is written.",
        ):
            if not visit.has_log:
                note("Start the log first.")
            elif visit.may_edit:
                with buttons():
                    st.button("Open the worksheet", type="primary", on_click=_open_worksheet)
                    action("Enter a hazard by hand", lambda: item_forms.new_item(visit, "Hazard"))
                    show(link("Import a workbook, or get a blank template", "import"))
        _step(
            3,
            "Add requirements and test results",
            "ReqIF from DOORS or Polarion, JUnit reports and plain tables all go through Import.",
        )
        with _step(
            4,
            "Name your team",
            "A development manager and a safety authority must both approve a hazard before it is closed.",
        ):
            if visit.has_log:
                show(link("People and roles", "people"))
    note(spaced("To look around a finished example first, run", strong("haztrace demo"), "in a terminal."))


def _programme(visit: Visit) -> None:
    required = sum(one.required for one in visit.ask(visit.log.programme))
    words = f"It has adopted {required or 'none'} of the {len(REQUIREMENTS)} requirements of the"
    show(spaced("✓" if required else "", words, link("safety programme", "programme") + "."))
    if not required:
        adoption.decision_buttons(visit)


def _open_worksheet() -> None:
    st.session_state[DESTINATION] = address("worksheet")


def _step(number: int, title: str, about: str) -> DeltaGenerator:
    box = st.container(border=True, gap="xsmall")
    with box:
        show(lines(strong(f"{number}. {title}"), faint(about)))
    return box


def _start(visit: Visit) -> Form:
    def submit(values: Values) -> object:
        with saved([values["file"]] if values["file"] else []) as own:
            receipt = visit.log.init(str(own[0]) if own else values["matrix"])
        if adoption.ticked(values):
            visit.log.require(*adoption.ticked(values))
        return receipt

    options = {name: _MATRICES.get(name, name) for name in MATRICES}
    inputs = [
        Input("matrix", "Risk matrix", "choice", DEFAULT_MATRIX.name, options, required=True),
        *adoption.ticks([requirement.name for requirement in REQUIREMENTS], is_ticked=True),
        Input("file", "Or upload your railway's own matrix", "file", more=True),
    ]
    intro = "A gap in a ticked requirement will block service. The safety authority can change these later."
    return Form("Start the log", inputs, submit, "The log is started.", "Start", intro)


def _restore(visit: Visit) -> Form:
    def submit(values: Values) -> object:
        with saved([values["file"]]) as (backup,):
            return visit.log.restore(backup)

    inputs = [Input("file", "The backup", "file", required=True)]
    return Form("Restore a backup", inputs, submit, "The log is restored.", "Restore")
