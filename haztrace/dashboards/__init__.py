"""The Streamlit pages. They only show, and call the log."""
