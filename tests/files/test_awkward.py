"""Files that are easy to misread are read rightly, or questioned."""

import csv
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

from pdmtp import InputError, PdmtpWarning
from pdmtp.files.columns import MAX_COLUMNS
from tests.files.test_read_binary import ROWS, workbook
from tests.files.test_read_text import CLEAN, read


@pytest.mark.parametrize(
    ("content", "cells"),
    [
        ('"x" "p"\n"5\\" end" 0.1\n"\\"a\\", b" 0.2\n', ['5" end', '"a", b']),
        ('"x","p"\n"C:\\dir\\",0.1\n"b",0.2\n', ["C:\\dir\\", "b"]),
        ('x\tp\n"Like" domain\t0.1\n5" UTR\t0.2\n', ['"Like" domain', '5" UTR']),
        ("x\tPValue\n0,12\t0.01\n120,131\t0.25\n", ["0,12", "120,131"]),
        ("x\tp\n672,675\t0.01\n207,208,572\t0.25\n", [672675, 207208572]),
        ("x,p\nMüller,0.1\nSjögren,0.2\n".encode("mac_roman"), ["Müller", "Sjögren"]),
        ("x,p\nDušan,0.1\nCrohn\u2019s,0.2\n".encode("cp1252"), ["Dušan", "Crohn\u2019s"]),
        ("x,p\n# of visits,0.1\n#2,0.2\n", ["# of visits", "#2"]),
        ("x\tp\tgene\nr1\t1\t0.1\tA\nr2\t2\t0.2\tB\n", [1, 2]),
        ("x\tp\n1\t1.000\n2\t1.000\n", [1, 2]),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_cells_are_read_as_meant(content, cells):
    assert read(content)["x"].tolist() == cells


@pytest.mark.parametrize("header", ["gene,p", ",p", "#gene,p", "gene,score"])
@pytest.mark.parametrize("cell", ["-", "about 0.012", "#DIV/0!", "\uff10.\uff15", "n.s."])
def test_an_odd_cell_in_the_first_row_is_a_cell(header, cell):
    table = read(f"{header}\nA,{cell}\nB,0.01\nC,0.02\n")
    assert table.iloc[:, -1].tolist() == [cell, "0.01", "0.02"]


@pytest.mark.parametrize(
    ("content", "message", "rows"),
    [
        ("well,p,note\nA1,0.01,x\n#2,0.02\nA3,0.03,y\n", r"\(3\) have fewer cells", 3),
        ("well,p\nA1,0.01\n#2,0.02,x\nA3,0.03\n", r"\(3\) start with '#'.*skipped", 2),
        ("gene,p\nA,0.01\nB,0.03\n# alpha,0.05\n", r"\(4\) start with '#'.*as data", 3),
        ("id,2019\nA,0.01\nB,0.02\n\ngene,p\nD,0.001\n", "lines 1 to 3 are passed over", 1),
    ],
)
def test_a_doubtful_line_is_named(content, message, rows):
    with pytest.warns(PdmtpWarning, match=message):
        assert len(read(content)) == rows


@pytest.mark.parametrize(
    "content",
    ["x\tp\tfdr\nA\t0.01\t0.04\tup\nB\t0.02\t0.08\tdown\n", "gene,p,se\nA,0.1,0.2,0.3\nB,1,1,1\n"],
)
def test_a_header_that_lacks_its_last_name_is_refused(content):
    with pytest.raises(InputError, match="one cell short"):
        read(content)


def test_repeated_names_take_the_names_above_them():
    table = read("Gene,Early,,Late,\n,lfc,p,lfc,p\nA,1.2,0.01,0.3,0.5\n")
    assert list(table) == ["Gene", "Early lfc", "Early p", "Late lfc", "Late p"]


@pytest.mark.parametrize("filler", [",,,,\n", ",\n", "\n"])
def test_a_million_empty_lines_are_passed_over(filler):
    assert len(read("gene,p\na,0.1\nb,0.2\n" + filler * 10**6)) == 2


def test_too_many_columns_are_refused():
    with pytest.raises(InputError, match="65,536 cells"):
        read("p," * MAX_COLUMNS + "p\n" + "1," * MAX_COLUMNS + "1\n")


def test_threads_share_no_setting():
    sources = [CLEAN, f'p,x\n0.5,"{"1" * 200_000}"\n', workbook(a=ROWS).getvalue()] * 8
    expected = [read(source) for source in sources[:3]] * 8
    before = csv.field_size_limit(), list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        tables = list(pool.map(read, sources))
    assert all(table.equals(other) for table, other in zip(tables, expected, strict=True))
    assert (csv.field_size_limit(), warnings.filters) == before
