"""Building the static site: the whole explorer as plain files, with Python running in each visitor's browser."""
