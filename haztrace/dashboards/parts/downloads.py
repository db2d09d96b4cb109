"""Files that the log writes, handed to the browser."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import streamlit as st

from haztrace.dashboards.parts.markup import notice
from haztrace.dashboards.parts.messages import page_text, warn
from haztrace.errors import HaztraceError


def download(label: str, file_name: str, write: Callable[[Path], object], key: str = "") -> None:
    """The file is written when it is asked for, here on the page, so that a refusal can be shown."""
    if not st.button(label, icon=":material/description:", key=f"write {key or file_name}"):
        return
    try:
        with st.spinner("Writing the file"), TemporaryDirectory() as folder:
            path = Path(folder, file_name)
            result = write(path)
            content = path.read_bytes()
    except HaztraceError as error:
        return notice(page_text(error.message), "bad")
    st.download_button("Download", content, file_name, type="primary", icon=":material/download:", on_click="ignore")
    warn(getattr(result, "warnings", ()))
