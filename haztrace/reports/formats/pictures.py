"""Drawings as PNG pictures, for the formats that cannot show SVG."""

import re
from base64 import b64encode
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, cast

from haztrace.reports.document import Picture

if TYPE_CHECKING:
    from typst import Fonts

_PAGE = b"""
#set page(width: auto, height: auto, margin: 0pt, fill: none)
#set text(font: "Libertinus Serif")
#let (width, height) = json(bytes(sys.inputs.box)).map(points => points * 1pt)
#let drawn = image.with(bytes(sys.inputs.svg), format: "svg")
#context if measure(drawn(width: width)).height > height { drawn(height: height) } else { drawn(width: width) }
"""
_OTHER_SCRIPTS = re.compile("[\u0530-\u1cff\u2c00-\U0010ffff]")  # which Typst's own fonts lack


def rasterised(svg: str, width: float, height: float, pixels_an_inch: float = 200) -> bytes:
    """A PNG that fits in so many points. The machine's fonts are used only for letters that need them."""
    from typst import Compiler

    fonts = _fonts(machine_fonts=bool(_OTHER_SCRIPTS.search(svg)))
    compiler = Compiler(root=Path(__file__).parent, font_paths=fonts)
    inputs = {"svg": svg, "box": f"[{width:.2f}, {height:.2f}]"}
    return cast(bytes, compiler.compile(_PAGE, format="png", ppi=pixels_an_inch, sys_inputs=inputs))


@cache
def _fonts(machine_fonts: bool) -> "Fonts":
    from typst import Fonts

    return Fonts(include_system_fonts=machine_fonts)


def data_address(picture: Picture) -> str:
    """The picture itself, in the form of an address."""
    return f"data:image/png;base64,{b64encode(picture.png).decode()}"
