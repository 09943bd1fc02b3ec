"""Choose the layout for a result, and write the page."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

import pdmtp
from pdmtp.atomic import written_whole
from pdmtp.catalogue.registry import on_accessor, require_frame
from pdmtp.errors import InputError
from pdmtp.reporting import plain, safety
from pdmtp.reporting.markup import document, tag
from pdmtp.table import arguments as check
from pdmtp.table.changes import require_calls

_OTHER_FORMATS = {".pdf", ".doc", ".docx", ".rtf", ".csv", ".tsv", ".xlsx", ".parquet", ".xpt"}


@on_accessor
def report(
    df: pd.DataFrame,
    path: str | os.PathLike[str],
    *,
    title: str | None = None,
    arms: Sequence[str] | None = None,
    max_rows: int = 1000,
) -> Path:
    """Write the last result as one HTML page, which needs no other file and prints well.

    The page states the method, its guarantee and its assumptions in plain words. An adjusted
    table with ``body_system``, ``term``, ``x1``, ``n1``, ``x2`` and ``n2`` is laid out as a safety
    review, with a forest plot and every row. Any other result gets plain tables.

    Parameters
    ----------
    df : DataFrame
        The result of a method. The page repeats its warnings, and says so if rows have been
        dropped or added since, or values edited.
    path : str or path
        The file to write. One that exists is replaced.
    title : str, optional
        The page's heading.
    arms : pair of str, optional
        The names of arm 1 and arm 2 in a safety review. By default, those that
        `adverse_event_table` counted, or "Treatment" and "Control".
    max_rows : int, default 1000
        The most rows in a plain table. A longer one shows its strongest results, and says so.

    Returns
    -------
    Path
        The file that was written.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> result = pd.DataFrame({"p": [0.01, 0.3]}).mtp.holm()
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     page = result.mtp.report(pathlib.Path(folder, "holm.html")).read_text("utf-8")
    >>> "The chance of even one false rejection is at most 5%" in page
    True
    """
    require_frame(df, "report")
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path= must be the name of the file to write, not {path!r}.")
    if (suffix := Path(path).suffix.lower()) in _OTHER_FORMATS:
        raise InputError(
            f"report() writes an HTML page, not a {suffix} file. Name it "
            f"{Path(path).with_suffix('.html').name!r}; for a PDF, print that from a browser."
        )
    max_rows = check.count("max_rows", max_rows)
    if arms is not None and not (isinstance(arms, list | tuple) and len(arms) == 2):
        raise InputError(f"arms= must be two names, as ('Drug', 'Placebo'), not {arms!r}.")
    calls = require_calls(df, "report")
    if safety.applies(df, calls):
        heading, body = "Safety review of adverse events", safety.body(df, calls[0], arms)
    else:
        heading, body = plain.heading(calls), plain.body(df, calls, max_rows)
    body.append(tag("footer", f"Written by pdmtp {pdmtp.__version__}."))
    page = document(heading if title is None else check.text("title", title), body)
    with written_whole(path) as scratch:
        scratch.write_text(page, encoding="utf-8", errors="replace")
    return Path(path).expanduser()
