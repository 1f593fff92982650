"""A web host that only hands out files. It knows the types of pages and scripts, and sends no special header."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

TYPES = {".html": "text/html", ".js": "text/javascript"}


class Handler(SimpleHTTPRequestHandler):
    def guess_type(self, path):
        return TYPES.get(Path(path).suffix, "application/octet-stream")

    def do_GET(self):
        host = self.server
        host.paths.append(self.path)
        if self.path.endswith(".wasm"):
            host.python_may_load.wait()
        if host.lacks and host.lacks in self.path:
            self.send_error(404)
        else:
            super().do_GET()

    def log_message(self, *_):
        pass


class PlainHost(ThreadingHTTPServer):
    """Serves `root` while it is entered. A test may hold Python back, or name a part of a path that it `lacks`."""

    def __init__(self, root, subfolder=""):
        super().__init__(("127.0.0.1", 0), partial(Handler, directory=root))
        self.url = f"http://localhost:{self.server_port}/{subfolder}"
        self.paths = []
        self.lacks = ""
        self.python_may_load = threading.Event()
        self.python_may_load.set()

    def handle_error(self, *_):
        """A browser that closes in the middle of a download is no failure."""

    def __enter__(self):
        threading.Thread(target=self.serve_forever, daemon=True).start()
        return self

    def __exit__(self, *_):
        self.python_may_load.set()
        self.shutdown()
        self.server_close()
