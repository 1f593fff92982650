"""Writes every sample in this folder: `python sample_data/generate.py`. It needs scikit-image."""

import csv
import math
import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import combinations, product
from pathlib import Path
from typing import Any

import galois
import networkx
import numpy as np
from matplotlib import cbook, colors
from PIL import Image
from scipy.ndimage import gaussian_filter
from scipy.spatial import Delaunay
from scipy.spatial.distance import cdist
from skimage import data

import engine
from engine.base.arrays import Array
from engine.base.png_files import png_text
from engine.drawing import Backdrop, Drawing, Place
from engine.poset import Steps

HERE = Path(__file__).parent


def drawn(name: str, n: int, m: int, cells: str, copies: tuple[Place, ...] = (), **positions: Sequence[float]) -> None:
    """`cells` reads "ab:1,2 abc:3,3": letters are vertices. Faces not listed are at 0̂."""
    listed = {simplex: tuple(map(int, steps.split(","))) for simplex, steps in (c.split(":") for c in cells.split())}
    faces = {"".join(face): (0, 0) for s in listed for k in range(1, len(s)) for face in combinations(s, k)}
    rows = [(list(simplex), upper, lower) for simplex, (upper, lower) in (faces | listed).items()]
    f = engine.BipathFiltration.from_simplices(rows, upper_steps=n, lower_steps=m, positions=positions)
    engine.save(replace(f, drawing=Drawing(copies)), HERE / name)


def table(name: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    with open(HERE / name, "w", newline="", encoding="utf-8") as stream:
        csv.writer(stream, lineterminator="\n").writerows([header, *rows])


def closure(triangles: Array) -> list[tuple[int, ...]]:
    faces = {face for t in np.sort(triangles).tolist() for k in (1, 2, 3) for face in combinations(t, k)}
    return sorted(faces, key=lambda face: (len(face), face))


def grid_triangles(rows: int, columns: int, wrap: bool) -> Array:
    a = np.arange(rows * columns).reshape(rows, columns)
    b, c, d = np.roll(a, -1, 1), np.roll(a, -1, 0), np.roll(a, (-1, -1), (0, 1))
    both = np.stack([np.stack([a, b, d], -1), np.stack([a, c, d], -1)])
    return (both if wrap else both[:, :-1, :-1]).reshape(-1, 3)


def by_vertices(triangles: Array, upper: Array, lower: Array, points: Array, n: int) -> engine.BipathFiltration:
    """Each simplex enters with its last vertex. Those after 1̂ are left out."""
    rows = [(s, upper[list(s)].max(), lower[list(s)].max()) for s in closure(triangles)]
    rows = [row for row in rows if row[1] <= n + 1]
    positions = dict(enumerate(points.round(3).tolist()))
    return engine.BipathFiltration.from_simplices(rows, upper_steps=n, lower_steps=n, positions=positions)


def hand_made() -> None:
    cells = "ab:0,0 bc:0,0 ac:1,1 ad:1,2 ae:1,1 de:1,2 cd:2,3 ce:3,1 ace:4,2"
    drawn("paper.json", 3, 2, cells, a=(0, 1.3), b=(-1.6, 0), c=(0, -1.3), d=(2.9, 0), e=(1.15, 0))
    bow = {"a": (0, 0), "b": (-1.8, 1), "c": (-1.8, -1), "d": (1.8, 1), "e": (1.8, -1)}
    drawn("same-order.json", 2, 2, "ab:0,0 ac:0,0 ad:0,0 ae:0,0 bc:1,1 de:2,2", **bow)
    drawn("opposite-order.json", 2, 2, "ab:0,0 ac:0,0 ad:0,0 ae:0,0 bc:1,2 de:2,1", **bow)
    kite = {"a": (0, 1.2), "b": (-1.8, 0), "c": (0, -1.2), "d": (1.8, 0)}
    drawn("two-cycles.json", 1, 1, "ab:0,0 bc:0,0 ac:1,2 ad:2,1 cd:2,1 acd:2,2", **kite)
    strip = {name: (k * 0.8, 1.5 * (k % 2)) for k, name in enumerate("abcdefg")}
    cells = "ac:0,0 bcd:2,4 bd:0,0 de:0,0 ef:0,0 fg:0,0 ab:0,0 ce:1,3 df:2,2 def:4,2 eg:3,1 efg:3,3"
    drawn("five-regions.json", 3, 3, cells, **strip)
    cells = (
        "ab:0,0 ac:0,0 ad:0,0 ae:0,0 af:0,0 bc:1,2 cd:1,2 de:1,2 ef:1,2 bf:1,2 abc:1,3 acd:1,3 ade:1,3 aef:1,3 "
        "abf:1,4 bd:2,1 ce:2,1 df:2,1 be:2,1 cf:2,1 bce:3,2 cdf:3,2 bde:3,2 cef:3,2 bdf:4,2"
    )

    def polar(radius: float, degrees: float) -> tuple[float, float]:
        return round(radius * math.cos(math.radians(degrees)), 4), round(radius * math.sin(math.radians(degrees)), 4)

    inside = {"a": polar(0.46, 120), "b": polar(0.46, 0), "c": polar(0.46, 240)}
    rim = {"d": 180, "e": 120, "f": 60}
    copies = tuple((name, polar(1.1, angle + 180)) for name, angle in rim.items())
    drawn("projective-plane.json", 3, 3, cells, copies, **inside, **{k: polar(1.1, angle) for k, angle in rim.items()})


def growing_balls() -> None:
    """Two rings of points, joined where their balls touch. `index.toml` has the radii, so that the app can draw them.

    The distances are chosen so that no edges cross, and so that at every step the balls have the holes of the complex.
    """
    groups = tomllib.loads((HERE / "index.toml").read_text("utf-8"))["balls"]["balls"]
    radii = {vertex: np.array(group["upper"] + group["lower"]) for group in groups for vertex in group["vertices"]}
    left = np.array([1.3, 0.97] * 3) * np.exp(1j * np.radians([0, 60, 120, 180, 240, 300]))
    right = 4.1 + 1.5 * np.exp(1j * np.radians([180, 118, 81, 19, -19, -81, -118]))
    positions = {vertex: (round(z.real, 3), round(z.imag, 3)) for vertex, z in zip(radii, [*left, *right], strict=True)}
    upper_count = len(groups[0]["upper"])
    rows = []
    for simplex in (simplex for size in (1, 2, 3) for simplex in combinations(radii, size)):
        touching = np.ones(len(radii["a"]), bool)
        for first, second in combinations(simplex, 2):
            touching &= radii[first] + radii[second] >= math.dist(positions[first], positions[second])
        if touching[-1]:
            rows.append((simplex, int(touching[:upper_count].argmax()), int(touching[upper_count:].argmax())))
    upper_names = tuple(f"radius {radius}" for radius in groups[0]["upper"][1:-1])
    lower_names = tuple(
        f"left {left_radius}" if left_radius else f"right {right_radius}"
        for left_radius, right_radius in zip(*(group["lower"][1:-1] for group in groups), strict=True)
    )
    steps = Steps("upper", len(upper_names), names=upper_names), Steps("lower", len(lower_names), names=lower_names)
    filtration = engine.BipathFiltration.from_simplices(
        rows, upper_steps=len(upper_names), lower_steps=len(lower_names), positions=positions
    )
    engine.save(replace(filtration, steps=steps), HERE / "balls.json")


def glued_square(name: str, flipped: bool) -> None:
    """A square of 3 × 3 whose top is its bottom, and whose right side is its left, `flipped` or not.

    The upper path takes the bottom row first and the lower path the left column. One triangle waits for 1̂.
    """

    def vertex(x: int, y: int) -> str:
        return "abcdefghi"[3 * ((-y if flipped and x == 3 else y) % 3) + x % 3]

    steps: dict[frozenset[str], tuple[int, int]] = {}
    for x, y, (dx, dy) in product(range(3), range(3), ((1, 0), (0, 1))):
        corners = (x, y), (x + dx, y + dy), (x + 1, y + 1)
        for face in (subset for size in (1, 2, 3) for subset in combinations(corners, size)):
            upper, lower = (1 + max(corner[axis] for corner in face) for axis in (1, 0))
            pair = (0, 0) if upper == lower == 1 else (5, 5) if face == ((2, 2), (3, 2), (3, 3)) else (upper, lower)
            old = steps.get(cell := frozenset(vertex(*corner) for corner in face), pair)
            steps[cell] = min(old[0], pair[0]), min(old[1], pair[1])
    places = [(vertex(x, y), (1.4 * x, float(y))) for y in range(4) for x in range(4)]
    positions = dict(reversed(places))
    rows = [(cell, *pair) for cell, pair in steps.items()]
    f = engine.BipathFiltration.from_simplices(rows, upper_steps=4, lower_steps=4, positions=positions)
    copies = tuple((label, (round(x, 1), y)) for label, (x, y) in places if positions[label] != (x, y))
    engine.save(replace(f, drawing=Drawing(copies)), HERE / name)


def glued_squares() -> None:
    glued_square("flat-torus.json", flipped=False)
    glued_square("klein-bottle.json", flipped=True)


def torus() -> None:
    around, through = np.divmod(np.arange(14 * 7), 7)
    u, v = 2 * np.pi * around / 14, 2 * np.pi * through / 7
    points = np.stack([(2.2 + np.cos(v)) * np.cos(u), (2.2 + np.cos(v)) * np.sin(u), np.sin(v)], axis=1)
    first = (around == 0) & (through == 0)
    upper = np.where(first, 0, 1 + np.minimum(around, 14 - around) * 6 // 7)
    lower = np.where(first, 0, 1 + np.minimum(through, 7 - through) * 2)
    engine.save(by_vertices(grid_triangles(14, 7, True), upper, lower, points, 6), HERE / "torus.json")


def terrain() -> None:
    land = cbook.get_sample_data("jacksboro_fault_dem.npz")["elevation"][20:280, 40:391]
    heights = land[::7, ::7]
    low, high, n = 500, 680, 17
    levels = np.linspace(low, high, n + 2)
    row, column = np.divmod(np.arange(heights.size), heights.shape[1])
    upper = np.searchsorted(levels, heights.ravel())
    front = 1 + (heights.shape[1] - 1 - column) * (n + 1) // heights.shape[1]
    lower = np.where(upper == 0, 0, front)
    f = by_vertices(grid_triangles(*heights.shape, False), upper, lower, np.stack([column, -row], axis=1), n)
    shares = tuple(round(100 * k / (n + 1), 1) for k in range(1, n + 1))
    steps = (
        Steps("upper", n, tuple(levels[1:-1].tolist()), tuple(f"{level:.0f} m" for level in levels[1:-1])),
        Steps("lower", n, shares, tuple(f"{share:.0f}% across" for share in shares)),
    )
    tints = colors.LinearSegmentedColormap.from_list("land", ["#a9c48b", "#d9d6a0", "#c9a679", "#f4ede2"])
    relief = colors.LightSource(315, 50).shade(land.astype(float), tints, blend_mode="soft", dx=75, dy=90, vert_exag=2)
    picture = np.asarray(Image.fromarray((255 * relief[..., :3]).astype(np.uint8)).quantize(96).convert("RGB"))
    backdrop = Backdrop(png_text(picture), (0, 1 - heights.shape[0], heights.shape[1] - 1, 0), "#2f7fc1")
    drawing = Drawing(backdrop=backdrop, parameters=("water level (m)", "front (% across)"))
    engine.save(replace(f, steps=steps, drawing=drawing), HERE / "terrain.json")


def clouds() -> None:
    random = np.random.default_rng(1)
    angles = random.uniform(0, 2 * np.pi, 110)
    ring = np.stack([np.cos(angles), np.sin(angles)], axis=1) * random.normal(2, 0.14, (110, 1))
    points = np.concatenate([ring, random.uniform(-2.8, 2.8, (45, 2))]).round(3)
    codensity = np.sort(cdist(points, points))[:, 8].round(3)
    table("ring.csv", ["x", "y", "codensity"], np.column_stack([points, codensity]).tolist())

    t = random.uniform(0, 2 * np.pi, 2400)
    circle = np.stack([np.cos(t), np.sin(t), 0 * t], axis=1)
    links = np.where(np.arange(2400)[:, None] % 2, circle, circle[:, [0, 2, 1]] + (1, 0, 0))
    np.save(HERE / "linked-rings.npy", (links + random.normal(0, 0.06, links.shape)).round(3).astype(np.float32))

    names = ["C", "G", "D", "A", "E", "B", "F♯", "D♭", "A♭", "E♭", "B♭", "F"]
    scales = [{(7 * k + note) % 12 for note in (0, 2, 4, 5, 7, 9, 11)} for k in range(12)]
    table(
        "keys.csv",
        ["", *names],
        [[name, *(len(a - b) for b in scales)] for name, a in zip(names, scales, strict=True)],
    )


def images() -> None:
    Image.fromarray(data.immunohistochemistry()).resize((128, 128), Image.Resampling.LANCZOS).save(HERE / "tissue.png")
    y, x = np.mgrid[-20:21, -34:35]
    radii = [np.hypot(x - centre, y) for centre in (-14, 14)]
    bands = [abs(radius - 14) < 3.5 for radius in radii]
    sweeps = [
        np.where(band, abs(np.arctan2(y, sign * x + 14)) / np.pi, 9) for band, sign in zip(bands, (1, -1), strict=True)
    ]
    start = np.minimum(*sweeps) <= 0.1
    masks = [[start | (np.minimum(a, 1 + b) <= t) for t in np.linspace(0, 2, 9)] for a, b in (sweeps, sweeps[::-1])]
    np.savez_compressed(HERE / "figure-eight.npz", upper=masks[0], lower=masks[1])


def porous() -> None:
    """Smoothed noise, which is a sponge at middling levels and a solid with sealed pores at high ones."""
    field = gaussian_filter(np.random.default_rng(4).normal(size=(32, 32, 32)), 2.2, mode="wrap")
    np.savez_compressed(HERE / "porous.npz", np.clip(128 + 40 * field / field.std(), 0, 255).astype(np.uint8))


def graphs() -> None:
    club = networkx.karate_club_graph()
    near = {v: {v, *club[v]} for v in club}
    rows = [
        [u + 1, v + 1, 8 - weight, round(1 - len(near[u] & near[v]) / len(near[u] | near[v]), 3)]
        for u, v, weight in club.edges(data="weight")
    ]
    table("karate.csv", ["source", "target", "weakness of the tie", "difference in friends"], rows)
    weights = np.random.default_rng(3).random((120, 2)).round(3).tolist()
    pairs = combinations(range(16), 2)
    table(
        "random-cliques.csv",
        ["source", "target", "x", "y"],
        [[*p, *w] for p, w in zip(pairs, weights, strict=True)],
    )

    random = np.random.default_rng(2)
    points = np.stack(np.divmod(np.arange(49), 7), axis=1) + random.uniform(-0.2, 0.2, (49, 2))
    hills = [np.exp(-(cdist(points, [centre])[:, 0] ** 2) / 2.5).round(2) for centre in ((2, 3), (4, 3))]
    triangles = [t for t in np.sort(Delaunay(points).simplices).tolist() if cdist(points[t], points[t]).max() < 1.9]
    rows = [[v, hills[0][v], hills[1][v]] for v in range(49)] + [
        [" ".join(map(str, t)), "", ""] for t in sorted(triangles)
    ]
    table("two-hills.csv", ["simplex", "first hill", "second hill"], rows)


def before_and_after() -> None:
    """Two noisy pictures of three rings each. Two rings stay nearly where they were."""
    random = np.random.default_rng(5)
    y, x = np.indices((96, 168))
    rings = {
        "before": [(32, 30, 19), (90, 66, 20), (136, 28, 17)],
        "after": [(33, 31, 19), (89, 66, 21), (141, 72, 14)],
    }
    for name, circles in rings.items():
        shapes = sum(np.exp(-((np.hypot(x - cx, y - cy) - radius) ** 2) / 14) for cx, cy, radius in circles)
        grey = 35 + 190 * shapes + 18 * gaussian_filter(random.normal(size=x.shape), 0.8)
        Image.fromarray(np.clip(grey, 0, 255).astype(np.uint8)).save(HERE / f"{name}.png")


def space_and_shadow() -> None:
    """Three circles in space, and the same points seen from above. The upright circle's shadow is a line."""
    random = np.random.default_rng(6)
    angles = np.linspace(0, 2 * np.pi, 28, endpoint=False)
    flat = np.stack([np.cos(angles), np.sin(angles), np.zeros(len(angles))], axis=1)
    upright = flat[:, [0, 2, 1]]
    points = np.concatenate([flat - (2.9, 0, 0), upright, flat + np.array([2.9, 0, 0])])
    points = (points + random.normal(0, 0.04, points.shape)).round(3)
    table("space.csv", ["x", "y", "z"], points.tolist())
    table("shadow.csv", ["x", "y"], points[:, :2].tolist())


def cell_types() -> None:
    """Tumour cells line three cavities. Immune cells surround one, fill another, and also make a ring of their own."""
    random = np.random.default_rng(7)

    def ring(x: float, y: float, radius: float, count: int) -> Array:
        angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
        return np.array([x, y]) + radius * np.stack([np.cos(angles), np.sin(angles)], axis=1)

    groups = {
        "tumour": [ring(70, 70, 42, 30), ring(215, 60, 38, 28), ring(330, 95, 36, 26)],
        "immune": [ring(70, 70, 53, 34), ring(215, 60, 22, 9), ring(215, 60, 7, 4), ring(205, 165, 34, 24)],
    }
    rows = []
    for label, rings in groups.items():
        points = np.concatenate(rings)
        rows += [[x, y, label] for x, y in (points + random.normal(0, 1.6, points.shape)).round(1).tolist()]
    table("cells.csv", ["x", "y", "cell_type"], rows)


def comparisons() -> None:
    before_and_after()
    space_and_shadow()
    cell_types()


def modules() -> None:
    """Sums of intervals, hidden by a random change of basis at every point."""
    recipes = {
        3: [
            ((0, 3), (0, 3)),
            ((0, 0), (0, 2)),
            ((0, 1), (0, 0)),
            ((1, 3), (3, 3)),
            ((2, 3), (1, 3)),
            ((1, 2), None),
        ],
        4: [
            ((0, 3), (0, 3)),
            ((0, 1), (0, 1)),
            ((1, 3), (2, 3)),
            ((2, 3), (1, 3)),
            ((2, 3), (1, 3)),
            (None, (1, 1)),
        ],
    }
    for order, spans in recipes.items():
        field, random = galois.GF(order), np.random.default_rng(order)
        first, *rest = (engine.BipathModule.interval(2, 2, upper=u, lower=d, field=order) for u, d in spans)
        plain, bases = first.direct_sum(*rest), []
        for size in plain.dims[0] + plain.dims[1][1:-1]:
            while np.linalg.det(basis := field(random.integers(order, size=(size, size)))) == 0:
                continue
            bases.append(basis)
        paths = bases[:4], [bases[0], *bases[4:], bases[3]]
        maps = tuple(
            tuple(np.asarray(path[t + 1] @ field(m) @ np.linalg.inv(path[t]), int) for t, m in enumerate(matrices))
            for path, matrices in zip(paths, plain.maps, strict=True)
        )
        engine.save(replace(plain, maps=maps), HERE / f"module-gf{order}.json")


if __name__ == "__main__":
    for write in (hand_made, glued_squares, torus, porous, terrain, clouds, images, graphs, comparisons, modules):
        write()
    growing_balls()
