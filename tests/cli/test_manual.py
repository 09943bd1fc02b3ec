"""The manual's console examples. ``$ cat FILE`` shows a file, and so makes it."""

import doctest
import re
from pathlib import Path

from tests.cli.test_analyses import write_trial

PAGE = Path(__file__).parents[2] / "docs" / "command-line.md"


def test_console_examples(run):
    write_trial()
    blocks = re.findall(r"```console\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    examples = [example.split("\n", 1) for example in "".join(blocks).split("$ ")[1:]]
    assert len(examples) > 5
    for line, expected in examples:
        if line.startswith("cat "):
            Path(line.removeprefix("cat ")).write_text(expected)
            continue
        out = err = ""
        for command in line.split(" | "):
            outcome = run(command.removeprefix("pdmtp "), stdin=out)
            out, err = outcome.out, err + outcome.err
        matches = doctest.OutputChecker().check_output(expected, out + err, doctest.ELLIPSIS)
        assert matches, f"$ {line}\n{out}{err}"
