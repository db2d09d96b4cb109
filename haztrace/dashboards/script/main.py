"""What Streamlit runs on every interaction. It is alone here because Streamlit puts its folder on the import path."""

from haztrace.dashboards.shell import run

run()
