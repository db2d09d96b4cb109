"""Word files."""

from haztrace.reports.document import Document


def render(document: Document) -> tuple[bytes, list[str]]:
    """The .docx file, and no warnings. python-docx is loaded only now."""
    from haztrace.reports.formats.word.package import word_file

    return word_file(document), []
