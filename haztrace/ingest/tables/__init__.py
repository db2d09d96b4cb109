"""The second stage of an import: finding the tables in a sheet, and what their headings and cells say."""
