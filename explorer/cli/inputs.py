"""From the options to the data that they name: read, cut and decomposed."""

import argparse
import os
from collections.abc import Sequence
from dataclasses import fields

import engine
from engine import InputError
from engine.base.progress import note
from engine.formats.files import File
from engine.formats.loading import as_asked, read
from engine.formats.options import Options, flag
from engine.formats.reader import Reading, Source


def options_of(given: argparse.Namespace) -> Options:
    return Options(**{field.name: getattr(given, field.name) for field in fields(Options)})


def files_of(path: str, given: argparse.Namespace) -> tuple[File, ...]:
    return tuple(File.at(own) for own in (path, given.second) if own is not None)


def read_files(
    files: Sequence[File], given: argparse.Namespace, used: Sequence[str] = ()
) -> tuple[Source | engine.Bifiltration, Reading]:
    try:
        return read(files, options_of(given), used)
    except InputError as error:
        if getattr(error, "repairable", False):
            raise InputError(f"{error} Or pass --repair.") from None
        raise


def suggested_cut(b: engine.Bifiltration, given: argparse.Namespace) -> tuple[engine.Bipath, str]:
    """With the sentence about it. Corners and steps that are given take the place of the suggestion's."""
    degree = getattr(given, "degree", None)
    found = b.suggestion(int(given.max_degree != 0) if degree is None else degree)
    return found.bipath.with_given(given.start, given.end, given.steps), found.sentence


def cut_as_asked(source: Source | engine.Bifiltration, name: str, given: argparse.Namespace) -> Source:
    if given.suggest and isinstance(source, engine.Bifiltration):
        bipath, sentence = suggested_cut(source, given)
        note(sentence)
        return source.cut(bipath)
    if given.suggest:
        note(f"--suggest does not apply to {name}, which is not a bifiltration, and was not used.")
    return as_asked(source, name, given.start, given.end, given.steps)


def decomposed(path: str, given: argparse.Namespace) -> engine.Result:
    source = cut_as_asked(read_files(files := files_of(path, given), given, ["max_degree"])[0], files[0].name, given)
    if isinstance(source, engine.BipathModule):
        for option in (name for name in ("max_degree", "tight") if getattr(given, name, None) not in (None, False)):
            note(f"{flag(option)} does not apply to a module, and was not used.")
    return engine.decompose(source, given.field, given.max_degree, method=getattr(given, "method", "matrix"))


def refuse_overwriting(output: str | None, inputs: Sequence[str | None]) -> None:
    for path in filter(None, inputs):
        if output and os.path.exists(output) and os.path.exists(path) and os.path.samefile(output, path):
            raise InputError(f"The export would overwrite {path}. Choose another name after -o.")
