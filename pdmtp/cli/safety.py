"""``pdmtp safety ADAE ADSL``: from CDISC ADaM data to flagged adverse events."""

from collections.abc import Sequence

import pdmtp
from pdmtp.cli.flags import Flag, Parser, add_flags, flags_of
from pdmtp.cli.streams import (
    add_output,
    add_reading_flags,
    check_output,
    read_input,
    write_output,
)
from pdmtp.cli.summary import describe_result
from pdmtp.cli.values import read_arguments
from pdmtp.table.columns import Label

_DESCRIPTION = """\
Count the subjects with each adverse event, compare each treatment with the control by Fisher's
exact test, and flag events by conditional_fdr, with the body systems as families. Each treatment
is adjusted by itself."""

_FLAGGING = ("alpha", "combine", "select", "k", "alpha_select", "threshold")


class SafetyCommand:
    def __init__(self) -> None:
        self._counting = flags_of(
            pdmtp.adverse_event_table, tables=2, treatment=list[Label], control=str | int
        )
        self._testing = [f for f in flags_of(pdmtp.fisher_exact) if f.name == "alternative"]
        self._flagging = [f for f in flags_of(pdmtp.conditional_fdr) if f.name in _FLAGGING]
        self.flags: Sequence[Flag] = [*self._counting, *self._testing, *self._flagging]

    def __call__(self, words: Sequence[str]) -> str:
        usage = "ADAE ADSL --treatment ARM --control ARM [-o report.html] [flags]"
        parser = Parser("safety", usage, _DESCRIPTION)
        parser.add_argument("adae", metavar="ADAE", help="The table of adverse events.")
        parser.add_argument("adsl", metavar="ADSL", help="The table of subjects.")
        add_output(parser)
        add_flags(parser, "counting", self._counting)
        add_flags(parser, "testing", [*self._testing, *self._flagging])
        add_reading_flags(parser)
        given = parser.parse_args(words)
        check_output(given.output, [given.adae, given.adsl])

        adae, adsl = (read_input(name, given).frame for name in (given.adae, given.adsl))
        counts = pdmtp.adverse_event_table(
            adae, adsl, **read_arguments(self._counting, given, adsl)
        )
        tested = pdmtp.fisher_exact(
            counts, x1="x1", n1="n1", x2="x2", n2="n2", **read_arguments(self._testing, given)
        )
        result = pdmtp.conditional_fdr(
            tested, family="body_system", by="treatment", **read_arguments(self._flagging, given)
        )
        write_output(given.output, result)
        return describe_result(result)
