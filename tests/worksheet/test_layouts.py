import json

from haztrace.dashboards.pages.worksheet.grid_data import sheet_json
from haztrace.graph_schema.declarations import Field, Kind, LinkColumn
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.matrices import DEFAULT_MATRIX
from haztrace.log.worksheets import Worksheets
from haztrace.workflow.worksheet.layouts import layouts, plain_layout


def test_a_declaration_gives_a_kind_its_grid():
    fields = (Field("minutes", "number", label="Time taken"), Field("stage", managed=True))
    drill = Kind("Drill", "A practice", fields, link_columns=(LinkColumn("about", "RELATES_TO"),))
    columns = {column.heading: column for column in plain_layout(drill).columns}
    assert list(columns) == ["ID", "Title", "About", "Time taken", "Description", "Owner", "Comment"]
    assert columns["About"].links.type == "RELATES_TO"


def test_every_layout_shows_every_item_of_its_kind(example):
    assert {name for name, kind in KINDS.items() if not kind.managed and not kind.entered_elsewhere} < layouts().keys()
    for name, layout in layouts().items():
        sheet = json.loads(sheet_json(layout, Worksheets(example).contents(name), DEFAULT_MATRIX))
        keys = [column["key"] for column in sheet["columns"]]
        assert len(keys) == len(set(keys))
        assert {row[0] for row in sheet["rows"]} == {item.id for item in example.list(layout.parts[0].kinds[0])}
        assert {item for row in sheet["rows"] for item in row if item} <= {item for item, _, _ in sheet["items"]}
