"""Compiling the kernels while the server's first visitor is still reading, so that no sample waits for the compiler.

Idle processes fill numba's cache by opening the samples. The server then does the same, which only loads.
"""

import contextlib
import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from functools import cache
from pathlib import Path

# Each line is one process's share. Together they reach every kernel that a sample needs.
_SHARES = (("linked-rings", "ring"), ("terrain", "tissue", "porous"))
_DELAY = 1.0  # seconds, for the first page


def _tighten_small_cycles() -> None:
    """Compile the kernels that cycles need, on samples small enough to decompose without any. One process begins with
    this, or both would compile the decomposition's kernels side by side."""
    from engine.base import kernels, progress
    from explorer.workspace import samples

    with progress.unwatched():
        intervals = [own for name in ("five-regions", "flat-torus") for own in samples.scene(name).result.intervals]
        with kernels.eagerly():
            for interval in intervals:
                interval.cycle("lower" if interval.region == "D" else "upper", tight=True)


def _open_samples(names: Sequence[str]) -> None:
    from engine.base import kernels, progress
    from explorer.workspace import samples

    with progress.unwatched(), kernels.eagerly():
        for name in names:
            scene = samples.scene(name)
            for degree in (0, 1) if name != _SHARES[0][0] and scene.filtration else ():
                scene.result.in_degree(degree)[1].cycle("upper", tight=True)
            if b := scene.bifiltration:
                b.shading(b.window, 1, 2).refine(0.2)


def _warm() -> None:
    time.sleep(_DELAY)
    try:
        start = {"cwd": Path(__file__).parents[2], "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        commands = ([sys.executable, "-m", __name__, *share] for share in _SHARES)
        for worker in [subprocess.Popen(own, stdin=subprocess.PIPE, **start) for own in commands]:  # type: ignore[call-overload]
            worker.wait()
            worker.stdin.close()
        _open_samples([name for share in _SHARES for name in share])
    except Exception as error:  # a sample will then compile what it needs
        logging.getLogger("explorer").warning("Compiling in the background failed: %s", error)


@cache
def start() -> None:
    threading.Thread(target=_warm, daemon=True).start()


def _end_with_the_server() -> None:
    """However the server ends, that closes the pipe."""
    os.read(0, 1)
    os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    with contextlib.suppress(AttributeError):  # Windows has no nice
        os.nice(19)
    if tuple(sys.argv[1:]) == _SHARES[0]:
        _tighten_small_cycles()
    _open_samples(sys.argv[1:])
