"""The diagram as TikZ. The only text of the user's in it is the names of the parameters, which are escaped."""

import re
import unicodedata

import numpy as np

from engine import InputError, Result
from explorer.plots import axes, geometry
from explorer.plots.palette import LIGHT

_WIDTH_CM = 8
_POINTS_IN_CM = 28.45
_MOST_POINTS = 5_000  # TeX runs out of memory not far beyond
_TEX = {"⟨": r"\langle ", "⟩": r"\rangle", "0̂": r"\hat{0}", "1̂": r"\hat{1}", "′": "'"}


def tex_math(notation: str) -> str:
    """A step's symbol or an interval's label, in TeX's math mode."""
    for mark, tex in _TEX.items():
        notation = notation.replace(mark, tex)
    return f"${notation}$"


def _tex_text(text: str) -> str:
    """Any LaTeX can set these letters, whatever fonts it has."""
    bare = "".join(own for own in unicodedata.normalize("NFKD", text) if not unicodedata.combining(own))
    bare = re.sub(r"[^A-Za-z0-9 .,:;()/+=*%&#$_{}-]", "?", bare.replace("−", "-").replace("≤", "up to"))
    return re.sub(r"[%&#$_{}]", r"\\\g<0>", bare)


def diagram(result: Result, degree: int, by_value: bool, standalone: bool) -> str:
    steps, at = result.steps, geometry.places(result.steps, by_value)
    dots, regions = geometry.dots(result, degree, at), geometry.regions(steps, at)
    if len(dots) > _MOST_POINTS:
        raise InputError(f"TikZ takes at most {_MOST_POINTS:,} points, and this has {len(dots):,}. Export a PDF.")
    low = min(min(point) for region in regions for point in region.outline)

    def xy(x: float, y: float) -> str:
        return "({:.3f},{:.3f})".format(*(value * _WIDTH_CM / at[-1] for value in (x, y)))

    lines = [rf"\definecolor{{bipath{name}}}{{HTML}}{{{colour[1:].upper()}}}" for name, colour in LIGHT.regions.items()]
    table, point = np.array([dot[:3] for dot in dots]).reshape(-1, 3), at[-1] / _WIDTH_CM / _POINTS_IN_CM
    regions = geometry.lettered(regions, table[:, :2], 12 * point)
    texts, stretches = geometry.numbers(dots, regions, 7 * point), axes.scale(result.source).stretches
    style = geometry.Crowding.of(table[:, 2], 1.4 / point, len(texts))
    for name, outline, anchor in regions:
        lines.append(rf"\fill[bipath{name}!13] {' -- '.join(xy(*point) for point in outline)} -- cycle;")
        lines.append(rf"\node[text=bipath{name}!65, font=\large] at {xy(*anchor)} {{$\mathrm{{{name}}}$}};")
    lines.append(rf"\draw {xy(low, at[-1] - low)} -- {xy(low, low)} -- {xy(at[-1] - low, low)};")
    font, size = (r"\scriptsize", 7) if stretches else (r"\small", 9)
    for axis, where, stub, title in zip(
        "xy", ("below", "left"), ("(0,-0.08)", "(-0.08,0)"), axes.AXIS_TITLES, strict=True
    ):

        def beside(place: float, gap: float = 0, upright: bool = axis == "y") -> str:
            return xy(low - gap * point, place) if upright else xy(place, low - gap * point)

        ticks = axes.ticks(result.source, at, axis, size * point * (0.6 if axis == "x" else 1.6))
        for place, text, is_symbol in ticks:
            label = tex_math(text if is_symbol else text.replace("−", "-"))
            lines.append(rf"\draw {beside(place)} -- ++{stub} node[{where}, inner sep=2pt, font={font}] {{{label}}};")
        gap = 8 + (size if axis == "x" else 0.55 * size * max(len(tick.text) for tick in ticks))
        turned = "below" if axis == "x" else "above, rotate=90"
        for stretch in stretches:
            first, last = axes.extent(stretch, at)
            width, colour = (last - first) / point, f"bipath{'UD'[stretch.side]}"
            text = _tex_text(geometry.printable(stretch.label, max(3, int(width / 2.2))).replace("…", "..."))
            node = rf"node[midway, {turned}, align=center, text width={width:.0f}pt, inner xsep=0, font=\scriptsize]"
            lines.append(rf"\draw[{colour}, thick] {beside(first, gap)} -- {beside(last, gap)} {node} {{{text}}};")
        words = title.replace("    ", r"\quad ")
        lines.append(rf"\node[{turned}, font=\small] at {beside(at[-1] / 2, gap + 21 * bool(stretches))} {{{words}}};")

    def dot(x: float, y: float, count: int, colour: str) -> str:
        return (
            rf"\fill[{colour}, opacity={style.shades(count):.2f}] {xy(x, y)} circle ({0.3 * style.sizes(count):.2f}pt);"
        )

    lines += [dot(x, y, count, f"bipath{interval.region}") for x, y, count, interval in dots]
    for k, count in enumerate(style.key):
        lines.append(dot(x := at[-1] - 32 * point * (3 - k), y := at[-1] - low, count, "black"))
        texts.append((x + 14 * point, y, rf"$\times{count}$"))
    lines += [rf"\node[font=\scriptsize] at {xy(x, y)} {{{text}}};" for x, y, text in texts]
    picture = "\\begin{tikzpicture}\n" + "".join(f"  {line}\n" for line in lines) + "\\end{tikzpicture}\n"
    if not standalone:
        return picture
    preamble = "\\documentclass{article}\n\\usepackage{tikz}\n\\pagestyle{empty}\n"
    return f"{preamble}\\begin{{document}}\n{picture}\\end{{document}}\n"
