"""Read the files of SAS and SPSS through pyreadstat, and those of Stata through pandas."""

import io
import struct
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.extras import require_extra


def read_sas_data_set(content: bytes, encoding: str | None) -> pd.DataFrame:
    """Read a .sas7bdat file. As in a transport file, a date stays SAS's count of days."""
    options = {"encoding": encoding, "disable_datetime_conversion": True}
    return _read("read_sas7bdat", "SAS data set", content, options)[0]


def read_long_transport(content: bytes, encoding: str | None) -> pd.DataFrame:
    """Read a transport file of version 8 or 9, which does not state its encoding."""
    if content.count(b"HEADER RECORD*******MEMBV8  HEADER RECORD") > 1:
        raise InputError("the transport file holds several data sets. Export one to a file.")
    if len(content) % 80:
        raise InputError("the transport file is damaged (it is cut short). Export it again.")
    options = {"encoding": encoding, "disable_datetime_conversion": True}
    try:
        return _read("read_xport", "transport file", content, options)[0]
    except InputError as error:
        if encoding or not isinstance(error.__cause__, UnicodeError):
            raise
    return read_long_transport(content, "cp1252")


def read_spss(content: bytes, encoding: str | None) -> pd.DataFrame:
    """Read a .sav or .zsav file. Values that it declares missing are so."""
    options = {"encoding": encoding, "dates_as_pandas_datetime": True}
    frame, facts = _read("read_sav", "SPSS file", content, options)
    for name, labels in facts.variable_value_labels.items():
        frame[name] = _labelled(frame[name], labels)
    return frame


def read_stata(content: bytes, encoding: str | None) -> pd.DataFrame:
    """Read a .dta file, whose version settles the encoding."""
    try:
        frame = pd.read_stata(io.BytesIO(content), convert_categoricals=False)
    except (ValueError, KeyError, IndexError, OSError, OverflowError, struct.error) as error:
        raise InputError(f"the Stata file is damaged ({error}). Save it again.") from error
    try:
        labelled = pd.read_stata(io.BytesIO(content))
    except ValueError:  # two values share a label
        return _with_blanks_missing(frame)
    for name in labelled.select_dtypes("category"):
        if labelled[name].cat.categories.inferred_type == "string":
            frame[name] = labelled[name]
    return _with_blanks_missing(frame)


def _read(
    function: str, kind: str, content: bytes, options: Mapping[str, Any]
) -> tuple[pd.DataFrame, Any]:
    pyreadstat = require_extra("pyreadstat", "sas")
    own_error = getattr(pyreadstat, "PyreadstatError", ValueError)  # not public in older versions
    with tempfile.TemporaryDirectory(prefix="pdmtp-") as folder:
        path = Path(folder, "table")  # its older versions take only a path
        path.write_bytes(content)
        try:
            frame, facts = getattr(pyreadstat, function)(str(path), **options)
        except (pyreadstat.ReadstatError, own_error, ValueError) as error:
            is_encoding = isinstance(error, UnicodeError) or "encoding" in str(error)
            remedy = "Name its encoding with encoding=" if is_encoding else "Export it again"
            raise InputError(f"the {kind} cannot be read ({error}). {remedy}.") from error
    return _with_blanks_missing(frame), facts


def _with_blanks_missing(frame: pd.DataFrame) -> pd.DataFrame:
    for name, cells in frame.items():
        if pd.api.types.infer_dtype(cells) == "string":
            trimmed = cells.str.strip()
            frame[name] = trimmed.where(trimmed != "", np.nan)
    return frame


def _labelled(cells: "pd.Series[Any]", labels: Mapping[Any, str]) -> "pd.Series[Any]":
    """Give codes as their labels, in the order of the codes, if each has a label of its own."""
    codes = sorted(cells.dropna().unique())
    names = [labels.get(code) for code in codes]
    if not codes or None in names or len(set(names)) < len(names):
        return cells
    categories = pd.Categorical(cells, codes, ordered=cells.dtype.kind == "f")
    return pd.Series(categories.rename_categories(labels), index=cells.index)
