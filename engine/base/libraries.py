"""What this Python has. In a browser it has neither threads nor SciPy, so small cases use NumPy alone everywhere."""

import sys
from functools import cache
from importlib import import_module

IN_BROWSER = sys.platform == "emscripten"
FULL_VERSION = "the full version: see Menu › The full version"  # as a message in a browser names it
FEW_POINTS = 500


@cache
def has_library(module: str) -> bool:
    """Whether it can be imported. This imports it."""
    try:
        import_module(module)
    except ImportError:
        return False
    return True


def is_for_scipy(count: int) -> bool:
    """Whether to hand a job on this many points or vertices to SciPy. Without SciPy, NumPy does it more slowly."""
    return count > FEW_POINTS and has_library("scipy")
