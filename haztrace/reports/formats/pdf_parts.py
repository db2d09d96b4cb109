"""A long PDF is typeset in parts and joined, since Typst needs about 1 MB of memory for each page that it holds."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from io import BytesIO
from typing import TYPE_CHECKING, Any

from haztrace.reports.formats.pdf_blocks import Json

if TYPE_CHECKING:
    from pypdf import PdfReader, PdfWriter

PART_SIZE = 25_000  # in table cells, with text counted as below
_CHARACTERS_A_CELL = 40
_STEPS = 10  # a long table is measured out in pieces of a tenth of a part


def split(blocks: Iterable[Json]) -> Iterator[list[Json]]:
    """A full part ends before a heading. If none comes soon, it ends between two rows or blocks."""
    part: list[Json] = []
    size = 0
    for block in blocks:
        for at, piece in enumerate(_pieces(block)):
            limit = PART_SIZE if piece["is"] == "heading" else PART_SIZE * 1.2
            if size > limit and part[-1]["is"] != "heading":
                yield part
                part, size = [], 0
            if at and part:
                part[-1]["cells"] += piece["cells"]
            else:
                part.append(piece)
            size += _size(piece)
    yield part


def _size(block: Json) -> int:
    return len(block.get("cells", ())) + len(str(block)) // _CHARACTERS_A_CELL


def _pieces(block: Json) -> Iterator[Json]:
    if not block.get("cells"):
        yield block
        return
    cells, columns = block["cells"], len(block["widths"])
    step = columns * max(1, len(cells) // columns * PART_SIZE // _STEPS // _size(block))
    for start in range(0, len(cells), step):
        yield block | {"cells": cells[start : start + step]}


def joined(parts: Sequence[Sequence[Json]], typeset: Callable[[Json], bytes]) -> bytes:
    """The front page comes last, when the pages of its contents are known."""
    from pypdf import PdfReader, PdfWriter

    def read(part: Json) -> PdfReader:
        return PdfReader(BytesIO(typeset(part)))

    def front(pages: Sequence[int], total: int) -> PdfReader:
        entries = [one | {"page": page} for one, page in zip(headings, pages, strict=True) if one["level"] == 1]
        return read({"blocks": [], "first_page": 1, "contents": entries, "pages": total})

    headings = [block for part in parts for block in part if block["is"] == "heading"]
    total, pages, bodies = len(front([0] * len(headings), 0).pages), [], []
    for part in parts:
        bodies.append(body := read({"blocks": part, "first_page": total + 1}))
        pages += [total + page for page in _bookmarked_pages(body, body.outline)]
        total += len(body.pages)
    writer, output = PdfWriter(), BytesIO()
    for reader in (front(pages, total), *bodies):
        for page in reader.pages:
            writer.add_page(page)
    writer.metadata = bodies[0].metadata
    _bookmark(writer, headings, pages)
    writer.write(output)
    return output.getvalue()


def _bookmarked_pages(reader: "PdfReader", outline: Sequence[Any]) -> Iterator[int]:
    for entry in outline:
        if isinstance(entry, list):
            yield from _bookmarked_pages(reader, entry)
        else:
            yield (reader.get_destination_page_number(entry) or 0) + 1


def _bookmark(writer: "PdfWriter", headings: Sequence[Json], pages: Sequence[int]) -> None:
    parents: dict[int, Any] = {0: None}
    for heading, page in zip(headings, pages, strict=True):
        level, title = heading["level"], "".join(heading["title"])
        parents[level] = writer.add_outline_item(
            title=title, page_number=page - 1, parent=parents[level - 1], is_open=False
        )
