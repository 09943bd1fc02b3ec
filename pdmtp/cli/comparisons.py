"""What the commands ``pairwise``, ``letters`` and ``contrasts`` need of their own."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

import pdmtp
from pdmtp.catalogue.wording import counted
from pdmtp.cli.flags import Flag, Parser, add_flags, flags_of
from pdmtp.cli.streams import (
    STANDARD,
    add_output,
    add_reading_flags,
    check_output,
    read_input,
    write_output,
)
from pdmtp.cli.values import read_arguments
from pdmtp.errors import InputError
from pdmtp.files.matrix import read_matrix
from pdmtp.files.tables import Table
from pdmtp.files.writing import has_row_labels
from pdmtp.table.columns import column, labels_of, listing
from pdmtp.table.numbers import parse_numbers

_CONTRASTS = """\
Test linear combinations of a model's coefficients. In each file the first column names the rows.
The p-values are not adjusted: pass the result, with the correlations that --corr writes, on to
'pdmtp max_t' or 'pdmtp simultaneous_ci'."""


def with_control_as_typed(
    function: Callable[..., pd.DataFrame], data: pd.DataFrame, arguments: dict[str, Any]
) -> pd.DataFrame:
    """Run `pairwise`, with the control's label as text or as a number, as its column has it."""
    if (word := arguments.get("control")) is not None:
        labels = column(data, arguments["group"], "group").dropna().drop_duplicates()
        found = labels[labels.astype(str) == word]
        if found.empty:
            found = labels[parse_numbers(labels).values == parse_numbers(pd.Series([word])).values]
        arguments = arguments | {"control": found.iloc[0] if len(found) == 1 else word}
    return function(data, **arguments)


class ContrastsCommand:
    """``pdmtp contrasts``."""

    def __init__(self) -> None:
        self.flags: Sequence[Flag] = flags_of(pdmtp.contrasts, tables=3)

    def __call__(self, words: Sequence[str]) -> str:
        given = self._parser().parse_args(words)
        inputs = list(filter(None, [given.estimates, given.covariance, given.matrix]))
        check_output(given.output, inputs, report=False)
        if given.corr is not None:
            if Path(given.corr).expanduser().resolve() == Path(given.output).expanduser().resolve():
                raise InputError("--corr and -o name the same output. Give each its own.")
            check_output(given.corr, inputs, report=False)
        table, corr = pdmtp.contrasts(
            _estimates(_labelled(read_input(given.estimates, given))),
            read_matrix(given.covariance),
            given.matrix and _labelled(read_input(given.matrix, given)),
            **read_arguments(self.flags, given),
        )
        write_output(given.output, table.rename_axis("contrast"))
        if given.corr is not None:
            write_output(given.corr, corr.rename_axis("contrast"))
        return f"contrasts: {counted(len(table), 'p-value')}, not adjusted"

    def _parser(self) -> Parser:
        parser = Parser("contrasts", "ESTIMATES COVARIANCE [-o OUT] [flags]", _CONTRASTS)
        parser.add_argument(
            "estimates",
            metavar="ESTIMATES",
            help=f"The coefficients, in the only other column or in 'estimate'; {STANDARD} is "
            "standard input.",
        )
        parser.add_argument("covariance", metavar="COVARIANCE", help="Their covariance matrix.")
        add_output(parser, report=False)
        parser.add_argument(
            "--matrix",
            metavar="FILE",
            help="A row of weights for each contrast, under the coefficients' names. Default: "
            "each coefficient by itself.",
        )
        parser.add_argument("--corr", metavar="OUT", help="Write the contrasts' correlations here.")
        add_flags(parser, "method", self.flags)
        add_reading_flags(parser)
        return parser


def _labelled(table: Table) -> pd.DataFrame:
    """The table by the names in its first column, or by its own row labels, all as text."""
    frame, names = table.frame, table.spelled.index
    if not has_row_labels(frame):
        frame, names = frame.iloc[:, 1:], pd.Index(table.spelled.iloc[:, 0])
    return frame.set_axis(names.map(str).rename(None)).rename(columns=str)


def _estimates(table: pd.DataFrame) -> "pd.Series[Any]":
    found = [name for name in table.columns if table.shape[1] == 1 or name.lower() == "estimate"]
    if len(found) != 1:
        raise InputError(
            "ESTIMATES must hold the coefficients' names, and then one column of values or a "
            f"column 'estimate'. Beside the names it has: {listing(labels_of(table)) or 'nothing'}."
        )
    return table[found[0]]
