"""The data sets that ship with the package. All are real but those named "simulated"."""

from __future__ import annotations

from pathlib import Path

import pandas as pd

from pdmtp.table import arguments as check

__all__ = ["describe", "load", "names"]

_PACKAGE = Path(__file__).parent
# A wheel holds the files inside the package; a checkout keeps them beside it.
_FOLDER = (
    _PACKAGE / "_datasets" if (_PACKAGE / "_datasets").is_dir() else _PACKAGE.parent / "datasets"
)
_ROW_LABELS = {"khan_expression": "gene", "khan_samples": "sample"}


def _files() -> dict[str, Path]:
    return {path.name.partition(".")[0]: path for path in sorted(_FOLDER.glob("*.csv*"))}


def names() -> list[str]:
    """List the data sets."""
    return list(_files())


def load(name: str) -> pd.DataFrame:
    """Load one of the data sets that `names` lists. `describe` gives its columns and credit.

    Examples
    --------
    >>> load("mmrv").head(2)
       body_system              term  x1   n1  x2   n2
    0            1  Asthenia/fatigue  57  148  40  132
    1            1             Fever  34  148  26  132
    """
    files = _files()
    path = files[check.choice("name", name, files)]
    return pd.read_csv(path, index_col=_ROW_LABELS.get(name))


def describe(name: str) -> str:
    """Give a data set's columns, origin, licence and credit."""
    study = check.choice("name", name, _files()).partition("_")[0]
    return (_FOLDER / f"{study}.md").read_text(encoding="utf-8")
