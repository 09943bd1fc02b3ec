"""The input's own cells reach the output unchanged, in every format."""

import datetime
import errno
import json
import os
from decimal import Decimal
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pdmtp
from pdmtp.atomic import written_whole
from pdmtp.files.rendering import frame_text


def sheet(path):
    rows = openpyxl.load_workbook(path).active.iter_rows()
    return [[(cell.value, cell.data_type, cell.number_format) for cell in row] for row in rows]


def test_excel_to_excel(run):
    day, time = datetime.datetime(2024, 3, 1), datetime.time(10, 30)
    book = openpyxl.Workbook()
    book.active.append(["code", "list", "day", "time", "site", "error", "p"])
    book.active.append(["250.00", "672,675", day, time, 7, "#DIV/0!", "0.010"])
    book.active["E2"].number_format = "000"
    book.save("in.xlsx")
    assert run("bh in.xlsx -o out.xlsx").status == 0
    assert [row[:-2] for row in sheet("out.xlsx")] == sheet("in.xlsx")
    run("bh in.xlsx -o out.parquet")
    assert pd.read_parquet("out.parquet").loc[0, ["code", "p"]].tolist() == ["250.00", 0.01]


def test_parquet_to_parquet(run):
    source = pa.table(
        {
            "ids": [[2**60 + 1, None], None],
            "price": pa.array([Decimal("1.25"), None], pa.decimal128(18, 2)),
            "tags": pa.array([[("a", 1)], []], pa.map_(pa.string(), pa.int64())),
            "until": pa.array([datetime.datetime(9999, 12, 31), None], pa.timestamp("us")),
            "p": [0.01, 0.5],
        }
    )
    pq.write_table(source, "in.parquet", use_deprecated_int96_timestamps=True)
    assert run("holm in.parquet -o out.parquet").status == 0
    written = pq.read_table("out.parquet")
    assert written.select(range(5)).to_pydict() == source.to_pydict()
    assert written["price"].type == source["price"].type
    assert pd.read_parquet("out.parquet").mtp.summary()["rejected"].tolist() == [1]
    first = run("holm in.parquet").table().iloc[0]
    assert (json.loads(first["ids"]), first["until"]) == ([2**60 + 1, None], "9999-12-31")


@pytest.mark.parametrize("name", ["o.csv", "o.xlsx", "o.parquet"])
@pytest.mark.parametrize("index", [pd.RangeIndex(3), pd.RangeIndex(101, 104, name="id")])
def test_rejected_only(run, name, index):
    pd.DataFrame({"gene": list("abc"), "p": [0.5, 0.001, 0.9]}, index).to_parquet("in.parquet")
    assert run(f"bh in.parquet --rejected-only -o {name}").err.startswith("bh: 1 of 3 rejected")
    table = pdmtp.read_table(name)
    if name == "o.parquet":
        assert table.mtp.summary()["tests"].tolist() == [3]
        table = table.reset_index(drop=index.name is None)
    assert table.to_numpy().tolist() == [[102] * bool(index.name) + ["b", 0.001, 0.003, True]]


@pytest.mark.parametrize(
    "line", ["compare - --methods bh,holm", "p_from - --statistic z --scale z"]
)
def test_rejected_only_needs_one_method_that_rejects(run, line):
    outcome = run(f"{line} --rejected-only", stdin="z\n1\n")
    assert outcome.status == 2
    assert "reject" in outcome.err


def test_grouped_digits_stay_as_typed_unless_the_method_reads_them(run):
    saved = "genes\tn\tx\tp0\n672,675\t1,300\t2\t0.25\n"
    run("binomial_exact - --x x --n n -o o.parquet", stdin=saved)
    assert pd.read_parquet("o.parquet").iloc[0, :2].tolist() == ["672,675", 1300]
    outcome = run("bh -", stdin="code;p\n250.001;0,01\n")
    assert "\n250.001,0.01," in outcome.out
    assert "'code' is written as typed" in outcome.err
    assert "\n250001,0.01," in run("bh - --decimal ,", stdin="code;p\n250.001;0,01\n").out


@pytest.mark.parametrize("name", ["o.csv", "o.tsv"])
def test_odd_text_reads_back(run, name):
    notes = ['5" end', '"Like" domain', '"all"', '"open', "a\rb", "a\tb", "a,b", '"a" "b"']
    pd.DataFrame({"note": notes, "p": np.linspace(0.1, 0.8, 8)}).to_parquet("in.parquet")
    run(f"bh in.parquet -o {name}")
    assert pdmtp.read_table(name)["note"].tolist() == [n.replace("\r", "\n") for n in notes]
    assert (b'\n5" end\t' in Path(name).read_bytes()) == (name == "o.tsv")


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(st.lists(st.floats() | st.floats(0, 1e-3) | st.floats(1e8, 1e17), min_size=1, max_size=30))
def test_floats_are_written_as_python_spells_them(values):
    written = b"".join(frame_text(pd.DataFrame({"x": values, "y": 1}), ",")).decode()
    assert written.split()[1:] == [f"{x!r},1".removeprefix("nan") for x in values]


def test_a_support_that_is_too_long_is_left_out_of_a_workbook(run):
    line = "fisher_exact - --x1 a --n1 50000 --x2 b --n2 50000 -o o.xlsx"
    assert "'support' is left out" in run(line, stdin="a,b\n5210,4965\n").err
    assert list(pdmtp.read_table("o.xlsx")) == ["a", "b", "p"]


def test_a_failed_write_names_the_file_and_leaves_the_old_one(tmp_path):
    target = tmp_path / "out.csv"
    target.write_text("old")
    with pytest.raises(OSError, match=r"Cannot write .*out\.csv: file too large"):  # noqa: SIM117
        with written_whole(target) as scratch:
            scratch.write_text("half")
            raise OSError(errno.EFBIG, "File too large")
    assert (target.read_text(), os.listdir(tmp_path)) == ("old", ["out.csv"])
