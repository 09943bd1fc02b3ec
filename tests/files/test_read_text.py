"""Text files as people save them give the same table as a clean one."""

import bz2
import codecs
import gzip
import io
import lzma
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from pdmtp import InputError, PdmtpWarning, read_table

CLEAN = "gene,n,estimate,p\n007,12,-1.25,0.012\nNA,7,0.5,3e-05\nCafé,1300,2.125,NA\n"
EXPECTED = pd.DataFrame(
    {
        "gene": ["007", "NA", "Café"],
        "n": [12, 7, 1300],
        "estimate": [-1.25, 0.5, 2.125],
        "p": [0.012, 3e-05, np.nan],
    }
)
HEADER, *ROWS = CLEAN.splitlines()
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
ALIGNED = "".join(
    "".join(f"{cell:>10}" for cell in line.split(",")) + " \n" for line in CLEAN.splitlines()
)


def read(content, **options):
    data = content if isinstance(content, bytes) else content.encode()
    return read_table(io.BytesIO(data), **options)


def zipped(**files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows-1252": CLEAN.encode("cp1252"),
    "excel's unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "mac line ends": CLEAN.replace("\n", "\r"),
    "mixed line ends": CLEAN.replace("\n", "\r\n", 2),
    "doubled line ends": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "aligned with tabs": CLEAN.replace(",", "\t").replace("007\t", "007\t\t"),
    "bars": CLEAN.replace(",", "|"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": GERMAN,
    "decimal commas and tabs": GERMAN.replace(";", "\t"),
    "decimal commas and spaces": GERMAN.replace(";", " "),
    "decimal commas in quotes": '"' + GERMAN.replace(";", '","').replace("\n", '"\n"')[:-1],
    "thousands points": GERMAN.replace("1300", "1.300"),
    "thousands commas": CLEAN.replace("1300", '"1,300"'),
    "thousands spaces": GERMAN.replace("1300", "1\u00a0300"),
    "typographic minus": CLEAN.replace("-", "\u2212"),
    "space-aligned": ALIGNED,
    "single spaces": CLEAN.replace(",", " "),
    "separator hint": "sep=;\n" + GERMAN,
    "title": "Results of study 12\n" + CLEAN,
    "title with commas": "Study 12, arm A, final\n\n" + GERMAN,
    "padded title": "Results,,,\n,,,\n" + CLEAN,
    "title above aligned text": "Results of study 12\n" + ALIGNED,
    "title as wide as the table": "Results of the study\n\n" + ALIGNED,
    "export details": "Exported:,2024-03-01\nRows:,3\n\n" + CLEAN,
    "group names": ",Sample,Test,\n" + CLEAN,
    "comments": '# a, b, c, d\n# run with "--fast\n' + CLEAN,
    "many comments": "##contig=<ID=1,length=2>\n" * 500 + CLEAN,
    "comments among the rows": f"{HEADER}\n# first\n" + "\n# next\n".join(ROWS) + "\n# end\n",
    "header in a comment": "# made by savetxt\n# " + CLEAN.replace(",", " "),
    "empty rows": "\n\n" + CLEAN.replace("\n", "\n\n   \n"),
    "empty rows in aligned text": ALIGNED.replace("\n", "\n\n   \n"),
    "rows of separators": CLEAN + ",,,\n,,,\n",
    "padded cells": CLEAN.replace(",", " ,  ").replace("\n", " \n"),
    "empty last column": CLEAN.replace("\n", ",\n"),
    "empty first column": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "separator after each row": f"{HEADER}\n" + "".join(f"{row},\n" for row in ROWS),
    "gzip": gzip.compress(CLEAN.encode()),
    "bgzip": gzip.compress(CLEAN[:9].encode()) + gzip.compress(CLEAN[9:].encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "zip": zipped(**{"results.csv": CLEAN, "__MACOSX/._results.csv": ""}),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_table(form):
    table = read(FORMS[form])
    if form == "header in a comment":
        table = table.rename(columns={"#gene": "gene"})
    assert_frame_equal(table, EXPECTED, check_exact=True)


def test_paths_and_open_files(tmp_path):
    path = tmp_path / "results [1].dat"
    path.write_bytes(gzip.compress(CLEAN.encode()))
    for source in (path, str(path), io.StringIO(CLEAN)):
        assert_frame_equal(read_table(source), EXPECTED)


@pytest.mark.parametrize(
    "content",
    [
        '"","log FC","p"\n"007",1.5,0.25\n"NA",2.5,0.5\n',
        '"log FC" "p"\n"007" 1.5 0.25\n"NA" 2.5 0.5\n',
        "log FC\tp\n007\t1.5\t0.25\nNA\t2.5\t0.5\n",
        "Title\nlog FC,p\n007,1.5,0.25\nNA,2.5,0.5\n",
        '"";"log FC";"p"\n"007";1,5;0,25\n"NA";2,5;0,5\n',
    ],
)
def test_row_labels_without_a_name_become_the_index(content):
    expected = pd.DataFrame({"log FC": [1.5, 2.5], "p": [0.25, 0.5]}, index=["007", "NA"])
    assert_frame_equal(read(content), expected)


def test_plink_header_starts_with_a_hash():
    table = read("##source=PLINK\n#CHROM\tID\tP\tERRCODE\n1\trs1\t0.5\t.\nX\trs2\tNA\tCONST\n")
    assert list(table) == ["#CHROM", "ID", "P", "ERRCODE"]
    assert table["#CHROM"].tolist() == ["1", "X"]
    assert table["ERRCODE"].tolist() == [".", "CONST"]


@pytest.mark.parametrize(
    "cells",
    [
        ["007", "12"],
        ["1E5", "2E3"],
        ["1E5", "12"],
        ["NA", "TP53"],
        ["NA", "NA"],
        ["None", "nan", "null"],
        ["T", "F"],
        ["1.1", "1.10"],
        ["1_000", "2_000"],
        ["2024-03-01", "1-3"],
        ["#1", "#2"],
        ["123456789012345678901234567890", "1"],
        ["9007199254740993", "0.5"],
        ["1e-400", "0.5"],
        ["<.0001", "0.5"],
        ["1,2", "1,3"],
        ["7157", "672,675"],
        [*["1"] * 30, "0x1F"],
        [*["0.5"] * 30, "-007.5"],
        [*["0.5"] * 30, "nan(1)"],
        ["two\nlines", 'a "quoted" word'],
        [*map(str, range(3000)), "007"],
    ],
    ids=lambda cells: "/".join(cells[-2:]),
)
def test_text_that_a_number_would_spoil_stays_as_typed(cells):
    saved = pd.DataFrame({"id": cells, "p": 0.25}).to_csv(index=False)
    assert read(saved)["id"].tolist() == cells


def test_text_option_keeps_codes_that_look_like_numbers():
    assert read("code,p\n250.00,0.5\n", text="code")["code"].tolist() == ["250.00"]


def test_numbers_keep_every_digit():
    floats = [0.1 + 0.2, 5e-324, 1.7976931348623157e308, 2.0 / 3, -np.inf]
    rows = "".join(f"{x!r},{2**62 + n if n else ''}\n" for n, x in enumerate(floats))
    table = read("x,count\n" + rows)
    assert table["x"].tolist() == floats
    assert table["count"].tolist() == [pd.NA, 2**62 + 1, 2**62 + 2, 2**62 + 3, 2**62 + 4]


@pytest.mark.parametrize("content", ['pair,x\n"1,2",1.234\n', "pair\tx\n1,2\t1.234\n"])
def test_a_list_is_no_reason_to_read_points_as_thousands(content):
    assert read(content).iloc[0].tolist() == ["1,2", 1.234]


@pytest.mark.parametrize(
    ("last", "value"),
    [
        ("0." + "0" * 28 + "1", 1e-29),
        ("0." + "0" * 29 + "1", 1e-30),
        ("0." + "0" * 60 + "1", 1e-61),
        ("0.25\u00a0", 0.25),
        ("\u22120.25", -0.25),
        ("a" + "é" * 20, "a" + "é" * 20),
        ("two words", "two words"),
    ],
)
def test_an_odd_cell_below_the_sampled_rows_is_read_whole(last, value):
    assert read("id,x\n" + "a,0.5\n" * 300 + f"b,{last}\n")["x"].iloc[-1] == value


def test_a_rare_decimal_comma_is_found():
    assert read("id;p\n" + "a;1\n" * 4001 + "b;0,001\n")["p"].iloc[-1] == 0.001


def test_ditto_marks_do_not_swallow_a_row_unnoticed():
    with pytest.warns(PdmtpWarning, match="join lines 3 to 4"):
        read('id\tarm\tp\na\tdrug\t0.2\nb\t"\t0.5\nc\t"\t0.1\n')


def test_a_long_cell():
    support = str([0.5] * 50_000)
    assert read(f'p,support\n0.5,"{support}"\n')["support"].tolist() == [support]


def test_booleans():
    table = read("kept,seen,p\nTRUE,False,0.5\nFALSE,NA,0.1\n")
    assert table["kept"].dtype == bool
    assert table["kept"].tolist() == [True, False]
    assert table["seen"].tolist() == [False, pd.NA]


def test_a_bound_takes_the_decimal_point_of_its_column():
    assert read("id;p\na;<0,001\nb;0,5\n")["p"].tolist() == ["<0.001", "0.5"]
    assert read("id;p\na;≤0,001\nb;0,5\n")["p"].tolist() == ["≤0.001", "0.5"]


@pytest.mark.parametrize(
    "content", ["p value\n0.01\n0.5\n", "p value\n0,01\n0,5\n", "Title\n\np value\n0.01\n\n0.5"]
)
def test_one_column(content):
    assert read(content).to_dict("list") == {"p value": [0.01, 0.5]}


@pytest.mark.parametrize(
    ("content", "names", "rows"),
    [
        ("gene,p\n", ["gene", "p"], 0),
        ("#CHROM\tP", ["#CHROM", "P"], 0),
        ("gene,2020,2021\na,1,2\nb,n.d.,n.d.\n", ["gene", "2020", "2021"], 2),
        ("gene,p\na,NA\nb,\nc,0.5\n", ["gene", "p"], 3),
        ("Alpha,0.05\n\ngene,p\na,0.5\n", ["gene", "p"], 1),
        ("subject,term\nA,HEAD ACHE\nB,DRY EYE\n", ["subject", "term"], 2),
        ("test,note\nholm,with k > 1 too\nbh,none\nby,none\n", ["test", "note"], 3),
        ("arm name,full note\narm 1,day 2\narm 2,day 3\n", ["arm name", "full note"], 2),
        ("p,p\n0.1,0.2\n", ["p", "p"], 1),
        ("term name,genes,p\ncell cycle,A;B,0.1\ncell death,C;D,0.2\n", None, 2),
    ],
)
def test_no_row_is_lost_to_the_header(content, names, rows):
    table = read(content)
    assert list(table) == (names or ["term name", "genes", "p"])
    assert len(table) == rows


@pytest.mark.parametrize(
    ("content", "option", "value", "first_row"),
    [
        ("gene,p\nЖизнь,0.5\n".encode("cp1251"), "encoding", "cp1251", ["Жизнь", 0.5]),
        ("gene,p\n蛋白,0.5\n".encode("gbk"), "encoding", "gbk", ["蛋白", 0.5]),
        ("gene;n\na;1.234\n", "decimal", ",", ["a", 1234]),
        ("gene\tn\na\t1,234\n", "decimal", ",", ["a", 1.234]),
        ("x;p\n0.25;0,75\n", "decimal", ",", ["0.25", 0.75]),
        ("My results\ngene p\na 0.5\n", "header_line", 2, ["a", 0.5]),
        ("ev\tx\tn\nA\t9\t10.000\n", "decimal", ",", ["A", 9, 10_000]),
        ("gene,2019\nA,0.01\nB,0.02\n\ngene,p\nD,0.1\n", "header_line", 5, ["D", 0.1]),
        ("p\n0,5\n1,0\n", "sep", ";", [0.5]),
        ('x,se\n"1,500","0,1"\n', "decimal", ",", [1.5, 0.1]),
        ("n;x\n" + "1;2\n" * 4001 + "1;2,345\n", "decimal", ",", [1, 2]),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(content, option, value, first_row):
    with pytest.raises(InputError, match=f"{option}="):
        read(content)
    assert read(content, **{option: value}).iloc[0].tolist() == first_row


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        (" \n\n", "empty"),
        ("0.01\n0.5\n", "no header"),
        ("a,0.01\nb,0.5\n", "no header"),
        ("gene,p\na,0.1\nb,x,0.2\nc,0.3\n", "line 3 has 3 cells"),
        ("gene,p\n" + "a,0.1\n" * 300 + "b,x,y,z,0.2\n", "line 302 has 5 cells"),
        ("gene n p\na 1 0.1\nb 0.2\nc 3 0.3\n", "line 3 has 2 cells"),
        ("gene,p\na,0,01\nb,0,5\n", "decimal comma"),
        ('gene\tp\n"a\t0.1\nb\t0.2\n', "quotation mark on line 2"),
        ('gene\tp\nz\t0.5\n"a\t0.1\n"b\t0.2\nc\t0.3\n', "quotation mark on line 3"),
        ("gene,p\na,0.1\n\x00\x00\x00", "line 3 holds a NUL"),
        ("gene,p\nMü,0.1\n".encode() + b"\xe9,0.2\n", "not UTF-8"),
        (gzip.compress(CLEAN.encode())[:-12], "cut short"),
        (zipped(a=CLEAN, b=CLEAN), "2 files"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "Save it as .xlsx"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "not text"),
    ],
    # An archive holds the time, and parallel workers must agree on the names of the tests.
    ids=lambda value: "bytes" if isinstance(value, bytes) else repr(value)[:30],
)
def test_a_broken_file_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_short_row_is_padded_with_a_warning():
    with pytest.warns(PdmtpWarning, match=r"lines \(3\)"):
        table = read("gene,n,p\na,1,0.1\nb,2\nc,3,0.3\n")
    assert table["p"].isna().tolist() == [False, True, False]


def test_a_row_of_totals_is_kept_with_a_warning():
    with pytest.warns(PdmtpWarning, match="'Total'"):
        assert len(read("gene,p\na,0.1\nb,0.2\nTotal,0.3\n")) == 3


@pytest.mark.parametrize(
    "options",
    [
        {"sep": ";;"},
        {"decimal": "'"},
        {"encoding": "klingon"},
        {"encoding": "ascii"},
        {"header_line": 0},
        {"header_line": 99},
        {"text": "id"},
    ],
    ids=str,
)
def test_a_bad_option_is_named(options):
    with pytest.raises(InputError, match=f"{next(iter(options))}="):
        read(CLEAN, **options)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.csv: no such file"):
        read_table(tmp_path / "absent.csv")


LABELS = st.sampled_from(["007", "1E5", "NA", "nan", "#3", "=A1"]) | st.text(
    "abé ,;|\"'#-.1", min_size=1, max_size=6
).map(lambda label: f"g{label}".strip())
RECORDS = st.tuples(LABELS, st.integers(-(2**63), 2**63 - 1), st.floats(0, 1) | st.just(np.nan))


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(
    records=st.lists(RECORDS, max_size=6),
    order=st.permutations(["gene name", "n", "p"]),
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", "|.", " .", " ,", ",,"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    above=st.sampled_from(["", "Results\n", "# made on day 3, by lab 2\n", "Study 1, final\n\n"]),
    compress=st.sampled_from([bytes, gzip.compress]),
)
def test_any_table_survives_any_way_of_saving(
    records, order, marks, encoding, line_end, above, compress
):
    table = pd.DataFrame([*records, ("TP53", 1, 0.25)], columns=["gene name", "n", "p"])[order]
    sep, decimal = marks
    saved = above + table.to_csv(
        index=False, sep=sep, decimal=decimal, na_rep="NA", lineterminator="\n"
    )
    content = compress(saved.replace("\n", line_end).encode(encoding))
    assert_frame_equal(read(content), table, check_exact=True)
