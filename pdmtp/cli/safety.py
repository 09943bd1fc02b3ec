"""``pdmtp safety_review ADAE ADSL``: from CDISC ADaM data to flagged adverse events."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

import pdmtp
from pdmtp.cli.docstrings import description
from pdmtp.cli.flags import Flag, Parser, add_flags, flags_of
from pdmtp.cli.streams import (
    add_output,
    add_reading_flags,
    check_output,
    is_report,
    read_input,
    write_output,
)
from pdmtp.cli.summary import describe_result
from pdmtp.cli.values import read_arguments
from pdmtp.errors import InputError
from pdmtp.procedures.safety import adam
from pdmtp.procedures.safety.review import SETTLED, review_method
from pdmtp.table.columns import Label

_FIRST_DESCRIPTION = """\
Count the subjects with each adverse event, compare each treatment with the control by Fisher's
exact test, and flag events by conditional_fdr, with the body systems as families. Each treatment
is adjusted by itself. This is 'pdmtp safety_review --method conditional_fdr --no-totals'."""
_PREFER = (
    "pdmtp: note: Prefer 'pdmtp safety_review'. It adds totals, holds its guarantee when a "
    "subject's events go together, and finds signals among rare events that this command misses."
)
_AS_TYPED = {
    "treatment": list[Label],
    "control": str | int,
    "events": list[str],
    "overview": list[str],
}
_HELP = {
    "treatment": "The arms that are each compared with the control. 'Any dose=Low,High' pools two.",
    "events": "Count only the records with one of these values: AESEV=MODERATE,SEVERE. Repeat the "
    "flag for further conditions, which must all be met. Denominators do not change.",
    "overview": "A row of totals, in place of Serious and Fatal: Severe:AESEV=SEVERE. Repeat the "
    "flag for further rows, or with the same name for further conditions.",
    "method": "The adjustment. Its own flags apply too, and --help lists them if it is given.",
}
_OF_THE_PAGE = ("title", "min_percent", "side_by_side")


class SafetyCommand:
    """`safety_review` under this `name`, with some arguments `fixed`."""

    def __init__(self, name: str = "safety_review", **fixed: Any) -> None:
        self._name, self._fixed = name, fixed
        counting = flags_of(pdmtp.adverse_event_table, tables=2, **_AS_TYPED)
        helps = {flag.name: flag.help for flag in counting if flag.name != "totals"} | _HELP
        own = flags_of(pdmtp.safety_review, tables=2, **_AS_TYPED)
        self._review = [
            replace(f, help=helps.get(f.name, f.help)) for f in own if f.name not in fixed
        ]
        self._page = [flag for flag in flags_of(pdmtp.report) if flag.name in _OF_THE_PAGE]
        self.flags: Sequence[Flag] = [*self._review, *self._page]

    def __call__(self, words: Sequence[str]) -> str:
        of_method = self._method_flags(words)
        self.flags = [*self._review, *of_method, *self._page]
        usage = "ADAE ADSL --treatment ARM --control ARM [-o review.html] [flags]"
        about = _FIRST_DESCRIPTION if self._fixed else description(pdmtp.safety_review)
        parser = Parser(self._name, usage, about)
        parser.add_argument("adae", metavar="ADAE", help="The table of adverse events.")
        parser.add_argument("adsl", metavar="ADSL", help="The table of subjects.")
        add_output(parser)
        add_flags(parser, "counting and testing", self._review)
        add_flags(parser, "the method's own", of_method)
        add_flags(parser, "the page, with -o review.html or -o review.docx", self._page)
        add_reading_flags(parser)
        given = parser.parse_args(words)
        check_output(given.output, [given.adae, given.adsl])
        page = read_arguments(self._page, given)
        if page and not is_report(given.output):
            raise InputError(f"{next(iter(page))}= is for a page. Write one with -o review.html.")

        adae, adsl = (read_input(name, given).frame for name in (given.adae, given.adsl))
        arguments = self._arguments(given, adae, adsl) | read_arguments(of_method, given)
        result = pdmtp.safety_review(adae, adsl, **self._fixed, **arguments)
        if is_report(given.output):
            pdmtp.report(result, given.output, **page)
        else:
            write_output(given.output, result)
        return f"{_PREFER}\n{describe_result(result)}" if self._fixed else describe_result(result)

    def _method_flags(self, words: Sequence[str]) -> list[Flag]:
        first = Parser(self._name, "", "")
        first.add_argument("--method", default=self._fixed.get("method", "discrete_holm"))
        name = first.parse_known_args([w for w in words if w not in ("-h", "--help")])[0].method
        method, implied = review_method(name, {})
        taken = {*SETTLED, *implied, *(flag.name for flag in (*self._review, *self._page))}
        return [flag for flag in flags_of(method.function) if flag.name not in taken]

    def _arguments(
        self, given: argparse.Namespace, adae: pd.DataFrame, adsl: pd.DataFrame
    ) -> dict[str, Any]:
        plain = [flag for flag in self._review if flag.name not in ("events", "overview")]
        arguments = read_arguments(plain, given, adsl)
        if any("=" in word for word in given.treatment):
            arms = adam.DataSet("ADSL", adsl).variable(arguments.get("arm", "TRT01A"), "arm")
            arguments["treatment"] = _pools(given.treatment, arms)
        records = adam.DataSet("ADAE", adae)
        for word in getattr(given, "events", []):
            _add_condition(arguments.setdefault("events", {}), word, records, "events")
        for word in getattr(given, "overview", []):
            title, colon, condition = word.partition(":")
            if not colon or "=" not in condition:
                raise InputError(f"--overview must be NAME:VARIABLE=VALUE,..., not {word!r}.")
            row = arguments.setdefault("overview", {}).setdefault(title.strip(), {})
            _add_condition(row, condition, records, "overview")
        return arguments


def _pools(words: Sequence[str], arms: adam.Variable) -> dict[Label, list[Label]]:
    """Read arms, and pools as "Any dose=Low,High". An arm's own name may hold "=" or ","."""
    pools: dict[Label, list[Label]] = {}
    for word in words:
        if "=" in word and not arms.codes_of(word):
            name, _, members = word.partition("=")
            pools.setdefault(name, []).extend(_values(members, arms))
        else:
            pools |= {arm: [arm] for arm in _values(word, arms)}
    return pools


def _add_condition(
    conditions: dict[str, list[Label]], word: str, records: adam.DataSet, argument: str
) -> None:
    name, equals, values = (part.strip() for part in word.partition("="))
    if not equals:
        raise InputError(f"--{argument} must be VARIABLE=VALUE,..., not {word!r}.")
    conditions.setdefault(name, []).extend(_values(values, records.variable(name, argument)))


def _values(typed: str, variable: adam.Variable) -> list[Label]:
    """Split at the commas, unless the whole is a value; and give each as the variable has it."""
    words = [typed] if variable.codes_of(typed) else [word.strip() for word in typed.split(",")]
    found = [variable.codes_of(word) for word in words]
    return [
        variable.values[codes[0]] if codes else word
        for word, codes in zip(words, found, strict=True)
    ]
