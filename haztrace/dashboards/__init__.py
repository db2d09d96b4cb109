"""The Streamlit dashboards, and the server that guards them."""

from functools import cache
from pathlib import Path

ASSETS = Path(__file__).with_name("assets")


@cache
def asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")
