"""What `panel serve explorer` runs once, as the server starts."""

from explorer.hosts import warming


def on_server_loaded(_: object) -> None:
    warming.start()
