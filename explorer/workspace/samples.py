"""The samples that ship with the app, listed in `sample_data/index.toml`."""

import tomllib
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

from engine import Bifiltration, Bipath, InputError
from engine.for_app import File, Options, Source, quote, read
from explorer.workspace import prepared
from explorer.workspace.comparing import Comparing
from explorer.workspace.scene import Origin, Scene, compared_scene, cut_of, new_scene

FIRST = "paper"
_PACKAGED = Path(__file__).parents[1] / "sample_data"  # where a wheel puts the folder
FOLDER = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[2] / "sample_data"


def index() -> dict[str, dict[str, Any]]:
    """The entry of each sample, by its name. On a static site, the lecturer's own examples come first."""
    examples: dict[str, dict[str, Any]] = prepared.find(prepared.EXAMPLES, {})
    return examples | shipped()


@cache
def shipped() -> dict[str, dict[str, Any]]:
    return tomllib.loads((FOLDER / "index.toml").read_text(encoding="utf-8"))


def file_names(entry: dict[str, Any]) -> list[str]:
    return [entry[key] for key in ("file", "second") if key in entry]


def _origin(name: str) -> Origin:
    entry = index()[name]
    files = tuple(File.at(FOLDER / file_name) for file_name in file_names(entry))
    return Origin(files, Options(**entry.get("options", {})), name)


@cache
def _compared(name: str) -> Scene:
    entry = index()[name]
    opened = compared_scene(_origin(name), Comparing(**entry["compare"]))
    return replace(opened, heading=(entry["title"], entry["look"]))


@cache
def _read(name: str) -> tuple[Source, Origin]:
    entry = index()[name]
    origin = _origin(name)
    if "compare" in entry:
        return replace(_compared(name).source, title=entry["title"], description=entry["look"]), origin
    source, _reading = read(origin.files, origin.options)
    source = replace(source, title=entry["title"], description=entry["look"])
    if isinstance(source, Bifiltration):
        return source.cut(**entry.get("cut", {})), origin
    return source, origin


def load_sample(name: str) -> Source:
    """One of the app's samples, such as `"paper"`, `"torus"` or `"terrain"`.

    Parameters
    ----------
    name : str
        The sample's name. The message for an unknown name lists them all.

    Returns
    -------
    BipathFiltration or BipathModule
        The sample as the app shows it. Data with two parameters comes cut along the sample's bipath.

    Examples
    --------
    >>> len(load_sample("paper"))
    14
    """
    _check_name(name)
    source, _origin = _read(name)
    return source


def _check_name(name: str) -> None:
    if not isinstance(name, str) or name not in index():
        raise InputError(f"There is no sample {quote(name)}. The samples are {', '.join(index())}.")


def key_of(name: str) -> str:
    """Under this key a static site has the sample's scene."""
    return prepared.key_of("sample", name)


def scene(name: str, field: int | None = None, bipath: Bipath | None = None) -> Scene:
    """A sample, newly opened. With its own field and cut, it is decomposed only once for all visitors."""
    _check_name(name)
    usual = prepared.recall(key_of(name), partial(_usual_scene, name))
    field = field or usual.result.field
    if usual.bifiltration and bipath and bipath != usual.bipath:
        return new_scene(cut_of(usual.bifiltration, bipath), field, usual.origin, usual.degree)
    is_usual = field == usual.result.field or usual.filtration is None  # a module has its own field
    return (usual if is_usual else usual.over(field)).again()


@cache
def _usual_scene(name: str) -> Scene:
    entry = index()[name]
    if "compare" in entry:
        return _compared(name)
    source, origin = _read(name)
    opened = new_scene(source, entry.get("field"), origin, entry.get("degree"))
    return replace(opened, steps=tuple(entry["steps"])) if "steps" in entry else opened
