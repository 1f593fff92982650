"""The server's background compiling. Its processes are silent, so a fault there would only show as a slow lesson."""

import os
import subprocess
import sys
from pathlib import Path

from explorer.hosts import warming

OPEN_ALL = """
from engine.base import progress
from explorer.workspace import samples
with progress.unwatched():
    for name in samples.index():
        samples.scene(name).result.intervals
"""


def test_after_the_workers_no_sample_compiles_anything(tmp_path):
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "NUMBA_DEBUG_CACHE": "1"}
    start = {"cwd": Path(warming.__file__).parents[2], "env": env}
    commands = ([sys.executable, "-m", warming.__name__, *share] for share in warming._SHARES)
    for worker in [subprocess.Popen(own, stdin=subprocess.PIPE, **start) for own in commands]:
        assert worker.wait() == 0
        worker.stdin.close()
    said = subprocess.run([sys.executable, "-c", OPEN_ALL], capture_output=True, text=True, check=True, **start).stdout
    assert "data loaded" in said
    assert "data saved" not in said
