"""The HTTP API that `serve` answers under /api/v1, its tokens, and the client behind `import --server`."""

PREFIX = "/api/v1"
MOST_UPLOAD_BYTES = 50 * 2**20
MOST_FILES = 500
MOST_OTHER_BYTES = 100 * 2**10
REQUESTS_A_MINUTE = 600
