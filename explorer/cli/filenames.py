"""Arguments that name files. Windows' shells leave a pattern such as `*.csv` for the program to expand."""

import glob
import os
from argparse import Action, ArgumentError, ArgumentParser, ArgumentTypeError, Namespace
from typing import Any


def _matches(word: str) -> list[str] | None:
    """The names that a pattern stands for, in order, or None if the word is no pattern."""
    if not {"*", "?"} & set(word) or os.path.exists(word):
        return None
    return sorted(glob.glob(word.replace("[", "[[]")))  # on Windows, a bracket is only ever part of a name


def one_file(word: str) -> str:
    """The `type` of an argument that names one file."""
    names = _matches(word)
    if names is None:
        return word
    if len(names) != 1:
        raise ArgumentTypeError(f"one file is needed, but {word} matches {len(names) or 'none'}")
    return names[0]


class SeveralFiles(Action):
    """The `action` of an argument that names several files, or exactly `count`. If `optional`, it may name none."""

    def __init__(
        self, option_strings: list[str], dest: str, count: int | None = None, optional: bool = False, **others: Any
    ) -> None:
        others["required"] = not optional
        super().__init__(option_strings, dest, nargs="*" if optional else "+", **others)
        self.count = count

    def __call__(self, parser: ArgumentParser, namespace: Namespace, values: Any, option_string: Any = None) -> None:
        matches = {word: _matches(word) for word in values}
        if matches and all(names == [] for names in matches.values()):
            raise ArgumentError(self, f"no file matches {' or '.join(values)}")
        # Beside other files, a pattern that matches nothing stays. It is reported as missing, and the rest go on.
        paths = [path for word in values for path in matches[word] or [word]]
        if self.count not in (None, len(paths)):
            raise ArgumentError(self, f"{self.count} files are needed, not {len(paths)}")
        setattr(namespace, self.dest, paths)
