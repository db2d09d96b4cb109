"""One document, written as PDF, HTML or XLSX."""
