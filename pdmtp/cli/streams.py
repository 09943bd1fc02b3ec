"""Where a command's tables come from and go to."""

import argparse
import os
import stat
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import pandas as pd

from pdmtp.catalogue.registry import FRAME_FUNCTIONS
from pdmtp.cli.flags import Flag, Parser, add_flags, flags_of
from pdmtp.cli.values import read_arguments
from pdmtp.errors import InputError
from pdmtp.files.cells import Table
from pdmtp.files.reading import load_table, read_table
from pdmtp.files.writing import csv_text, output_format, write_table

STANDARD = "-"  # as a file's name: standard input or output


def reading_flags() -> list[Flag]:
    return flags_of(read_table)


def add_reading_flags(parser: Parser) -> None:
    add_flags(parser, "reading, if a file is ambiguous", reading_flags())


def add_output(parser: Parser, *, report: bool = True) -> None:
    or_report = ", or .html for a report" if report else ""
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        default=STANDARD,
        help="Write to this file: .csv, .tsv or .txt (with .gz, .bz2, .xz or .zip if wanted), "
        f".xlsx, .parquet{or_report}. Default: CSV on standard output.",
    )


def read_input(name: str, given: argparse.Namespace) -> Table:
    """Read a file, or standard input, as the reading flags say."""
    source = getattr(sys.stdin, "buffer", sys.stdin) if name == STANDARD else name
    return load_table(source, **read_arguments(reading_flags(), given))


def check_output(output: str, inputs: Sequence[str], *, report: bool = True) -> None:
    """Refuse, before any work is done, a format that cannot be written or a file that is read."""
    protect_inputs(output, inputs)
    if output != STANDARD and not (report and _is_report(output)):
        output_format(output)


def protect_inputs(output: str, inputs: Iterable[str]) -> None:
    """Refuse an output that is an input under any name, or that lies in an input folder."""
    target = _identity(output, sys.stdout)
    for name in inputs:
        source = Path(name).expanduser()
        if target is not None and target == _identity(name, sys.stdin):
            raise InputError(
                f"The output would be written over the input {name!r}. Give -o another name."
            )
        if source.is_dir() and source.resolve() in Path(output).expanduser().resolve().parents:
            raise InputError(
                f"The output would be written into the input {name!r}. Choose another."
            )


def _identity(name: str, standard: IO[Any]) -> tuple[int, int] | None:
    """Identify a stored file, whatever it is called. Pipes and terminals have no identity."""
    with suppress(OSError, ValueError):
        status = os.stat(standard.fileno() if name == STANDARD else Path(name).expanduser())
        if stat.S_ISREG(status.st_mode) or stat.S_ISDIR(status.st_mode):
            return status.st_dev, status.st_ino
    return None


def write_output(output: str, result: pd.DataFrame, spelled: pd.DataFrame | None = None) -> None:
    """Write a result. Text formats take the cells from `spelled`, if it is given."""
    if output == STANDARD:
        show(csv_text(result if spelled is None else spelled))
    elif _is_report(output):
        FRAME_FUNCTIONS["report"](result, output)
    else:
        write_table(result, output, spelled)


def _is_report(output: str) -> bool:
    return output.lower().endswith((".html", ".htm"))


def show(text: str) -> None:
    """Write to standard output, in UTF-8 whatever the locale."""
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        left = memoryview(text.encode())
        while left:  # an unbuffered stream may take only a part
            left = left[sys.stdout.buffer.write(left) :]
    else:
        sys.stdout.write(text)
    sys.stdout.flush()
