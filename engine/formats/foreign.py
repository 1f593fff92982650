"""Formats that are recognised only to be named, with the way to one that is read."""

import re
from typing import NoReturn

from engine.base.errors import InputError
from engine.formats.reader import Content, Reader

_AS_NUMPY = "Load it in Python, and save the array with numpy.save"
_FORMATS = {
    rb"(\xef\xbb\xbf)?(\s*#.*\n)*\s*scc2020": "an scc2020 file, a chain complex without simplices, "
    "so it cannot be drawn. Give the bifiltration or the points that it came from",
    rb"(?s:.*\n)?[ \t]*\[\[step\]\]": "a lesson. Open it in the app as a .toml file, or export it with -o talk.html",
    rb"MATLAB \d": f"a MATLAB file. {_AS_NUMPY}",
    rb"\x89HDF": f"an HDF5 file. {_AS_NUMPY}",
    rb"(?s:.{344})n[+i]1\0": f"a NIfTI file. {_AS_NUMPY}",
    rb"(?s:.{128})DICM": f"a DICOM file. {_AS_NUMPY}",
    rb"NRRD000": f"an NRRD file. {_AS_NUMPY}",
    rb"PAR1|ARROW1": "a Parquet or Feather table. Save it as CSV",
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Office file. Save the sheet as .xlsx or CSV",
    rb"%PDF-": "a PDF document. Save the data as CSV, or the picture as PNG",
    rb"RD[XA]\d\n|X\n\0\0\0": "an R data file. Save it with write.csv",
}


def _found(content: Content) -> str | None:
    return next((about for signature, about in _FORMATS.items() if re.match(signature, content.head[:2000])), None)


def _refuse(content: Content) -> NoReturn:
    raise InputError(f"This is {_found(content)}.")


READER = Reader("another program's file", _found, _refuse)
