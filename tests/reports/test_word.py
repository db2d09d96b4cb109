import random
import re
import shutil
import subprocess
import zipfile
from datetime import UTC, datetime
from io import BytesIO

import docx
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Inches, Pt
from PIL import Image

from haztrace.errors import InputError
from haztrace.reports.control.house_style import read_style
from haztrace.reports.control.logos import logo_picture, logo_png
from haztrace.reports.document import Control, Document, Facts, Figure, Paragraph, Section, Table
from haztrace.reports.drawing.trees import TreeNode, draw_tree
from haztrace.reports.formats import word
from haztrace.reports.formats.word import tables, templates
from haztrace.reports.formats.word.styles import Styles, our_styles
from haztrace.reports.formats.word.templates import safe_template
from tests.reports.support import WORD, pdf_pages, picture, word_part
from tests.support import refusal

RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 10">{}</svg>'


def report(template=None):
    (diagram,) = draw_tree([TreeNode("G1", "Train overruns")], "G1")
    sections = [
        Section("First", [Section("Inner", [Paragraph("a\x00b\x1b\r\nc"), Figure(diagram.drawing, "The tree")])]),
        Section("Long", [Table("Rows", ["Heading"], [[f"row{n}x"] for n in range(70)])], wide=True),
        Section("Last", [Paragraph("The end")]),
    ]
    date = datetime(2025, 1, 1, tzinfo=UTC)
    control = Control("HL-1", "B", template=template and safe_template("company.docx", template))
    document = Document("Title", "", "Project", date, 1, "ab" * 32, Facts([("A", "b")]), "Notice", sections, control)
    return word.render(document)[0]


def company(change=lambda template: None):
    """US Letter, with a header, and German ids for its styles."""
    template = docx.Document()
    template.add_paragraph("Sample text of the template")
    template.sections[0].header.paragraphs[0].text = "Example Rail Ltd"
    template.sections[0].header.paragraphs[0].add_run().add_picture(BytesIO(picture()), Pt(30))
    template.styles["Heading 1"].element.styleId = "berschrift1"
    template.styles["Heading 2"].delete()
    change(template)
    template.save(output := BytesIO())
    return output.getvalue()


def rewritten(data, name, change):
    output = BytesIO()
    with zipfile.ZipFile(BytesIO(data)) as source, zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for part in source.namelist():
            archive.writestr(part, change(source.read(part)) if part == name else source.read(part))
    return output.getvalue()


def headings(content):
    paragraphs = docx.Document(BytesIO(content)).paragraphs
    return [(one.style.name, one.text) for one in paragraphs if one.text.endswith(("First", "Inner"))]


def test_headings_contents_and_pictures_are_words_own():
    content = report()
    assert headings(content) == [("Heading 1", "1. First"), ("Heading 2", "Inner")]
    body = word_part(BytesIO(content))
    assert any(text.startswith(" TOC ") for text in body.xpath("//w:instrText/text()", namespaces=WORD))
    anchors, bookmarks = (set(body.xpath(path, namespaces=WORD)) for path in ("//@w:anchor", "//@w:name"))
    assert len(anchors) == 3
    assert anchors == bookmarks
    assert "The tree" in body.xpath("//*[local-name() = 'docPr']/@descr")[0]
    assert "a\ufffdb\ufffd\nc" in [one.text for one in docx.Document(BytesIO(content)).paragraphs]
    assert {part.date_time[0] for part in zipfile.ZipFile(BytesIO(content)).infolist()} == {1980}


@pytest.mark.slow
def test_libreoffice_shows_the_pages_of_a_company_template(tmp_path):
    if not shutil.which("soffice"):
        pytest.skip("This needs LibreOffice Writer.")
    (tmp_path / "report.docx").write_bytes(report(company()))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "report.docx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    pages = pdf_pages(tmp_path / "report.pdf")
    for number, page in enumerate(pages, start=1):
        assert "Example Rail Ltd" in page
        assert "HL-1, revision B, Draft" in page
        assert f"Page {number} of {len(pages)}" in page
    assert re.findall(r"\. (\w+)\.+ ?(\d+)", pages[0]) == [("First", "2"), ("Long", "3"), ("Last", str(len(pages)))]
    assert len(pages[2:-1]) > 1
    assert all("Heading" in page for page in pages[2:-1])
    assert re.findall(r"row(\d+)x", "".join(pages)) == [str(n) for n in range(70)]
    assert "Sample text" not in "".join(pages)


@pytest.mark.slow
def test_a_template_gives_its_pages_and_styles_and_gets_those_that_it_lacks():
    as_dotx = rewritten(company(), "[Content_Types].xml", lambda xml: xml.replace(b"document.main", b"template.main"))
    content = report(as_dotx)
    assert content == report(company())
    assert headings(content) == [("Heading 1", "1. First"), ("Heading 2", "Inner")]
    assert "berschrift1" in word_part(BytesIO(content)).xpath("//w:pStyle/@w:val", namespaces=WORD)
    widths = [section.page_width for section in docx.Document(BytesIO(content)).sections]
    assert widths == [Inches(8.5), Inches(8.5), Inches(11), Inches(8.5)]


@pytest.mark.parametrize(("numbers", "text"), [("decimal", "First"), ("none", "1. First")])
def test_a_heading_with_a_translated_name_is_found_and_is_numbered_once(numbers, text):
    def translate(template):
        for level in template.part.numbering_part.element.xpath("//w:numFmt"):
            level.set(qn("w:val"), numbers)
        template.styles["Heading 1"].delete()
        style = template.styles.add_style("Titre 1", WD_STYLE_TYPE.PARAGRAPH)
        look = '<w:numPr><w:numId w:val="5"/></w:numPr><w:outlineLvl w:val="0"/>'
        style.element.append(parse_xml(f"<w:pPr {nsdecls('w')}>{look}</w:pPr>"))

    assert headings(report(company(translate)))[0] == ("Titre 1", text)


def test_properties_are_in_the_order_that_the_schema_of_word_demands():
    orders = {
        "pPr": "pStyle keepNext keepLines pageBreakBefore numPr shd tabs spacing ind jc outlineLvl rPr sectPr",
        "rPr": "rFonts b color sz lang",
        "tblPr": "tblStyle tblW tblBorders tblLayout tblCellMar tblLook",
        "tcPr": "tcW shd",
        "sectPr": "headerReference footerReference pgSz pgMar titlePg",
        "style": "name basedOn next qFormat pPr rPr tblPr tblStylePr",
    }
    content = BytesIO(report())
    for parent, order in orders.items():
        found = []
        for part in ("document", "styles"):
            found += word_part(content, part).xpath(f"//w:{parent}", namespaces=WORD)
        assert found
        for element in found:
            places = [order.split().index(child.tag.rpartition("}")[2]) for child in element]
            assert places == sorted(places), parent


def test_links_and_text_outside_the_headers_are_left_out():
    def link(template):
        template.part.relate_to("file:///C:/secret.png", RELATIONSHIP + "image", is_external=True)
        settings = template.part.part_related_by(RELATIONSHIP + "settings")
        settings.relate_to("file:///C:/secret.dotm", RELATIONSHIP + "attachedTemplate", is_external=True)
        template.add_comment(template.paragraphs[0].runs, "A secret remark")
        template.core_properties.author = "A secret author"

    with zipfile.ZipFile(BytesIO(report(company(link)))) as archive:
        assert [name for name in archive.namelist() if b"secret" in archive.read(name)] == []


def linked_picture(template):
    template.sections[0].header.part.relate_to("file:///C:/logo.png", RELATIONSHIP + "image", is_external=True)


def fetching_field(template):
    runs = "".join(f"<w:r><w:instrText>{piece}</w:instrText></w:r>" for piece in (" INCLU", 'DETEXT "a.docx"'))
    template.sections[0].header.part.element.append(parse_xml(f"<w:p {nsdecls('w')}>{runs}</w:p>"))


def with_macros(xml):
    plain = b"openxmlformats-officedocument.wordprocessingml.document.main"
    return xml.replace(plain, b"ms-word.document.macroEnabled.main")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"", "not a Word file"),
        (lambda: company()[:3000], "not a Word file"),
        (lambda: rewritten(company(), "word/styles.xml", lambda xml: b"<a/>"), "not a Word file"),
        (lambda: rewritten(company(), "word/document.xml", lambda xml: b"<!DOCTYPE a><a/>"), "not a Word file"),
        (lambda: rewritten(company(), "[Content_Types].xml", with_macros), "macros"),
        (lambda: rewritten(company(), "word/document.xml", lambda xml: b"<a/>" * 600_000), "too large when unpacked"),
        (lambda: b" " * (templates.MAX_BYTES + 1), "larger than 10 MB"),
        (lambda: company(linked_picture), "links to a file outside itself"),
        (lambda: company(fetching_field), "INCLUDETEXT"),
        (lambda: company(lambda one: setattr(one.sections[0], "left_margin", Inches(6))), "too little room"),
    ],
)
def test_a_bad_template_is_refused(tmp_path, make, message):
    (tmp_path / "company.docx").write_bytes(make())
    assert message in refusal(read_style, None, tmp_path / "company.docx")


@pytest.mark.slow
def test_a_damaged_template_is_refused_or_gives_a_report():
    chance, original = random.Random(1), safe_template("company.docx", company())
    original = rewritten(original, "word/styles.xml", lambda xml: xml[: xml.index(b"<w:latent")] + b"</w:styles>")
    names = [name for name in zipfile.ZipFile(BytesIO(original)).namelist() if name.endswith((".xml", ".rels"))]

    def damage(xml):
        piece = chance.choice(re.findall(rb'<[^<>]*/>| [\w:]+="[^"]*"', xml))
        return xml.replace(piece, chance.choice([b"", piece * 2, piece.replace(b'="', b'="-x')]))

    outcomes = set()
    for _ in range(60):
        try:
            outcomes.add(headings(report(rewritten(original, chance.choice(names), damage)))[0][1])
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"1. First", "refused"}


@pytest.mark.parametrize(
    "data", [picture("PNG"), picture("JPEG"), SVG.format('<rect width="40" height="10" fill="red"/>').encode()]
)
def test_a_logo_becomes_a_picture_that_fits_the_cover(data):
    logo = logo_picture(logo_png("logo", data))
    assert (logo.width, logo.height) == pytest.approx((180, 45), abs=0.5)
    assert Image.open(BytesIO(logo.png)).getpixel((5, 5)) == pytest.approx((255, 0, 0, 255), abs=2)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (picture("GIF"), "not a PNG, JPEG or SVG"),
        (picture()[:60], "not a PNG, JPEG or SVG"),
        (picture(size=(6000, 5000), mode="1"), "pixels"),
        (SVG.format('<image href="other.png"/>').encode(), "links to a file"),
        (SVG.format('<g id="a"><use href="#a"/><use href="#a"/></g>').encode(), "shapes"),
    ],
    ids=["gif", "cut", "huge", "linked", "endless"],
)
def test_a_bad_logo_is_refused(data, message):
    assert message in refusal(logo_png, "logo", data)


def test_the_contents_take_no_number_from_the_headings_of_a_template():
    body = word_part(BytesIO(report(company())), "document")
    assert body.xpath("//w:p[w:r/w:t='Contents']/w:pPr/w:numPr/w:numId/@w:val", namespaces=WORD) == ["0"]


def test_a_matrix_and_the_first_facts_under_a_heading_stay_on_one_page():
    styles = Styles(our_styles())
    rows = [(name, "1") for name in "ABCDE"]

    def kept(pieces):
        return ["<w:keepNext/>" in piece for piece in pieces if piece.startswith("<w:tr>")]

    assert kept(tables.facts_table(styles, Facts(rows), 400)) == [True, True, False, False, False]
    assert kept(tables.table(styles, Table("", ["", "I"], rows, is_grid=True), 400)) == [True] * 5 + [False]
    assert kept(tables.table(styles, Table("", ["", "I"], rows), 400)) == [True] + [False] * 5
