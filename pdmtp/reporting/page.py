"""Choose the layout for a result, and write the page."""

from __future__ import annotations

import os
from collections.abc import Sequence
from numbers import Real
from pathlib import Path

import pandas as pd

import pdmtp
from pdmtp.atomic import written_whole
from pdmtp.catalogue.registry import on_accessor, require_frame
from pdmtp.errors import InputError
from pdmtp.reporting import plain, safety, web, word
from pdmtp.reporting.markup import document, tag
from pdmtp.table import arguments as check
from pdmtp.table.changes import require_calls

_OTHER_FORMATS = {".pdf", ".doc", ".rtf", ".csv", ".tsv", ".xlsx", ".parquet", ".xpt"}


@on_accessor
def report(
    df: pd.DataFrame,
    path: str | os.PathLike[str],
    *,
    title: str | None = None,
    arms: Sequence[str] | None = None,
    max_rows: int = 1000,
    min_percent: float | None = None,
    side_by_side: bool = False,
) -> Path:
    """Write the last result as one HTML page, which needs no other file and prints well.

    The page states the method, its guarantee and its assumptions in plain words. An adjusted
    table with ``body_system``, ``term``, ``x1``, ``n1``, ``x2`` and ``n2`` is laid out as a safety
    review, with its totals, a forest plot and every row. Any other result gets plain tables.
    Text from the table is never read as markup.

    Parameters
    ----------
    df : DataFrame
        The result of a method. The page repeats its warnings, and says so if rows have been
        dropped or added since, or values edited.
    path : str or path
        The file to write. One that exists is replaced. A name that ends in ``.docx`` gives a
        safety review as a Word file, and needs the extra ``word``.
    title : str, optional
        The page's heading.
    arms : pair of str, optional
        The names of arm 1 and arm 2 in a safety review. By default, those that
        `adverse_event_table` counted, or "Treatment" and "Control".
    max_rows : int, default 1000
        The most rows in a plain table. A longer one shows its strongest results, and says so.
        It has at most 20 columns, unless the results need more, and 200 characters of a cell.
    min_percent : float, optional
        In a safety review, hide the terms that are not flagged and are below this percentage in
        every arm. The adjustment and the totals still count them, and the page says so.
    side_by_side : bool, default False
        In a safety review, put up to three treatments in one table, and not one after another.
        With three, there is no room for the forest plot.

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
            f"report() writes an HTML page or a .docx file, not a {suffix} file. Name it "
            f"{Path(path).with_suffix('.html').name!r}; for a PDF, print that from a browser."
        )
    max_rows = check.count("max_rows", max_rows)
    if arms is not None and not (isinstance(arms, list | tuple) and len(arms) == 2):
        raise InputError(f"arms= must be two names, as ('Drug', 'Placebo'), not {arms!r}.")
    title = None if title is None else check.text("title", title)
    min_percent, side_by_side = _percentage(min_percent), check.flag("side_by_side", side_by_side)
    calls = require_calls(df, "report")
    credit = f"Written by pdmtp {pdmtp.__version__}."
    if safety.applies(df, calls):
        title = safety.TITLE if title is None else title
        blocks = list(safety.body(df, calls[0], arms, min_percent, side_by_side))
        if suffix == ".docx":
            with written_whole(path) as scratch:
                word.write(scratch, title, blocks, credit)
            return Path(path).expanduser()
        body = list(map(web.html, blocks))
    else:
        asked = {
            "A .docx file": suffix == ".docx",
            "min_percent=": min_percent,
            "side_by_side=": side_by_side,
        }
        if refused := next((name for name in asked if asked[name]), None):
            raise InputError(
                f"{refused} is for a safety review: one adjustment of a table that has rows, and "
                "the columns body_system, term, x1, n1, x2 and n2. Any other result is written "
                "whole, to an .html file."
            )
        title, body = (
            plain.heading(calls) if title is None else title,
            plain.body(df, calls, max_rows),
        )
    with written_whole(path) as scratch:
        page = document(title, [*body, tag("footer", credit)])
        scratch.write_text(page, encoding="utf-8", errors="replace")
    return Path(path).expanduser()


def _percentage(value: object) -> float:
    if value is None:
        return 0.0
    if isinstance(value, Real) and not isinstance(value, bool) and 0 <= float(value) <= 100:
        return float(value)
    raise InputError(f"min_percent= must be a percentage from 0 to 100, such as 5, not {value!r}.")
