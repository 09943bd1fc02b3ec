"""``pdmtp intersections RESULT``: why a closed test decided as it did."""

from collections.abc import Sequence

from pdmtp.catalogue.wording import counted
from pdmtp.cli.docstrings import description
from pdmtp.cli.flags import Flag, Parser, add_flags, flags_of
from pdmtp.cli.streams import add_output, check_output, read_input, write_output
from pdmtp.cli.values import read_arguments
from pdmtp.errors import InputError
from pdmtp.procedures.intersections import intersections
from pdmtp.table.record import peek_record


class IntersectionsCommand:
    """List the intersections of a result that was written to Parquet."""

    @property
    def flags(self) -> Sequence[Flag]:
        return flags_of(intersections, hypothesis=str)

    def __call__(self, words: Sequence[str]) -> str:
        parser = Parser("intersections", "RESULT [-o OUT] [flags]", description(intersections))
        parser.add_argument("file", metavar="RESULT", help="A result, as a .parquet file.")
        add_output(parser, report=False)
        add_flags(parser, "method", self.flags)
        given = parser.parse_args(words)
        check_output(given.output, [given.file], report=False)
        result = read_input(given.file, given).frame
        if peek_record(result) is None:
            raise InputError(
                f"{given.file!r} holds no record of a test, which only Parquet keeps. Run the "
                "method with -o result.parquet, and pass that file."
            )
        table = intersections(result, **read_arguments(self.flags, given, result))
        names = [" & ".join(map(str, members)) for members in table.iloc[:, -3]]
        table.isetitem(table.shape[1] - 3, names)
        write_output(given.output, table)
        listed = counted(len(table), "intersection")
        return f"intersections: {table.iloc[:, -1].sum():,} of {listed} rejected"
