"""Excel, Parquet and SAS transport files, all made here."""

import datetime
import gzip
import io
import math
import struct

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from pandas.testing import assert_frame_equal

from pdmtp import InputError, PdmtpWarning, read_table

ROWS = [["gene", "n", "p"], ["007", 12, 0.012], ["1E5", 0, 3e-05], ["NA", -7, None]]
EXPECTED = pd.DataFrame({"gene": ["007", "1E5", "NA"], "n": [12, 0, -7], "p": [0.012, 3e-5, None]})


def workbook(hidden=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        page.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            page.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return io.BytesIO(buffer.getvalue())


@pytest.mark.parametrize(
    "sheets",
    [
        {"results": ROWS},
        {"results": [["Table 2"], [], *ROWS[:2], [], *ROWS[2:]]},
        {"results": [[], *([None, *row] for row in ROWS)]},
        {"results": [ROWS[0], [" 007 ", "12", " 0.012"], *ROWS[2:]]},
        {"results": [ROWS[0], ["007", 12, "0,012"], ["1E5", 0, "3e-05"], ROWS[3]]},
        {"empty": [], "notes": [["Made by the lab"]], "results": ROWS},
        {"old": [["p"], [0.5]], "results": ROWS, "hidden": ["old"]},
    ],
    ids=["clean", "title", "starts at B2", "numbers as text", "commas", "notes", "hidden sheet"],
)
def test_excel(sheets):
    assert_frame_equal(read_table(workbook(**sheets)), EXPECTED, check_exact=True)


def merged(rows, *ranges):
    book = openpyxl.load_workbook(workbook(results=rows))
    for cells in ranges:
        book.active.merge_cells(cells)
    buffer = io.BytesIO()
    book.save(buffer)
    return io.BytesIO(buffer.getvalue())


def test_a_merged_label_is_given_to_each_of_its_rows():
    rows = [["Table 2"], ["system", "dose", "p"], ["skin", 1, 0.01], [None, None, 0.2]]
    rows += [[], ["eye", 2, 0.3], [None, 3, 0.4]]
    expected = pd.DataFrame(
        {"system": ["skin", "skin", "eye", "eye"], "dose": [1, 1, 2, 3], "p": [0.01, 0.2, 0.3, 0.4]}
    )
    assert_frame_equal(read_table(merged(rows, "A1:C1", "A3:A5", "B3:B4", "A6:A7")), expected)


def test_a_merged_p_value_stays_one_test():
    rows = [["arm", "p"], ["drug", 0.01], ["placebo"], ["other", 0.5]]
    with pytest.warns(PdmtpWarning, match="'p' has numbers in merged cells"):
        assert read_table(merged(rows, "B2:B3"))["p"].count() == 2


def test_excel_with_several_tables_asks_for_the_sheet():
    sheets = {"first": [["p"], [0.5]], "second": ROWS}
    with pytest.raises(InputError, match=r"\['first', 'second'\].*sheet="):
        read_table(workbook(**sheets))
    with pytest.raises(InputError, match=r"sheet='third'.*\['first', 'second'\]"):
        read_table(workbook(**sheets), sheet="third")
    assert_frame_equal(read_table(workbook(**sheets), sheet="second"), EXPECTED)


def test_excel_numbers_do_not_depend_on_the_decimal_mark():
    rows = [["x", "p", "day"], [1.234, "0,5", datetime.datetime(2024, 3, 1)]]
    assert read_table(workbook(a=rows), decimal=",").iloc[0].tolist() == [1.234, 0.5, "2024-03-01"]


def test_an_empty_workbook_is_refused():
    with pytest.raises(InputError, match="empty"):
        read_table(workbook(blank=[]))


def test_parquet():
    assert_frame_equal(read_table(io.BytesIO(EXPECTED.to_parquet())), EXPECTED)


def test_parquet_integers_with_gaps_keep_every_digit():
    buffer = io.BytesIO()
    pq.write_table(pa.table({"id": [2**60 + 1, None]}), buffer)
    assert read_table(io.BytesIO(buffer.getvalue()))["id"].tolist() == [2**60 + 1, pd.NA]


def test_text_that_starts_like_parquet_is_text():
    assert list(read_table(io.BytesIO(b"PAR1,p\na,0.5\n"))) == ["PAR1", "p"]


def ibm_float(value):
    if value is None:
        return b"." + bytes(7)
    if value == 0:
        return bytes(8)
    exponent = math.ceil(math.frexp(value)[1] / 4)
    fraction = int(math.ldexp(abs(value), 56 - 4 * exponent))
    return bytes([128 * (value < 0) + 64 + exponent]) + fraction.to_bytes(7, "big")


def transport(rows, text_width=8):
    """Lay out a version 5 transport file, whose first column is text (SAS paper TS-140)."""

    def cards(content):
        return content + b" " * (-len(content) % 80)

    def marker(name, digits="0" * 30):
        return cards(f"HEADER RECORD*******{name:8}HEADER RECORD!!!!!!!{digits}".encode())

    names, *records = rows
    stamp = "01JAN24:00:00:00"
    fields, start = b"", 0
    for place, name in enumerate(names):
        kind, width = (1, 8) if place else (2, text_width)
        fields += struct.pack(">hhhh8s", kind, 0, width, place + 1, name.ljust(8).encode())
        fields += b" " * 48 + bytes(8) + b" " * 8 + bytes(4) + struct.pack(">l", start) + bytes(52)
        start += width
    data = b"".join(
        label.encode("cp1252").ljust(text_width) + b"".join(map(ibm_float, numbers))
        for label, *numbers in records
    )
    return b"".join(
        [
            marker("LIBRARY"),
            f"{'SAS     SAS     SASLIB  9.4':64}{stamp}".encode(),
            cards(stamp.encode()),
            marker("MEMBER", "000000000000000001600000000140"),
            marker("DSCRPTR"),
            f"{'SAS     RESULTS SASDATA 9.4':64}{stamp}".encode(),
            cards(stamp.encode()),
            marker("NAMESTR", f"000000{len(names):04}" + "0" * 20),
            cards(fields),
            marker("OBS"),
            cards(data),
        ]
    )


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_sas_transport_keeps_zero_and_every_digit(pack):
    table = read_table(io.BytesIO(pack(transport(ROWS))))
    assert_frame_equal(table, EXPECTED.astype({"n": float}), check_exact=True)


@pytest.mark.parametrize("count", range(7))
@pytest.mark.parametrize("text_width", [8, 13, 24, 90])
def test_sas_transport_loses_no_row_with_blank_text(count, text_width):
    rows = [["gene", "p"], *(["", 0.5] for _ in range(count))]
    table = read_table(io.BytesIO(transport(rows, text_width)))
    assert table["p"].tolist() == [0.5] * count
    assert table["gene"].isna().all()


def test_sas_transport_in_windows_1252():
    table = read_table(io.BytesIO(transport([["term", "p"], ["Ménière", 0.5], ["", 0.1]])))
    assert table["term"].iloc[0] == "Ménière"
    assert np.isnan(table["term"].iloc[1])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (transport(ROWS)[:-30], "cut short"),
        (transport(ROWS)[:400], "damaged"),
        (transport(ROWS) + transport(ROWS)[240:], "several data sets"),
        (EXPECTED.to_parquet()[:-20], "damaged"),
        (workbook(a=ROWS).getvalue()[:-50], "cut short"),
    ],
    ids=["sas rows", "sas header", "sas library", "parquet", "excel"],
)
def test_a_damaged_file_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        read_table(io.BytesIO(content))
