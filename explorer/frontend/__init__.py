"""The scripts and styles of the page. `bundle` joins them."""
