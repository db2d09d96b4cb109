import pytest

from haztrace.ingest.files import xml_files
from haztrace.ingest.files.xml_files import MAX_DEPTH, parse_xml, read_xml, root_name, tag
from tests.support import refusal

TEXT = '<?xml version="1.0" encoding="{}"?>\n<!-- <b> -->\n<x:a xmlns:x="urn:x">Größe</x:a>'


@pytest.mark.parametrize(
    ("declared", "saved"),
    [
        *((name, name) for name in ("UTF-8", "UTF-16", "UTF-32", "windows-1252", "ISO-8859-1")),
        *(("UTF-8", name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        ("UTF-16", "utf-8"),
    ],
)
def test_any_marked_encoding_is_read(declared, saved):
    data = TEXT.format(declared).encode(saved)
    root = parse_xml("a.xml", data)
    assert (root_name(data), tag(root), root.text, root.sourceline) == ("a", "a", "Größe", 3)


def test_colour_codes_and_a_blank_first_line_are_put_up_with():
    assert parse_xml("a.xml", b'\n<?xml version="1.0"?><a>x\x1by&#27;z&#x1B;&#10;</a>').text == "xyz\n"


def test_a_character_that_java_wrote_in_two_halves_is_joined():
    assert parse_xml("a.xml", b"<a>&#55357;&#56960;&#xD83D;&#xde80; &#55357; &#55000;</a>").text == "🚀🚀 \ufffd \ud6d8"


def test_a_doctype_is_not_fetched(tmp_path):
    (tmp_path / "a.dtd").write_text('<!ATTLIST a b CDATA "from the DTD">')
    assert parse_xml("a.xml", b'<!DOCTYPE a SYSTEM "a.dtd"><a/>').get("b") is None


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b" \n", "is empty"),
        (b"<a>\n<b>", "line 2: the XML is damaged or cut short"),
        (b'<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', "declares an XML entity"),
        ('<!-- --><!DOCTYPE a [<!ENTITY e SYSTEM "e.txt">]><a>&e;</a>'.encode("utf-16"), "declares an XML entity"),
        (b'<!DOCTYPE a SYSTEM "a.dtd"><a b="&e;"/>', "Entity 'e' not defined"),
        (b"<a>\n\xe9</a>", "line 2: the text is not in UTF-8"),
        (b'<?xml version="1.0" encoding="rot13"?><a/>', "unknown encoding 'rot13'"),
        (b"<a>" * (MAX_DEPTH + 1) + b"</a>" * (MAX_DEPTH + 1), "levels deep"),
        (b"<a>" * 100_000 + b"</a>" * 100_000, "levels deep"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_xml_is_refused_with_its_cause(data, cause):
    message = refusal(parse_xml, "a.xml", data)
    assert message.startswith("a.xml") and cause in message


def test_limits_of_size(tmp_path, monkeypatch):
    path = tmp_path / "a.xml"
    path.write_text("<a><b/><b/></a>")
    monkeypatch.setattr(xml_files, "MAX_TAGS", 3)
    assert "more than 3 XML tags" in refusal(read_xml, path)
    monkeypatch.setattr(xml_files, "MAX_FILE_BYTES", 3)
    assert "is larger than" in refusal(read_xml, path)
    assert "cannot be read" in refusal(read_xml, tmp_path / "none.xml")


@pytest.mark.parametrize("head", [b"id,kind,title", b"", b"<1e-9,rate", b"PK\x03\x04"])
def test_other_files_have_no_root(head):
    assert root_name(head) == ""
