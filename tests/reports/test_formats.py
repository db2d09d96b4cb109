import re
import shutil
import subprocess
import zipfile
from datetime import UTC, datetime

import openpyxl
import pytest
from lxml import html
from pypdf import PdfReader

from haztrace.reports.document import Document, Facts, Figure, Mark, Paragraph, Section, Share, Table
from haztrace.reports.drawing.trees import TreeNode, draw_tree
from haztrace.reports.formats import pdf_parts
from haztrace.reports.formats.pdf import MISSING_LETTERS
from haztrace.reports.making import RENDERERS
from tests.reports.support import FORMATS, pdf_pages, text_of, worksheet

AWKWARD = [
    "=1+1",
    "+1",
    "-1",
    "@SUM(A1)",
    "{=A1}",
    "<script>alert(1)</script>",
    "<r><t>rich</t></r>",
    '#panic("x") *bold* $x$ ]',
    "&amp; &L",
    "https://example.org",
    "\\u{41} -- 'a'",
    "Žluťoučký Łódź Ærø İğş",
    "Ωμέγα Поезд Їжак",
    "λ ≤ 10⁻⁹ → ±5 °C",
]


@pytest.fixture
def render(tmp_path):
    def write(extension, *blocks, project="Project", warnings=()):
        stamp = Facts([("Project", project)])
        date = datetime(2025, 1, 1, tzinfo=UTC)
        document = Document("Title", project, project, date, 1, "ab" * 32, stamp, "Notice", [Section("One", blocks)])
        content, given = RENDERERS[extension](document)
        assert given == list(warnings)
        (path := tmp_path / f"report.{extension}").write_bytes(content)
        return path

    return write


@pytest.mark.parametrize("extension", FORMATS)
def test_text_stays_text_wherever_it_stands(render, extension):
    blocks = [Table("Table", ["Text", "Marked"], [[text, Mark(text, "bad")] for text in AWKWARD])]
    blocks += [Section(text, [Paragraph(text), Facts([(text, "value")])]) for text in AWKWARD]
    found = text_of(render(extension, *blocks, project=AWKWARD[7]))
    assert [text for text in AWKWARD if found.count(text) < 5] == []


def test_a_workbook_holds_no_formula_and_keeps_numbers_as_numbers(render):
    path = render("xlsx", Table("Table", ["Value"], [[value] for value in [*AWKWARD, 1.234567e-9, 7, Share(0.25)]]))
    cells = [cell for (cell,) in openpyxl.load_workbook(path)["Table"].iter_rows(min_row=2)]
    assert [cell.value for cell in cells] == [*AWKWARD, 1.234567e-9, 7, 0.25]
    assert [cell.quotePrefix for cell in cells[:4]] == [True] * 4
    assert not re.search(b"<f[ >]|<hyperlink", zipfile.ZipFile(path).read("xl/worksheets/sheet2.xml"))


def test_a_workbook_continues_text_that_no_cell_holds(render):
    text = "".join(f"{n}," for n in range(18_000))
    rows = worksheet(render("xlsx", Table("Table", ["Id", "Text"], [["A", text], ["B", "short"]])), "Table")
    assert "".join(row["Text"] for row in rows[:-1]) == text
    assert max(len(row["Text"]) for row in rows) < 32_767


def test_sections_about_items_share_worksheets(render):
    def section(item, label):
        return Section(item, [Facts([(label, item)], worksheet="Sheets"), Table("Parts", ["Part"], [[1], [2]])], item)

    path = render("xlsx", section("H1", "Owner"), section("H2", "Depot"))
    assert [list(row.values()) for row in worksheet(path, "Sheets")] == [["H1", None, "H1"], ["H2", "H2", None]]
    assert [row["About"] for row in worksheet(path, "Parts")] == ["H1", "H1", "H2", "H2"]


def test_a_web_page_runs_and_fetches_nothing(render):
    (diagram,) = draw_tree([TreeNode("<img src=x>", "</svg><script>")], "<img src=x>")
    page = html.parse(render("html", Figure(diagram.drawing, "<link href=x>"), *map(Paragraph, AWKWARD)))
    assert page.xpath("//script|//img|//link|//@src") == []
    assert page.xpath("//@href") == ["#section-1"]


def test_pages_are_numbered_and_headings_repeat(render):
    pages = pdf_pages(render("pdf", Table("Table", ["Heading"], [[f"row{n}x"] for n in range(150)])))
    assert len(pages) > 3
    assert all(f"Page {number} of {len(pages)}" in page for number, page in enumerate(pages, start=1))
    assert all("Heading" in page for page in pages[1:])
    assert re.findall(r"row(\d+)x", "".join(pages)) == [str(n) for n in range(150)]


@pytest.mark.slow
def test_a_long_pdf_is_joined_from_parts_and_loses_nothing(render, monkeypatch):
    monkeypatch.setattr(pdf_parts, "PART_SIZE", 100)
    sheets = [Section(f"Sheet {n}", [Facts([("Text", f"row{n}x " + "a " * 900)])], f"H{n}", True) for n in range(6)]
    table = Table("Table", ["Heading", "Other"], [[f"row{n}x", n] for n in range(6, 250)])
    blocks = [*sheets, Section("Last", [table], new_page=True)]
    path = render("pdf", *blocks)
    first, pages, reader = path.read_bytes(), pdf_pages(path), PdfReader(path)
    assert f"The report has {len(pages)} pages" in pages[0]
    assert re.search(r"1\. One[ .]+2\b", pages[0])
    assert [re.findall(r"Page (\d+)", page) for page in pages] == [[str(n + 1)] for n in range(len(pages))]
    assert re.findall(r"row(\d+)x", "".join(pages)) == [str(n) for n in range(250)]
    _, bookmarks = reader.outline
    assert [one.title for one in bookmarks] == [block.title for block in blocks]
    assert all(one.title in pages[reader.get_destination_page_number(one)] for one in bookmarks)
    assert all(page.count("Heading") == 1 for page in pages[reader.get_destination_page_number(bookmarks[-1]) :])
    assert render("pdf", *blocks).read_bytes() == first


@pytest.mark.parametrize("extension", FORMATS)
def test_a_control_of_direction_cannot_turn_figures_round(render, extension):
    assert "rate 123" in text_of(render(extension, Paragraph("rate \u202e123")))


def test_each_heading_in_a_workbook_links_to_its_tables(render):
    def change(item):
        return Section(item, [Section("Reached", [Table("Hazards", ["Id"], [["H1"]]), Paragraph("Note")])], item)

    assert text_of(render("xlsx", change("C1"), change("C2"))).count("Reached Hazards See the worksheet Hazards") == 2


def test_long_words_and_tall_cells_stay_on_the_paper(render):
    tall = " ".join(f"w{n}x" for n in range(3000))
    path = render(
        "pdf", Table("Table", ["A", "B"], [["Q" * 3000, tall]]), Facts([("Q" * 200, tall)]), Paragraph("Q" * 500)
    )
    inside_the_margins = "".join(pdf_pages(path, "-x", "48", "-y", "55", "-W", "500", "-H", "735"))
    assert inside_the_margins.count("Q") == 3700
    assert len(re.findall(r"w\d+x", inside_the_margins)) == 6000


def test_a_cell_may_have_a_thousand_lines(render):
    lines = [f"line{n}x" for n in range(1000)]
    assert re.findall(r"line\d+x", text_of(render("pdf", Table("Table", ["A"], [["\n".join(lines)]])))) == lines


def test_a_letter_that_no_font_has_is_reported_to_the_writer_and_the_reader(render):
    text = " ".join(text_of(render("pdf", Paragraph("before \u0378"), warnings=[MISSING_LETTERS])).split())
    assert "before" in text
    assert "shown as boxes" in text


@pytest.mark.parametrize("letter", ["列", "한", "ᐁ"])
def test_other_scripts_print_in_the_fonts_of_the_machine(render, letter):
    if not (shutil.which("fc-list") and subprocess.check_output(["fc-list", f":charset={ord(letter):x}"])):
        pytest.skip("This machine has no font for that script.")
    assert letter in text_of(render("pdf", Paragraph(letter)))


@pytest.mark.parametrize("extension", FORMATS)
def test_a_bullet_pasted_from_word_prints(render, extension):
    assert "\u2022 first" in text_of(render(extension, Paragraph("\uf0b7 first")))
