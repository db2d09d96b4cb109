"""The limits on the size of what is read."""

MAX_FILE_BYTES = 200 * 2**20
MAX_EXPANDED_BYTES = 500 * 2**20
MAX_MARKDOWN_BYTES = 5 * 2**20
MAX_COLUMNS = 1000
MAX_CELLS = 20_000_000
HEADER_SEARCH_ROWS = 100  # a header must be among these first rows
