"""The diagram as TikZ. It holds only numbers and the paper's symbols, never text of the user's."""

from engine import InputError, Result
from explorer.plots import geometry
from explorer.plots.palette import LIGHT

_WIDTH_CM = 8
_MOST_POINTS = 5_000  # TeX runs out of memory not far beyond
_TEX = {"⟨": r"\langle ", "⟩": r"\rangle", "0̂": r"\hat{0}", "1̂": r"\hat{1}", "′": "'"}


def tex_math(notation: str) -> str:
    """A step's symbol or an interval's label, in TeX's math mode."""
    for mark, tex in _TEX.items():
        notation = notation.replace(mark, tex)
    return f"${notation}$"


def diagram(result: Result, degree: int, by_value: bool, standalone: bool) -> str:
    steps, at = result.steps, geometry.places(result.steps, by_value)
    dots, regions = geometry.dots(result, degree, at), geometry.regions(steps, at)
    if len(dots) > _MOST_POINTS:
        raise InputError(f"TikZ takes at most {_MOST_POINTS:,} points, and this has {len(dots):,}. Export a PDF.")
    low = min(min(point) for region in regions for point in region.outline)

    def xy(x: float, y: float) -> str:
        return "({:.3f},{:.3f})".format(*(value * _WIDTH_CM / at[-1] for value in (x, y)))

    lines = [rf"\definecolor{{bipath{name}}}{{HTML}}{{{colour[1:].upper()}}}" for name, colour in LIGHT.regions.items()]
    for name, outline, anchor in regions:
        lines.append(rf"\fill[bipath{name}!13] {' -- '.join(xy(*point) for point in outline)} -- cycle;")
        lines.append(rf"\node[text=bipath{name}!65, font=\large] at {xy(*anchor)} {{$\mathrm{{{name}}}$}};")
    lines.append(rf"\draw {xy(low, at[-1] - low)} -- {xy(low, low)} -- {xy(at[-1] - low, low)};")
    for axis, where, stub in (("x", "below", "(0,-0.08)"), ("y", "left", "(-0.08,0)")):
        for place, own, step in geometry.ticks(steps, at, axis, 5 if any(s.values for s in steps) else 12):
            value = geometry.tick_value(own, step).replace("-", "$-$")
            text = tex_math(own.symbol(step)) + (rf"\\[-2pt]{{\tiny {value}}}" if value else "")
            start = xy(place, low) if axis == "x" else xy(low, place)
            lines.append(rf"\draw {start} -- ++{stub} node[{where}, align=center, font=\small] {{{text}}};")
    across, up = (title.replace("    ", r"\quad ") for title in geometry.AXIS_TITLES)
    lines.append(rf"\node[below=0.9cm, font=\small] at {xy(at[-1] / 2, low)} {{{across}}};")
    lines.append(rf"\node[rotate=90, above=1.2cm, font=\small] at {xy(low, at[-1] / 2)} {{{up}}};")
    for x, y, count, interval in dots:
        number = rf" node[above right, inner sep=2pt, font=\scriptsize] {{{count}}}" if count > 1 else ""
        lines.append(
            rf"\fill[bipath{interval.region}] {xy(x, y)} circle ({2.2 if len(dots) < 200 else 1.2}pt){number};"
        )
    picture = "\\begin{tikzpicture}\n" + "".join(f"  {line}\n" for line in lines) + "\\end{tikzpicture}\n"
    if not standalone:
        return picture
    preamble = "\\documentclass{article}\n\\usepackage{tikz}\n\\pagestyle{empty}\n"
    return f"{preamble}\\begin{{document}}\n{picture}\\end{{document}}\n"
