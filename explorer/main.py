"""What `panel serve explorer` runs for each visitor."""

from explorer.hosts.serving import TITLE, page

page().servable(title=TITLE)
