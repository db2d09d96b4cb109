"""What the headings of a configuration register and of a list of changes mean."""

import re
from collections.abc import Sequence

from haztrace.graph_schema.areas.changes import VERSION_NAMES
from haztrace.ingest.tables.roles import bare, columns_of

# Each role with its headings, the most telling first.
REGISTER = {
    "id": "unit_id asset_id asset_no asset_tag equipment_id equipment_no ci_id ci_no config_item configuration_item "
    "ci id item_id unit_no tag unit asset",
    "title": "equipment_name equipment name title item_name unit_name item description",
    "component": "component component_id design",
    "model": "model model_no equipment_model equipment_type part_no type",
    **VERSION_NAMES,
    "location": "location installed_at installed_location installation_location site place train vehicle",
    "serial_number": "serial_no serial s_n sn",
    "installed": "installed installed_on installation_date date_installed install_date installed_date "
    "date_of_installation fitted fitted_on date_fitted commissioned commissioning_date in_service_since "
    "installed_from valid_from effective_date revision_date since from date",
    "removed": "removed removed_on removal_date date_removed removed_date decommissioned installed_until valid_to "
    "until to",
    "fitted_in": "fitted_in parent parent_id parent_unit parent_equipment part_of sub_component_of subcomponent_of",
    "parts": "sub_components subcomponents sub_component subcomponent",
    "predefined_changes": "predefined_changes pre_defined_changes predefined_change",
}
_CHANGE_IDS = "change_id change_no change_ref ecn ecn_id ecn_no ecn_ref notice_no spr spr_no change_request"
CHANGES = {
    "id": f"{_CHANGE_IDS} id no ref change",
    "title": "title change_title summary subject change change_description description_of_change description",
    "change_type": "change_type type type_of_change",
    "targets": "targets target affected_items affected_item items_affected affected_units units_affected "
    "affected_equipment equipment_affected affected_cis items_changed applies_to affects",
    "field": "field attribute",
    "old": "old_value old from",
    "new": "new_value new to value",
}
_EQUIPMENT = re.compile(r"equipment|unit|asset|model|serial|ware|install|config|(^|_)(sw|hw|fw|ci)(_|$)")
_NO_REGISTER = re.compile(r"hazard|failure|fault|severity|occurrence|incident|outcome|hours|document|requirement")


def is_register(headings: Sequence[str]) -> bool:
    names = list(map(bare, headings))
    roles = columns_of(headings, REGISTER).keys()
    if is_change_list(headings) or any(map(_NO_REGISTER.search, names)) or not any(map(_EQUIPMENT.search, names)):
        return False
    says_what = roles & {"version", "hardware_version", "model", "serial_number"}
    is_history = roles >= {"id", "installed"} and roles & {"version", "hardware_version"}
    is_named = roles & {"id", "title", "component"} or roles >= {"model", "serial_number"}
    return bool(is_named and says_what and ("location" in roles or is_history))


def is_change_list(headings: Sequence[str]) -> bool:
    names = set(map(bare, headings))
    roles = columns_of(headings, CHANGES).keys()
    if not roles >= {"id", "title"} or names & {"hazard", "severity", "failure_mode", "outcome"}:
        return False
    if names & {*_CHANGE_IDS.split(), "change_type"}:
        return "targets" in roles or not any(map(_NO_REGISTER.search, names))
    return (
        "targets" in roles and ("change" in names or bool(roles & {"change_type", "field"})) and "source" not in names
    )
