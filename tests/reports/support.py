"""Reading reports back, with readers that the product does not write with."""

import shutil
import subprocess
import zipfile
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest
from lxml import etree, html
from PIL import Image

FORMATS = ("pdf", "html", "xlsx", "docx")
WORD = {"w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main"}


def pdf_pages(path, *options):
    if not shutil.which("pdftotext"):
        pytest.skip("reading a PDF back needs pdftotext, from Poppler")
    command = ["pdftotext", "-enc", "UTF-8", *(options or ["-raw"]), str(path), "-"]
    return subprocess.run(command, capture_output=True, check=True).stdout.decode().split("\f")[:-1]


def word_part(path, name="document"):
    return etree.fromstring(zipfile.ZipFile(path).read(f"word/{name}.xml"))


def text_of(path):
    """All the text of a report, with its spaces evened out."""
    if path.suffix == ".pdf":
        parts = pdf_pages(path)
    elif path.suffix == ".html":
        parts = html.parse(path).find("body").itertext()
    elif path.suffix == ".docx":
        parts = word_part(path).xpath("//w:t/text()", namespaces=WORD)
    else:
        rows = (row for sheet in openpyxl.load_workbook(path) for row in sheet.values)
        parts = (str(value) for row in rows for value in row if value is not None)
    return " ".join(" ".join(parts).split())


def written(log, name, *subjects, format="html", **options):
    return Path(log.report(name, Path(f"{name}.{format}").absolute(), *subjects, **options).file)


def worksheet(path, name):
    headings, *rows = openpyxl.load_workbook(path)[name].values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def picture(format="PNG", size=(400, 100), mode="RGB"):
    output = BytesIO()
    Image.new(mode, size, "red").save(output, format)
    return output.getvalue()
