"""From long text to text, the command writes what it would after reading the whole table."""

import gzip
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pdmtp.files import delimited, inputs, scanning
from tests.cli.test_every_method import as_words
from tests.examples import all_examples

P = np.random.default_rng(0).random(60).round(4) ** 4
SCAN = "chr\tid\tnote\tn\tp\n" + "".join(
    f"{row % 3}\trs{row}\tx\t00{row}\t{p:.4g}\n" for row, p in enumerate(P)
)
FORMS = {
    "tabs": SCAN,
    "commas": SCAN.replace("\t", ","),
    "quoted": SCAN.replace("\tx\t", '\t"x"\t').replace("\t", ","),
    "padded": SCAN.replace("\t", "   ").replace("\n", " \n "),
    "windows": "\ufeff" + SCAN.replace("\n", "\r\n").rstrip(),
    "row labels": SCAN.replace("chr\tid", "id\tchr").replace("\trs", "r\t").replace("id\t", "\t"),
    "a comma in a cell": SCAN.replace("rs41\tx", "rs41\ta,b"),
    "odd lines": SCAN.replace("rs9\tx", 'rs9\t"two\nlines"').replace(
        "\n2\trs50", '\n\n# c\n2\t 5"'
    ),
    "a short line": SCAN + "1\trs\n",
    "a total": SCAN + "Total\t\t\t\t0.5\n",
    "rows of a join": SCAN + SCAN.splitlines(keepends=True)[5] * 3,
    "a bound": SCAN + "1\trs\tx\t1\t<.0001\n",
    "gzip": gzip.compress(SCAN.encode()),
    "utf-16": SCAN.encode("utf-16"),
}


@pytest.fixture
def both(run, monkeypatch):
    """Run a line on the whole table, and then in blocks; say whether that never read it whole."""

    def both(words):
        def outcome():
            return run(words), [path.read_bytes() for path in Path().glob("out*")]

        expected, wholes, table = outcome(), [], inputs.Input.table
        monkeypatch.setattr(delimited, "BLOCK_BYTES", 30)
        monkeypatch.setattr(delimited, "SAMPLE_ROWS", 3)
        monkeypatch.setattr(inputs.Input, "table", lambda self: wholes.append(1) or table(self))
        assert outcome() == expected
        return expected[0], not wholes

    return both


@pytest.mark.parametrize("flags", ["", "-o out.tsv --by chr --rejected-only"])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_scanned(both, form, flags):
    content = FORMS[form]
    Path("in").write_bytes(content if isinstance(content, bytes) else content.encode())
    outcome, scanned = both(f"bh in {flags}")
    assert (outcome.status, scanned) == (0, True)


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (SCAN.replace(".", ",").encode(), ""),
        (SCAN.replace("note", "reject").encode(), "--overwrite"),
        (SCAN.replace("note", "").encode(), ""),
        (SCAN.replace("rs50", "Müller").encode("cp1252"), ""),
    ],
    ids=["decimal commas", "a column replaced", "no name", "late accent"],
)
def test_other_files_are_read_whole(both, content, flags):
    Path("in").write_bytes(content)
    outcome, scanned = both(f"bh in {flags}")
    assert (outcome.status, scanned) == (0, False)


@pytest.mark.parametrize("line", ["1\trs\tx\t1\t1.5\n", "1\trs\tx\t1\t0.5\t7\n", '1\t"rs\n', "\0"])
def test_errors_are_the_same(both, line):
    Path("in").write_text(SCAN + line)
    assert both("bh in")[0].status == 2


@pytest.mark.parametrize(
    "example", {one.method: one for one in all_examples()}.values(), ids=lambda one: one.method
)
def test_every_method_gets_the_columns_that_it_reads(both, example):
    example.frame().assign(unread=0.25).to_csv("in.csv", index=False)
    flags = [word for item in example.arguments.items() for word in as_words(*item)]
    assert both([example.method, "in.csv", *flags])[0].status == 0


def test_a_column_that_no_argument_names_is_read_too(both):
    frame = pd.DataFrame({"x1": [9, 1, 0], "x2": [0, 2, 1]})
    frame.mtp.fisher_exact(x1="x1", n1=20, x2="x2", n2=20).assign(body="a").to_csv("in.csv")
    outcome, scanned = both("conditional_fdr in.csv --family body")
    assert (outcome.status, scanned) == (0, False)


def test_a_file_that_changes_between_the_passes_is_refused(run, monkeypatch):
    Path("in.tsv").write_text(SCAN)
    write = scanning.Scan.with_columns

    def changing(*arguments):
        Path("in.tsv").write_text(SCAN.replace("rs1", "rs"))
        return write(*arguments)

    monkeypatch.setattr(delimited, "BLOCK_BYTES", 30)
    monkeypatch.setattr(scanning.Scan, "with_columns", changing)
    assert "changed while it was read" in run("bh in.tsv -o out.tsv").err
    assert not Path("out.tsv").exists()
