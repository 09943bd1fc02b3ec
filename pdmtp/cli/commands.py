"""The commands that are not a method adding columns to a table."""

import importlib
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol

import pandas as pd

import pdmtp
from pdmtp.catalogue.error_rates import NO_RATE
from pdmtp.catalogue.guarantees import PROOF_IN_WORDS
from pdmtp.catalogue.wording import counted
from pdmtp.cli.comparisons import ContrastsCommand, with_control_as_typed
from pdmtp.cli.docstrings import description
from pdmtp.cli.flags import Flag, Parser, add_flags, flags_of
from pdmtp.cli.intersections import IntersectionsCommand
from pdmtp.cli.safety import SafetyCommand
from pdmtp.cli.streams import (
    STANDARD,
    add_output,
    add_reading_flags,
    check_output,
    read_input,
    show,
    write_output,
)
from pdmtp.cli.values import read_arguments
from pdmtp.files.writing import has_row_labels
from pdmtp.procedures.by_name import methods
from pdmtp.table.columns import Label


class Command(Protocol):
    @property
    def flags(self) -> Sequence[Flag]: ...

    def __call__(self, words: Sequence[str]) -> str:
        """Run on the words after the command's name, and give the line for standard error."""


class MethodsCommand:
    """``pdmtp methods``."""

    flags: Sequence[Flag] = ()

    def __call__(self, words: Sequence[str]) -> str:
        parser = Parser("methods", "[-o OUT]", "List the methods and what each guarantees.")
        parser.add_argument(
            "-o", "--output", metavar="OUT", help="Write all their facts as a table; - for CSV."
        )
        output = parser.parse_args(words).output
        if output is None:
            show(_listing(methods()))
        else:
            check_output(output, [], report=False)
            write_output(output, methods())
        return ""


def _listing(facts: pd.DataFrame) -> str:
    indent = facts["method"].str.len().max() + 4
    lines = []
    for topic, rows in facts.groupby("topic", sort=False):
        lines += ["", str(topic)]
        for row in rows.to_dict("records"):
            promise = f"{row['error_rate']}, under {row['assumption']}."
            if row["error_rate"] == NO_RATE.name:
                promise = f"Gives p-values from {row['needs']}."
            lines += textwrap.wrap(
                f"{row['title']}. {promise} {PROOF_IN_WORDS[row['proof']]}",
                width=99,
                initial_indent=f"  {row['method']}".ljust(indent),
                subsequent_indent=" " * indent,
            )
    return "\n".join(lines[1:]) + "\n"


class DemoCommand:
    """``pdmtp demo``."""

    flags: Sequence[Flag] = ()

    def __call__(self, words: Sequence[str]) -> str:
        Parser("demo", "", "Show an example on data that comes with pdmtp.").parse_args(words)
        importlib.import_module("pdmtp.demo").run()
        return ""


def _tests_made(result: pd.DataFrame) -> str:
    if "reject" in result:
        return f"{result['reject'].sum():,} of {result['p'].count():,} rejected"
    return f"{result['p'].count():,} p-values, not adjusted"


@dataclass(frozen=True)
class RawDataCommand:
    """A function of pdmtp that makes a new table, such as one of hypotheses from raw data."""

    name: str
    analyse: Callable[[Callable[..., Any], pd.DataFrame, dict[str, Any]], pd.DataFrame]
    outcome: Callable[[pd.DataFrame], str] = _tests_made

    @property
    def flags(self) -> Sequence[Flag]:
        return flags_of(getattr(pdmtp, self.name), groups=list[Label], variance=float, control=str)

    def __call__(self, words: Sequence[str]) -> str:
        function = getattr(pdmtp, self.name)
        parser = Parser(self.name, "FILE [-o OUT] [flags]", description(function))
        parser.add_argument("file", metavar="FILE", help=f"A table; {STANDARD} is standard input.")
        add_output(parser, report=False)
        add_flags(parser, "method", self.flags)
        add_reading_flags(parser)
        given = parser.parse_args(words)
        check_output(given.output, [given.file], report=False)
        data = read_input(given.file, given).frame
        result = self.analyse(function, data, read_arguments(self.flags, given, data))
        write_output(given.output, result)
        return f"{self.name}: {self.outcome(result)}"


def _by_feature(
    function: Callable[..., pd.DataFrame], data: pd.DataFrame, arguments: dict[str, Any]
) -> pd.DataFrame:
    """Run on features by samples, where a first column of text names the features."""
    if not has_row_labels(data) and not pd.api.types.is_numeric_dtype(data.iloc[:, 0]):
        data = data.iloc[:, 1:].set_axis(pd.Index(data.iloc[:, 0]))
    return function(data, **arguments)


def _coefficients(
    function: Callable[..., Any], data: pd.DataFrame, arguments: dict[str, Any]
) -> pd.DataFrame:
    coefficients: pd.DataFrame = function(data, **arguments).coefficients
    return coefficients


COMMANDS: dict[str, Callable[[], Command]] = {
    "methods": MethodsCommand,
    "demo": DemoCommand,
    "intersections": IntersectionsCommand,
    "safety_review": SafetyCommand,
    "safety": partial(SafetyCommand, "safety", method="conditional_fdr", totals=False),
    "t_tests": partial(RawDataCommand, "t_tests", _by_feature),
    "westfall_young": partial(RawDataCommand, "westfall_young", _by_feature),
    "pairwise": partial(RawDataCommand, "pairwise", with_control_as_typed),
    "letters": partial(
        RawDataCommand,
        "letters",
        lambda function, pairs, arguments: function(pairs, **arguments),
        lambda table: f"{counted(len(table), 'group')}; a shared letter means no rejection",
    ),
    "contrasts": ContrastsCommand,
    "enmn_logit": partial(RawDataCommand, "enmn_logit", _coefficients),
    "sequential_bounds": partial(
        RawDataCommand,
        "sequential_bounds",
        lambda function, plan, arguments: function(plan, **arguments),
        lambda table: (
            f"{counted(len(table), 'one-sided bound')} for "
            f"{counted(table['hypothesis'].nunique(), 'hypothesis', 'hypotheses')}"
        ),
    ),
}
