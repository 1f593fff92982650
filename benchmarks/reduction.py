"""The whole bipath diagram, beside GUDHI's two ordinary barcodes and Ripser's."""

import multiprocessing
import pickle
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import psutil

import engine
from benchmarks.timing import heading, medians, row, seconds
from benchmarks.workloads import WORKLOADS, Workload
from engine.poset import PATHS


def ours(load: Workload, field: int = 2) -> engine.Result:
    return engine.decompose(load.filtration(), field, load.max_degree)


def by_gudhi(load: Workload) -> None:
    import gudhi

    for steps in (load.upper, load.lower):
        tree = gudhi.SimplexTree()
        for rows, own in zip(load.simplices, steps, strict=True):
            tree.insert_batch(rows.T, own)
        tree.compute_persistence(homology_coeff_field=2, persistence_dim_max=load.max_degree is None)


def by_ripser(load: Workload) -> None:
    from ripser import ripser
    from scipy.sparse import coo_matrix

    for steps in (load.upper, load.lower):
        matrix = coo_matrix((steps[1].astype(float), tuple(load.simplices[1].T)), (len(load.points),) * 2)
        ripser(matrix, distance_matrix=True, maxdim=1)


def _memory(warm_up: bytes, measured: bytes) -> tuple[int, int]:
    """In a fresh process: the peak resident size, and how much of it the run itself added."""
    ours(pickle.loads(warm_up))
    load, process = pickle.loads(measured), psutil.Process()
    before = peak = process.memory_info().rss
    worker = threading.Thread(target=ours, args=(load,))
    worker.start()
    while worker.is_alive():
        peak = max(peak, process.memory_info().rss)
        time.sleep(0.001)
    return peak, peak - before


def memory(warm_up: Workload, load: Workload) -> tuple[int, int]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_memory, pickle.dumps(warm_up), pickle.dumps(load)).result()


def slowest_cycle(result: engine.Result) -> float:
    """Over the five longest intervals and twenty random ones of each kind, first calls included."""
    lengths, times = (result.spans[:, :, 1] - result.spans[:, :, 0]).sum(axis=1), []
    kinds = result.degrees * 5 + result.regions
    for kind in np.unique(kinds):
        own = np.flatnonzero(kinds == kind)
        for index in (*own[np.argsort(-lengths[own])[:5]], *np.random.default_rng(0).choice(own, 20)):
            times += [seconds(partial(result[index].cycle, path)) for path in PATHS]
    return max(times)


def run() -> None:
    extras = []
    heading("Workload", "Cells", "Intervals", "Ours", "GUDHI", "Ours ÷ GUDHI", "Target", "Ripser")
    for name, (build, cells, target) in WORKLOADS.items():
        load, tenth, tiny = build(cells), build(cells // 10), build(8_000)
        works = partial(ours, load), partial(by_gudhi, load), partial(ours, load, 3), partial(ours, tenth)
        mine, theirs, ternary, small = medians(*works)
        other = f"{medians(partial(by_ripser, load))[0]:.2f} s" if name == "rips" else ""
        figures = f"{mine:.2f} s", f"{theirs:.2f} s", f"{mine / theirs:.2f}", f"≤ {target}", other
        row(name, f"{load.cells:,}", f"{len(ours(load)):,}", *figures)
        slowest_cycle(ours(tiny))
        (peak, added), (_, added_small) = memory(tiny, load), memory(tiny, tenth)
        growth = f"{mine / small:.1f}×", f"{added / added_small:.1f}×"
        cycle = f"{1000 * slowest_cycle(ours(load)):.0f} ms"
        extras.append((name, f"{ternary / mine:.2f}", f"{peak / 1e6:.0f} MB", *growth, cycle))
    heading(
        "Workload",
        "GF(3) ÷ GF(2)",
        "Peak memory",
        "Time for 10× cells",
        "Memory for 10× cells",
        "Slowest cycle",
    )
    row("Target", "≤ 2", "≤ 1,000 MB", "≤ 15×", "≤ 12×", "≤ 50 ms")
    for cells_of_row in extras:
        row(*cells_of_row)
