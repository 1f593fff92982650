"""The contract between Python and the page, and the records that a scene turns into."""
