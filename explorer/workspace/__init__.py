"""One visitor's work: what is on show, its history, its background jobs, and how it is linked to and kept."""
