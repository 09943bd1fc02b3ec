"""``pdmtp METHOD FILE``: run a method on one table, or on a folder of Parquet files."""

import argparse
import importlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from pdmtp.catalogue.calls import kind_of
from pdmtp.catalogue.registry import METHODS
from pdmtp.cli.docstrings import description
from pdmtp.cli.flags import Flag, Parser, add_flags, flags_of
from pdmtp.cli.streams import (
    STANDARD,
    add_output,
    add_reading_flags,
    check_output,
    protect_inputs,
    read_input,
    reading_flags,
    write_output,
)
from pdmtp.cli.summary import describe_result, describe_summary
from pdmtp.cli.values import files_named, read_arguments
from pdmtp.errors import InputError
from pdmtp.extras import require_extra
from pdmtp.files.cells import Table
from pdmtp.files.writing import has_row_labels, names_another_format
from pdmtp.procedures.by_name import compare, resolve
from pdmtp.table.changes import require_calls
from pdmtp.table.columns import column, labels_of, listing


@dataclass(frozen=True)
class MethodCommand:
    """A function that adds columns to a table. `implied` holds arguments that its name sets."""

    function: Callable[..., pd.DataFrame]
    flags: Sequence[Flag]
    implied: Mapping[str, Any] = field(default_factory=dict)

    def __call__(self, words: Sequence[str]) -> str:
        given = self._parser().parse_args(words)
        inputs = [given.file, *files_named(self.flags, given)]
        if given.file != STANDARD and Path(given.file).expanduser().is_dir():
            return self._run_on_folder(given, inputs)
        if given.scheduler is not None:
            raise InputError(f"--scheduler needs a folder of Parquet files, not {given.file!r}.")
        check_output(given.output, inputs)
        table = read_input(given.file, given)
        arguments = {**self.implied, **read_arguments(self.flags, given, table.frame)}
        labelled = table.frame.set_axis(_row_labels(table, arguments))
        result = self.function(labelled, **arguments)
        summary = describe_result(result)
        if kind_of(require_calls(result, "summary")[0]).keeps_rows:
            result = result.set_axis(table.frame.index)
            write_output(given.output, result, _as_spelled(result, table))
        else:
            write_output(given.output, result)
        return summary

    def _parser(self) -> Parser:
        parser = Parser(self.function.__name__, "FILE [-o OUT] [flags]", description(self.function))
        parser.add_argument(
            "file", metavar="FILE", help="A table, - for standard input, or a folder of Parquet."
        )
        add_output(parser)
        parser.add_argument(
            "--scheduler", metavar="ADDRESS", help="The Dask scheduler that works on a folder."
        )
        add_flags(parser, "method", self.flags)
        add_reading_flags(parser)
        return parser

    def _run_on_folder(self, given: argparse.Namespace, inputs: Sequence[str]) -> str:
        name = self.function.__name__
        if name not in METHODS:
            raise InputError(f"'pdmtp {name}' reads one file, and {given.file!r} is a folder.")
        if given.output == STANDARD or names_another_format(given.output):
            raise InputError(
                f"{given.file!r} is a folder, and the result is one of Parquet files too, so name "
                "a new folder with -o."
            )
        protect_inputs(given.output, inputs)
        if unused := [flag.option for flag in reading_flags() if flag.name in given]:
            raise InputError(f"{unused[0]} does not apply to a folder of Parquet files.")
        arguments = {**self.implied, **read_arguments(self.flags, given)}
        require_extra("dask.dataframe", "dask")
        summary = importlib.import_module("pdmtp.dask").run_on_parquet(
            name, given.file, given.output, scheduler=given.scheduler, arguments=arguments
        )
        return describe_summary(name, METHODS[name].kind, summary)


def method_command(name: str) -> MethodCommand:
    """The command for `compare`, or for a method under any name that `adjust` knows."""
    if name == "compare":
        passed_on = [
            f for f in flags_of(METHODS["holm"].function) if f.name in ("k", "m", "weight")
        ]
        return MethodCommand(compare, [*flags_of(compare), *passed_on])
    method, implied = resolve(name, {})
    flags = [flag for flag in flags_of(method.function) if flag.name not in implied]
    return MethodCommand(method.function, flags, implied)


def _row_labels(table: Table, arguments: Mapping[str, Any]) -> "pd.Index[Any]":
    """The index that the method sees: the labels of a matrix, the file's own, or a count from 1."""
    frame = table.frame
    for name, matrix in arguments.items():
        if isinstance(matrix, pd.DataFrame):
            return _matching_labels(table.spelled, matrix.columns, name)
    return frame.index if has_row_labels(frame) else pd.RangeIndex(1, len(frame) + 1)


def _matching_labels(frame: pd.DataFrame, labels: "pd.Index[Any]", name: str) -> "pd.Index[Any]":
    """Find the column, or the row labels, whose cells are the labels of a matrix."""
    candidates = [frame.index] if has_row_labels(frame) else []
    candidates += [pd.Index(column(frame, label, name)) for label in labels_of(frame)]
    texts = [candidate.map(str).rename(None) for candidate in candidates]
    matches = [text for text in texts if set(text) == set(labels)]
    if not matches or not all(match.equals(matches[0]) for match in matches):
        raise InputError(
            f"The matrix of {name}= is labelled {listing(labels)}, so exactly one column of the "
            "table must hold these labels. To match by row order, give the bare numbers."
        )
    return matches[0]


def _as_spelled(result: pd.DataFrame, table: Table) -> pd.DataFrame:
    """The result, with the input's own columns spelled as in its file."""
    calls = require_calls(result, "summary")
    added = {name for call in calls for name in call["columns"].values()}
    spelled = result.set_axis(table.spelled.index)
    for place, name in enumerate(table.spelled.columns):
        if name not in added:
            spelled.isetitem(place, table.spelled.iloc[:, place].array)
    return spelled
