"""Choose the command, and turn what goes wrong into one message and an exit status."""

import gc
import os
import sys
import warnings
from collections.abc import Sequence

import pdmtp
from pdmtp.cli.commands import COMMANDS, Command
from pdmtp.cli.flags import in_flags
from pdmtp.cli.method import method_command
from pdmtp.cli.streams import reading_flags, show
from pdmtp.errors import InputError, PdmtpWarning

BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 2, 130, 141

OVERVIEW = """\
Multiple testing on a table of results.

usage:
  pdmtp METHOD FILE [-o OUT]    add p_adj and reject: pdmtp holm results.csv --alpha 0.01
  pdmtp compare FILE --methods holm,bh
                                run several methods side by side
  pdmtp safety_review ADAE ADSL --treatment ARM --control ARM -o review.html
                                flag adverse events in CDISC ADaM data
  pdmtp sequential_bounds PLAN --analysis COLUMN --information COLUMN --planned COLUMN
                                list the bounds of a trial with interim analyses
  pdmtp methods                 list the methods and what each guarantees
  pdmtp demo                    show an example on data that comes with pdmtp
  pdmtp --version

FILE is text, Excel, Parquet, JSON, SAS, SPSS or Stata, or - for standard input. Without -o, CSV
goes to standard output. 'pdmtp METHOD --help' lists a method's flags.
"""


def main(argv: Sequence[str] | None = None) -> int:
    """Run the ``pdmtp`` command on these words, or on the process's, and give its exit status."""
    if argv is None:
        gc.freeze()  # the process is ours, and need not search its modules for garbage
    name, *words = (sys.argv[1:] if argv is None else argv) or ["--help"]
    command: Command | None = None
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PdmtpWarning)
        try:
            if name in ("-h", "--help", "help", "--version"):
                show(f"pdmtp {pdmtp.__version__}\n" if name == "--version" else OVERVIEW)
                return 0
            command = _find_command(name)
            status, message = 0, command([_hyphenated(word) for word in words])
        except SystemExit:  # argparse has shown the help
            return 0
        except BrokenPipeError:
            # Python flushes standard output once more as it exits, which must not fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return PIPE_CLOSED
        except KeyboardInterrupt:
            return INTERRUPTED
        except (InputError, ImportError, OSError) as error:
            status, message = BAD_INPUT, f"pdmtp: error: {error}"
        except MemoryError:
            status, message = BAD_INPUT, "pdmtp: error: The table does not fit in memory."

    notes = [] if status else [f"pdmtp: warning: {warning.message}" for warning in caught]
    names = [flag.name for flag in (*command.flags, *reading_flags())] if command else []
    for line in filter(None, [*dict.fromkeys(notes), message]):
        print(in_flags(line, names), file=sys.stderr)
    return status


def _find_command(name: str) -> Command:
    if name.startswith("-") or "." in name:
        raise InputError(f"The method comes first, not {name!r}: pdmtp holm results.csv")
    make = COMMANDS.get(name.replace("-", "_"))
    return make() if make else method_command(name)


def _hyphenated(word: str) -> str:
    """Accept a flag as Python spells the argument, too: --alpha_select."""
    flag, equals, value = word.partition("=")
    return flag.replace("_", "-") + equals + value if word.startswith("--") else word
