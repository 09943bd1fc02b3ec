"""``pdmtp METHOD FILE``: run a method on one table."""

import argparse
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from pdmtp.catalogue.calls import kind_of
from pdmtp.catalogue.registry import METHODS
from pdmtp.cli.docstrings import description
from pdmtp.cli.flags import Flag, Parser, add_flags, flags_of
from pdmtp.cli.folders import add_folder_flags, check_folder_run, is_for_dask, run_on_folder
from pdmtp.cli.streams import (
    add_output,
    add_reading_flags,
    check_output,
    open_input,
    separator_of,
    write_carried,
    write_output,
    write_pieces,
)
from pdmtp.cli.summary import describe_result
from pdmtp.cli.values import files_named, read_arguments
from pdmtp.errors import InputError, held_warnings, warn
from pdmtp.files.carrying import Carried
from pdmtp.files.inputs import Input
from pdmtp.files.tables import Table
from pdmtp.files.unread import ColumnNeeded
from pdmtp.files.writing import has_row_labels
from pdmtp.kernels.arrays import BoolArray
from pdmtp.procedures.by_name import compare, resolve
from pdmtp.procedures.rejections import only_rejections, require_decisions
from pdmtp.table.changes import require_calls
from pdmtp.table.columns import Label, column, labels_of, listing
from pdmtp.table.doubts import rest_of_table
from pdmtp.table.pvalues import find_p


class _Outcome(NamedTuple):
    result: pd.DataFrame
    kept: BoolArray | None  # the table's rows that the result has, if not all
    line: str


@dataclass(frozen=True)
class MethodCommand:
    """A function that adds columns to a table. `implied` holds arguments that its name sets."""

    function: Callable[..., pd.DataFrame]
    flags: Sequence[Flag]
    implied: Mapping[str, Any] = field(default_factory=dict)

    def __call__(self, words: Sequence[str]) -> str:
        given, name = self._parser().parse_args(words), self.function.__name__
        inputs = [given.file, *files_named(self.flags, given)]
        if given.rejected_only:
            if name not in METHODS:
                raise InputError(f"--rejected-only needs one method, not 'pdmtp {name}'.")
            require_decisions(METHODS[name])
        if is_for_dask(given):
            check_folder_run(name, given, inputs)
            return run_on_folder(name, given, {**self.implied, **read_arguments(self.flags, given)})
        check_output(given.output, inputs)
        source = open_input(given.file, given)
        return self._append_to_lines(source, given) or self._rewrite(source.table(), given)

    def _parser(self) -> Parser:
        parser = Parser(self.function.__name__, "FILE [-o OUT] [flags]", description(self.function))
        parser.add_argument(
            "file",
            metavar="FILE",
            help="A table, - for standard input, or a folder of Parquet, which may be a URL.",
        )
        add_output(parser)
        parser.add_argument(
            "--rejected-only", action="store_true", help="Write only the rows that are rejected."
        )
        add_flags(parser, "method", self.flags)
        add_reading_flags(parser)
        add_folder_flags(parser)
        return parser

    def _run(self, table: Table, given: argparse.Namespace) -> _Outcome:
        arguments = {**self.implied, **read_arguments(self.flags, given, table.frame)}
        result = self.function(table.frame.set_axis(_row_labels(table, arguments)), **arguments)
        line, kept = describe_result(result), None
        if given.rejected_only:
            kept = result[require_calls(result, "summary")[0]["columns"]["reject"]].to_numpy(bool)
            result = only_rejections(METHODS[self.function.__name__], result)
        return _Outcome(result, kept, line)

    def _rewrite(self, table: Table, given: argparse.Namespace) -> str:
        """Run on the whole table, and write it anew."""
        result, kept, line = self._run(table, given)
        if kind_of(require_calls(result, "summary")[0]).keeps_rows:
            write_carried(given.output, Carried(result, table, _added(result), _read(result), kept))
        else:
            write_output(given.output, result)
        return line

    def _append_to_lines(self, source: Input, given: argparse.Namespace) -> str | None:
        """From long text to text, parse only the columns that the method seems to need.

        If it turns to another, or replaces one, give None: nothing is written, and nothing told.
        """
        method, sep = METHODS.get(self.function.__name__), separator_of(given.output)
        names_files = not all(map(_is_number, files_named(self.flags, given)))  # read once only
        if sep is None or names_files or (method and not method.kind.keeps_rows):
            return None
        line = None
        with (
            held_warnings() as held,
            suppress(ColumnNeeded),
            source.scanned(partial(self._columns_named, given)) as scanned,
        ):
            if scanned:
                scan, frame = scanned
                with rest_of_table(scan.names, scan.sample):
                    result, kept, summary = self._run(Table(frame), given)
                if _added(result).isdisjoint(scan.names):
                    added = result.iloc[:, len(scan.names) :]
                    write_pieces(given.output, scan.with_columns(added, sep, kept))
                    line = summary
        for warning in held if line else []:
            warn(str(warning), type(warning))
        return line

    def _columns_named(self, given: argparse.Namespace, names: Sequence[str]) -> set[str]:
        """The p column, and every word that an argument has or takes by default."""
        words: list[object] = []
        for flag in self.flags:
            value = getattr(given, flag.name, flag.default)
            words += value if isinstance(value, list | tuple) else [value]
        texts = {word for word in words if isinstance(word, str)}
        texts |= {part.strip() for word in texts for part in word.split(",")}
        if "p" not in given:
            with suppress(InputError):
                texts.add(str(find_p(pd.DataFrame(columns=pd.Index(names)), None)))
        return texts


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


def _is_number(word: str) -> bool:
    return word.lstrip("-").replace(".", "", 1).isdigit()


def _added(result: pd.DataFrame) -> set[Label]:
    return {name for call in require_calls(result, "summary") for name in call["columns"].values()}


def _read(result: pd.DataFrame) -> set[Label]:
    """The columns that may have been read as numbers: those that an argument names alone."""
    calls = require_calls(result, "summary")
    return {word for call in calls for word in call["arguments"].values() if isinstance(word, str)}
