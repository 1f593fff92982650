"""What `panel serve explorer` runs for each visitor."""

from explorer.serving import TITLE, page

page().servable(title=TITLE)
