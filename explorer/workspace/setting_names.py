"""Python's arguments as the app's controls, for messages."""

from engine.for_app import FULL_VERSION, IN_BROWSER, KINDS

# The controls that are not a line of the dialog "How to read the data".
_OTHER_CONTROLS = {
    "start": "the corner 0̂ in the Plane tab",
    "end": "the corner 1̂ in the Plane tab",
    "steps": "the steps in the Plane tab",
    "suggest": "Suggest in the Plane tab",
    "field": "the field",
    "repair": "Repair",
    "descending": "Settings › high values first",
    "max_cells": f"use {FULL_VERSION}" if IN_BROWSER else "bipath serve --max-cells",
}
_COMPARING_CONTROLS = {
    "descending": "“High values first” in the Compare tab",
    "paired": "“Same items” in the Compare tab",
    "ranks": "“By ranks” in the Compare tab",
    "tolerance": "“Tolerance” in the Compare tab",
    "end": "bipath compare --to",  # the page can move a level only once one has been chosen
    "roles": "Settings › Columns",
}


def as_setting(name: str, value: object = None) -> str:
    """An option as the page labels it: `Settings › Max scale`, or `Settings › Kind: points`."""
    label = _OTHER_CONTROLS.get(name, "Settings › " + name.replace("_", " ").capitalize())
    if value is None or isinstance(value, bool):
        return label
    text = ", ".join(map(str, value)) if isinstance(value, tuple | list) else str(value)
    return f"{label}: {KINDS.get(text, text) if name == 'kind' else text}"


def as_comparing_control(name: str, value: object = None) -> str:
    """The same while two data sets are compared."""
    if name not in _COMPARING_CONTROLS:
        return as_setting(name, value)
    return f"{_COMPARING_CONTROLS[name]}, turned off" if value is False else _COMPARING_CONTROLS[name]


def as_level_control(name: str, value: object = None) -> str:
    """The same while the level of a comparison is moved."""
    return "the level in the Compare tab" if name == "end" else as_comparing_control(name, value)


def names_a_setting(message: str) -> bool:
    """Whether a message sends its reader to the settings for reading a file, which can also make it smaller."""
    return "Settings ›" in message or as_setting("max_cells") in message
