import os
import subprocess
import sys

import pytest

SCRIPT = """
import numpy as np
from engine.base.lookup import sort_within_rows
rows = np.tile(np.array([2, 0, 1], np.int32), (100_000, 1))
print(sort_within_rows(rows), rows[-1].tolist())
"""
NO_ROOM = """
import resource, signal
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99))
"""


def run(folder, first="", rows="100_000"):
    env = os.environ | {"NUMBA_CACHE_DIR": str(folder), "NUMBA_DEBUG_CACHE": "1", "PYTHONDONTWRITEBYTECODE": "1"}
    script = first + SCRIPT.replace("100_000", rows)
    done = subprocess.run([sys.executable, "-c", script], env=env, capture_output=True, text=True, check=False)
    assert done.stdout.endswith("-1 [0, 1, 2]\n"), done.stderr
    return "data saved" in done.stdout


@pytest.mark.slow
def test_a_damaged_cache_is_compiled_again_and_mended(tmp_path):
    assert run(tmp_path)
    for pattern, damage in (
        ("*.nbi", lambda data: data[:30]),
        ("*.nbc", lambda data: data[:900] + b"?" * 9 + data[909:]),
    ):
        (path,) = tmp_path.rglob(pattern)
        path.write_bytes(damage(path.read_bytes()))
        assert run(tmp_path)
    assert not run(tmp_path)


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs a limit on the size of files")
def test_a_cache_that_cannot_be_written_is_done_without(tmp_path):
    assert not run(tmp_path, NO_ROOM)


@pytest.mark.slow
def test_middling_input_is_interpreted_in_the_first_run_but_not_in_every_one(tmp_path):
    ticking = "import itertools, time\ntime.thread_time = itertools.count(0, 0.6).__next__\n"
    assert [run(tmp_path, ticking, "2_000") for _ in range(3)] == [False, False, True]
