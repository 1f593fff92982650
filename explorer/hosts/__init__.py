"""Where the page lives: the Panel component, the server, and the notebook's `Explorer`."""
