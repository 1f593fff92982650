"""The sizes past which the app refuses or thins something. docs/data.md lists them for users."""

MAX_EDITED_CELLS = 100_000
MAX_UPLOAD_BYTES = 200_000_000
SITE_UPLOAD_BYTES = 10_000_000  # on the static site, for a visitor's file and for an example
MAX_PASTED_CHARACTERS = 5_000_000
MAX_KEPT_BYTES = 20_000_000
MAX_KEPT_CELLS = 200_000
MAX_LINK_LENGTH = 8_000
MOST_PINS = 4
TABLE_PAGE = 50
