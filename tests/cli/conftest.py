import io
import shlex
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

import pytest

from pdmtp import read_table
from pdmtp.cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    def table(self):
        assert self.status == 0, self.err
        return read_table(io.StringIO(self.out))


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run the command in this process, in an empty folder, on a line or a list of words."""
    monkeypatch.chdir(tmp_path)

    def run(words, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        out, err = io.StringIO(), io.StringIO()
        with redirect_stdout(out), redirect_stderr(err):
            status = main(shlex.split(words) if isinstance(words, str) else words)
        return Outcome(status, out.getvalue(), err.getvalue())

    return run
