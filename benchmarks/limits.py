"""What it costs to refuse input that is past a limit, and how soon cancelled work stops."""

import gzip
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from benchmarks.timing import heading, megabytes, row
from engine.base.progress import Cancelled, Monitor
from tests.explorer.workspace.long_jobs import LONG_JOBS


def _too_large(folder: Path) -> Iterator[tuple[str, list[object]]]:
    def saved(name: str, write: Callable[[Path], object]) -> Path:
        write(folder / name)
        return folder / name

    def packed(name: str, **arrays: object) -> Path:
        return saved(name, lambda path: np.savez_compressed(path, **arrays))

    def zeros(*shape: int) -> object:
        return np.broadcast_to(np.uint8(0), shape)

    def written(name: str, text: str) -> Path:
        return saved(name, lambda path: path.write_text(text))

    yield "100 million points in `.npz`", [packed("points.npz", points=zeros(10**8, 2))]
    yield "Distances of 20,000 points", [packed("distances.npz", distances=zeros(20_000, 20_000))]
    yield "A 12,000² array", [saved("array.npy", lambda path: np.save(path, zeros(12_000, 12_000)))]
    yield "A 400³ volume", [packed("volume.npz", a=zeros(400, 400, 400), b=zeros(400, 400, 400))]
    picture = saved("large.png", Image.new("L", (13_000, 13_000)).save)
    yield "A 13,000² PNG", [picture]
    yield "The same with `--downsample 26`, which opens", [picture, "--downsample", 26]
    yield "A table of 6 million simplices", [written("rows.csv", "simplex,upper,lower\n" + "a,1,1\n" * 6_000_000)]
    yield (
        "1.2 GB of gzipped text",
        [saved("a.gz", lambda path: path.write_bytes(gzip.compress(b"1 2\n" * 10**6) * 300))],
    )
    yield "A step of 10⁹", [written("step.csv", "simplex,upper,lower\na,1000000000,1\n")]
    module = {"format": "bipath-module", "version": 1, "field": 2, "upper_maps": [[]], "lower_maps": [[]]}
    dims = {"upper_dims": [10**9, 0], "lower_dims": [10**9, 0]}
    yield "A module of dimension 10⁹", [written("module.json", json.dumps(module | dims))]
    cloud = saved("cloud.npy", lambda path: np.save(path, np.random.default_rng(0).random((50_000, 4))))
    yield "All pairs of 50,000 points", [cloud, "--max-scale", 2]
    yield "`gaussian` on 50,000 points", [cloud, "--function", "gaussian"]
    yield "A cut of 10⁸ steps", [written("square.csv", "x,y\n0,0\n0,1\n1,0\n"), "--steps", 10**8]


def refusals() -> None:
    heading("`bipath diagram` on", "Exit status", "Time", "Peak memory")
    # A child's peak starts at its parent's size, so a small process stands between.
    measure = (
        "import resource, subprocess as s, sys; print(s.run(sys.argv[1:], capture_output=True).returncode, "
        "resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    with tempfile.TemporaryDirectory() as folder:
        for name, arguments in _too_large(Path(folder)):
            command = [Path(sys.executable).with_name("bipath"), "diagram", *map(str, arguments)]
            start = time.perf_counter()
            status, peak = subprocess.check_output([sys.executable, "-c", measure, *command], text=True).split()
            size = int(peak) * (1 if os.uname().sysname == "Darwin" else 1000)
            row(name, status, f"{time.perf_counter() - start:.1f} s", megabytes(size))


def _longest_deafness(work: Callable[[], object], seconds: float = 15) -> float:
    """The longest time between two places at which the work could have been cancelled."""
    monitor, times = Monitor(), [time.perf_counter(), 0.0]

    def note() -> None:
        times[:] = (now := time.perf_counter()), max(times[1], now - times[0])

    class Flag(np.ndarray):
        def __getitem__(self, at: Any) -> Any:
            note()
            return super().__getitem__(at)

    monitor.stop, timer = monitor.stop.view(Flag), threading.Timer(seconds, monitor.cancel)
    timer.start()
    try:
        with monitor.watching():
            work()
    except Cancelled:
        pass
    timer.cancel()
    note()
    return times[1]


def run() -> None:
    refusals()
    heading("Cancelling", "Longest wait")
    for name, prepare in LONG_JOBS.items():
        row(name, f"{_longest_deafness(prepare(100_000)):.2f} s")
