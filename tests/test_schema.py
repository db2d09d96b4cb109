from datetime import date

import pytest
from hypothesis import given, settings, strategies

import haztrace
from haztrace.graph_schema.dates import parse_date
from haztrace.graph_schema.kinds import KINDS, Field
from haztrace.graph_schema.matrices import DEFAULT_MATRIX, MATRICES
from haztrace.graph_schema.values import parse_value
from tests.support import refusal

THRESHOLD = KINDS["Hazard"].fields["threshold"]
CELLS = {
    "en50126": {
        "Intolerable": "IA IIA IIIA IB IIB IC",
        "Undesirable": "IVA IIIB IIC IIIC ID IID",
        "Tolerable": "IVB IVC IIID IE IIE",
        "Negligible": "IVD IIIE IVE IF IIF IIIF IVF",
    },
    "arema": {
        "Unacceptable": "1A 1B 1C 2A 2B 3A",
        "Undesirable": "1D 2C 3B 4A",
        "Acceptable with review": "1E 2D 3C 3D 4B 4C",
        "Acceptable without review": "2E 3E 4D 4E",
    },
    "rspp": {
        "Unacceptable": "IA IB IC ID IIA IIB IIC IIIA IIIB",
        "Acceptable with review": "IE IID IIIC",
        "Acceptable without review": "IIE IIID IIIE IVA IVB IVC IVD IVE",
    },
}


@pytest.mark.parametrize("name", MATRICES)
def test_every_cell_of_the_matrix(name):
    matrix = MATRICES[name]
    found = {s + f: matrix.risk(s, f) for s in matrix.codes("severity") for f in matrix.codes("frequency")}
    assert found == {cell: risk for risk, cells in CELLS[name].items() for cell in cells.split()}


def test_ranks_by_code_or_name_and_never_by_guess():
    assert {DEFAULT_MATRIX.parse_rank("severity", text) for text in ("ii", "CRITICAL", "II - Critical")} == {"II"}
    for text in ("2", "High", "I - Critical", "I/II", "?"):
        assert "not a severity" in refusal(DEFAULT_MATRIX.parse_rank, "severity", text)


@pytest.mark.parametrize("text", ["1E-9", "1,0e-09", "10^-9", "1 x 10^-9", "0.000000001", "1e-9 /h", "1e\u22129"])
def test_rates(text):
    assert parse_value(THRESHOLD, text, DEFAULT_MATRIX) == 1e-9


@pytest.mark.parametrize("text", ["1,000", "nan", "inf", "-1", "0", "1e-9 per year"])
def test_doubtful_rates_are_refused(text):
    assert text in refusal(parse_value, THRESHOLD, text, DEFAULT_MATRIX)


@pytest.mark.parametrize(
    "text",
    ["2025-03-14", "2025/3/14", "14.03.2025", "14/03/25", "3/14/2025", "14-Mar-25", "March 14, 2025", "20250314"],
)
def test_dates(text):
    assert parse_date(text) == parse_date(f"{text} 00:00:00") == "2025-03-14"
    assert parse_date(f"{text} 2:30 PM") == "2025-03-14T14:30:00"


@settings(derandomize=True, max_examples=400, database=None, deadline=None)
@given(
    strategies.sampled_from(["number", "date", "outcome", "severity"]),
    strategies.text("0123456789-/.:+,^ eETZxMar", max_size=25) | strategies.text(max_size=10),
)
@pytest.mark.slow
def test_any_text_gives_a_value_or_our_own_error(field_type, text):
    try:
        value = parse_value(Field("any", field_type), text, DEFAULT_MATRIX)
    except haztrace.InputError:
        return
    assert value is None or isinstance(value, float if field_type == "number" else str)
    if value is not None:
        assert parse_value(Field("any", field_type), str(value), DEFAULT_MATRIX) == value


@settings(derandomize=True, max_examples=100, database=None, deadline=None)
@given(strategies.floats(1e-15, 0.5), strategies.sampled_from(["{}", " {} ", "{} /h"]), strategies.sampled_from(".,"))
def test_any_rate_is_read_as_it_was_written(rate, form, decimal_sign):
    figures = f"{rate:.4e}"
    assert parse_value(THRESHOLD, form.format(figures.replace(".", decimal_sign)), DEFAULT_MATRIX) == float(figures)


@settings(derandomize=True, max_examples=100, database=None, deadline=None)
@given(
    strategies.dates(date(1970, 1, 1), date(2060, 12, 31)),
    strategies.sampled_from([("%Y-%m-%d", None), ("%d %B %Y", None), ("%d/%m/%Y", "dmy"), ("%m/%d/%Y", "mdy")]),
)
def test_any_day_is_read_as_it_was_written(day, style):
    form, order = style
    assert parse_date(day.strftime(form), order) == day.isoformat()


@pytest.mark.parametrize(
    ("field_type", "text", "value"),
    [("number", "30", 30), ("date", "4 Mar 2025", "2025-03-04"), ("outcome", "PASS", "pass"), ("severity", "ii", "II")],
)
def test_each_type_of_field_reads_an_ordinary_value(field_type, text, value):
    assert parse_value(Field("any", field_type), text, DEFAULT_MATRIX) == value
