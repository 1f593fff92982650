// Written by `python -m explorer.payloads.declarations`. Change the Python, not this file.

export const PATHS = /** @type {const} */ (["upper", "lower"]);
export const REGIONS = "BLRUD";
export const START = "0̂";
export const END = "1̂";
export const STEP_MARKS = /** @type {const} */ (["", "′"]);
export const BRACKETS = "⟨⟩";
export const LABEL_ENDS = {"L": [[1, 1], [0, 1]], "R": [[0, 0], [1, 0]], "U": [[0, 0], [0, 1]], "D": [[1, 1], [1, 0]]};
export const NOT_YET = -1;
export const CHANNELS = /** @type {const} */ (["shell", "busy", "notice", "poset", "steps", "cells", "intervals", "beside", "selection", "group", "weights", "inspection", "kept", "editor", "plane", "algorithm", "compare", "lessons", "talk"]);
export const REGION_MEANINGS = {"B": "lives everywhere", "L": "starts at 0̂, dies on both paths", "R": "born on both paths, reaches 1̂", "U": "upper path only", "D": "lower path only"};
export const NOT_THIS_ONE = "Not this one. That is {label} ({meaning}).";
export const THE_ANSWER = "The answer is {answer}.";
export const AXIS_TITLES = /** @type {const} */ (["upper: born at    /    lower: last alive at", "upper: last alive at    /    lower: born at"]);
export const CROWD = 40;
export const TURN = /** @type {const} */ ([0.2, 0.86]);
export const LAYERS = /** @type {const} */ (["faces", "lit-faces", "halo-edges", "halo-marks", "edges", "dot-marks", "lit-edges", "marks", "lit-marks", "texts"]);
export const MARKERS = {"B": "star", "L": "square", "R": "circle", "U": "triangle", "D": "inverted_triangle"};
export const MAX_UPLOAD_BYTES = 200000000;
export const MAX_PASTED_CHARACTERS = 5000000;
export const MAX_LINK_LENGTH = 8000;
export const MOST_PINS = 4;
export const TABLE_PAGE = 50;
export const LIGHT = {"paper": "#ffffff", "ink": "#273449", "muted": "#5b677a", "faint": "#c3cbd8", "face": "#8a99b3", "solid": "#6d5bd0", "paths": ["#0072b2", "#d55e00"], "regions": {"B": "#4b5563", "L": "#b5508a", "R": "#00876a", "U": "#0072b2", "D": "#d55e00"}, "cycle": "#c2187f", "halo": "#ffd83d", "secondHalo": "#7fd0ff", "join": "#009e73", "pins": ["#009e73", "#56b4e9", "#e69f00", "#6d28d9"], "weights": ["#7b68d8", "#f0a800"]};
export const DARK = {"paper": "#161d2b", "ink": "#dbe3f0", "muted": "#9aa7bc", "faint": "#46536a", "face": "#8496b5", "solid": "#a79bf5", "paths": ["#56b4e9", "#ff9a4d"], "regions": {"B": "#cbd5e1", "L": "#e793c2", "R": "#3ccfa5", "U": "#56b4e9", "D": "#ff9a4d"}, "cycle": "#ff6ec7", "halo": "#8f7a10", "secondHalo": "#1f6c99", "join": "#3ccfa5", "pins": ["#3ccfa5", "#9bd7ff", "#ffc34d", "#b9a2ff"], "weights": ["#7b68d8", "#a87b00"]};
export const KINDS = {"points": "points", "distances": "distances", "lower-triangle": "a lower triangle of distances", "condensed": "condensed distances", "correlations": "correlations", "graph": "a graph", "image": "an image", "channels": "stored channels", "volume": "a volume"};
export const CONSTRUCTIONS = /** @type {const} */ (["function-rips", "degree-rips", "delaunay"]);
