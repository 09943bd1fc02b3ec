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
from pdmtp.files.carrying import Carried
from pdmtp.files.inputs import Input
from pdmtp.files.reading import Options, read_table
from pdmtp.files.rendering import Piece, frame_text
from pdmtp.files.tables import Table
from pdmtp.files.writing import SEPARATORS, output_format, with_row_labels, write_table, write_text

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
    return open_input(name, given).table()


def open_input(name: str, given: argparse.Namespace) -> Input:
    source = getattr(sys.stdin, "buffer", sys.stdin) if name == STANDARD else name
    return Input(source, Options.of(**read_arguments(reading_flags(), given)))


def check_output(output: str, inputs: Sequence[str], *, report: bool = True) -> None:
    """Refuse, before any work is done, a format that cannot be written or a file that is read."""
    protect_inputs(output, inputs)
    if output != STANDARD and not (report and is_report(output)):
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


def write_output(output: str, result: pd.DataFrame) -> None:
    """Write a result with its row labels."""
    if output == STANDARD:
        write_pieces(output, frame_text(with_row_labels(result), ","))
    elif is_report(output):
        FRAME_FUNCTIONS["report"](result, output)
    else:
        write_table(result, output)


def write_carried(output: str, carried: Carried) -> None:
    """Write a result, with the input's own cells as its file had them."""
    if output == STANDARD:
        write_output(output, carried.as_text())
    elif is_report(output):
        write_output(output, carried.as_read())
    else:
        carried.write(output)


def separator_of(output: str) -> str | None:
    """The separator of the output, if it is text."""
    if output == STANDARD:
        return ","
    return None if is_report(output) else SEPARATORS.get(output_format(output))


def write_pieces(output: str, pieces: Iterable[Piece]) -> None:
    """Write text in UTF-8, whatever the locale."""
    if output != STANDARD:
        write_text(pieces, output)
        return
    sys.stdout.flush()
    for piece in pieces:
        if hasattr(sys.stdout, "buffer"):
            left = memoryview(piece)
            while left:  # an unbuffered stream may take only a part
                left = left[sys.stdout.buffer.write(left) :]
        else:
            sys.stdout.write(str(piece, "utf-8"))
    sys.stdout.flush()


def is_report(output: str) -> bool:
    return output.lower().endswith((".html", ".htm", ".docx"))


def show(text: str) -> None:
    """Write to standard output."""
    write_pieces(STANDARD, [text.encode()])
