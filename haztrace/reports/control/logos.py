"""A logo, as one small PNG that every format can show. Nothing else of its file reaches a report."""

import re
from io import BytesIO
from typing import Any

from PIL import Image, ImageOps

from haztrace.errors import InputError, Problem
from haztrace.ingest.files.xml_files import HEAD_BYTES, parse_xml, root_name
from haztrace.reports.document import Picture
from haztrace.reports.formats.pictures import rasterised

MAX_BYTES, MAX_PIXELS, MAX_SHAPES = 5 * 2**20, 25_000_000, 20_000
_BOX = (180, 60)  # points
_PIXELS_A_POINT = 5
_OWN_ADDRESS = re.compile(r"#|data:image/(png|jpeg);")


def logo_png(name: str, data: bytes) -> bytes:
    """From a PNG, JPEG or SVG file."""
    if root_name(data[:HEAD_BYTES]) == "svg":
        data = _drawn(name, data)
    too_large = _refusal(name, f"has more than {MAX_PIXELS:,} pixels", "Make it smaller.")
    try:
        with Image.open(BytesIO(data), formats=("PNG", "JPEG")) as opened:
            if opened.width * opened.height > MAX_PIXELS:
                raise too_large
            image = ImageOps.exif_transpose(opened).convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise _refusal(name, "is not a PNG, JPEG or SVG picture that can be read", "Save it again as PNG.") from None
    image.thumbnail((_BOX[0] * _PIXELS_A_POINT, _BOX[1] * _PIXELS_A_POINT))
    image.info.clear()
    output = BytesIO()
    resolution = 72 / _points_a_pixel(*image.size)  # by which Excel sizes it
    image.save(output, "PNG", dpi=(resolution, resolution))
    return output.getvalue()


def logo_picture(png: bytes) -> Picture:
    """Sized for the cover."""
    with Image.open(BytesIO(png)) as image:
        scale = _points_a_pixel(*image.size)
        return Picture(png, image.width * scale, image.height * scale)


def _points_a_pixel(width: int, height: int) -> float:
    return min(_BOX[0] / width, _BOX[1] / height)


def _refusal(name: str, cause: str, remedy: str) -> InputError:
    return InputError(Problem(f"The logo {name} {cause}.", remedy, field="logo"))


def _drawn(name: str, data: bytes) -> bytes:
    from lxml import etree
    from typst import TypstError

    root = parse_xml(name, data)
    for address in root.xpath("//*[local-name() != 'a']/@*[local-name() = 'href']"):
        if not _OWN_ADDRESS.match(address):
            raise _refusal(name, "links to a file outside itself", "Embed that file, or save the logo as PNG.")
    if _has_too_many_shapes(root):
        raise _refusal(name, f"has more than {MAX_SHAPES:,} shapes", "Save it as PNG.")
    try:
        return rasterised(etree.tostring(root, encoding="unicode"), *_BOX, pixels_an_inch=72 * _PIXELS_A_POINT)
    except TypstError:
        raise _refusal(name, "is an SVG that cannot be drawn", "Save it as PNG.") from None


def _has_too_many_shapes(root: Any) -> bool:
    """Each use of a group counts in full, since a few lines can use one another a billion times."""
    by_address = {f"#{element.get('id')}": element for element in root.xpath("//*[@id]")}
    waiting = [root]
    for _ in range(MAX_SHAPES):
        if not waiting:
            break
        element = waiting.pop()
        waiting += element
        for address in element.xpath("@*[local-name() = 'href']"):
            if address in by_address:
                waiting.append(by_address[address])
    return bool(waiting)
