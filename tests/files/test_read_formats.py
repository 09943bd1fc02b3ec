"""JSON, the files of statistical programs, and the corners of workbooks."""

import io
import json
import sys
import zipfile

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from pandas.testing import assert_frame_equal

from pdmtp import InputError, PdmtpWarning, read_table
from tests.files.test_read_binary import EXPECTED, ROWS, transport, workbook
from tests.files.test_read_text import read

JSON_FORMS = {
    **{way: EXPECTED.to_json(orient=way) for way in ["records", "columns", "index", "split"]},
    "lines": EXPECTED.to_json(orient="records", lines=True),
    "lists": json.dumps(EXPECTED.to_dict("list")),
    "wrapped": json.dumps({"study": 12, "results": EXPECTED.to_dict("records")}, indent=2),
    "utf-16": EXPECTED.to_json(orient="records").encode("utf-16"),
}


@pytest.mark.parametrize("form", JSON_FORMS)
def test_json(form):
    assert_frame_equal(read(JSON_FORMS[form]), EXPECTED, check_exact=True)


def test_json_keeps_nested_values_and_tiny_numbers():
    table = read('[{"test": {"p": 1e-400}, "support": [0.10, 1]}, {"test": {"p": 0.5}}]')
    assert table["test.p"].tolist() == ["1e-400", "0.5"]
    assert table["support"].iloc[0] == "[0.10, 1]"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('[{"p": 0.1},\n{"p": 0.', "not valid at line 2"),
        ('[{"p": 0.1, "p": 0.2}]', "'p' twice"),
        ('{"a": [{"p": 0.1}], "b": [{"p": 0.2}]}', "several tables"),
        ("[0.1, 0.2]", "a record for each row"),
        ("[]", "without any record"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value[:20],
)
def test_json_that_is_no_table(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("writer", "options"),
    [
        ("write_xport", {"file_format_version": 8}),
        ("write_sav", {}),
        ("write_sav", {"compress": 1}),
    ],
)
def test_sas_and_spss(tmp_path, writer, options):
    table = EXPECTED.astype({"n": float}).rename(columns={"gene": "a_rather_long_name"})
    getattr(pyreadstat, writer)(table, str(tmp_path / "table"), **options)
    content = (tmp_path / "table").read_bytes()
    assert_frame_equal(read(content), table, check_exact=True)
    with pytest.raises(InputError, match="Export it again"):
        read(content[:-20] if writer == "write_xport" else content[:200])


def test_spss_codes_get_their_labels_and_declared_missing_values_are_missing(tmp_path):
    pyreadstat.write_sav(
        pd.DataFrame({"dose": [2.0, 1.0], "p": [0.5, 9.0]}),
        str(tmp_path / "table"),
        variable_value_labels={"dose": {1: "low", 2: "high"}, "p": {9: "not done"}},
        missing_ranges={"p": [9]},
    )
    table = read((tmp_path / "table").read_bytes())
    assert table["dose"].sort_values().tolist() == ["low", "high"]
    np.testing.assert_equal(table["p"].tolist(), [0.5, np.nan])


@pytest.mark.parametrize("version", [114, 118])
def test_stata(version):
    table, buffer = EXPECTED.assign(arm=pd.Categorical(["b", "a", "b"], ordered=True)), io.BytesIO()
    table.to_stata(buffer, write_index=False, version=version)
    assert_frame_equal(read(buffer.getvalue()), table, check_dtype=False, check_categorical=False)
    with pytest.raises(InputError, match="damaged"):
        read(buffer.getvalue()[:150])


def test_only_version_5_is_read_without_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyreadstat", None)
    assert len(read(transport(ROWS))) == 3
    with pytest.raises(ImportError, match=r"pdmtp\[sas\]"):
        read(bytes(12) + b"\xc2\xea\x81\x60" + bytes(100))


def test_transport_names_that_were_cut_alike_are_both_kept():
    with pytest.warns(PdmtpWarning, match="'PVALUE_A_2'"):
        table = read(transport([["term", "PVALUE_A", "PVALUE_A"], ["a", 0.25, 0.5]]))
    assert table.iloc[0].tolist() == ["a", 0.25, 0.5]


def test_transport_text_that_is_not_quite_utf8():
    content = transport([["term", "p"], ["abcdefgX", 0.25], ["YY", 0.5]])
    assert len(read(content.replace(b"SASDATA 9.4 ", b"SASDATA 9.4\x96"))) == 2
    assert read(content.replace(b"fgX", b"fg\xe9"))["term"].iloc[0] == "abcdefgé"
    with pytest.warns(PdmtpWarning, match="cut inside its last character"):
        table = read(content.replace(b"fgX", b"fg\xc3").replace(b"YY", "é".encode()))
    assert table["term"].tolist() == ["abcdefg", "é"]


def edited(rows, *replacements):
    """A workbook with some of its XML replaced."""
    source, buffer = zipfile.ZipFile(workbook(a=rows)), io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in source.namelist():
            part = source.read(name).decode().replace(" />", "/>").replace("<v></v>", "<v/>")
            for old, new in replacements:
                part = part.replace(old, new)
            archive.writestr(name, part)
    return buffer.getvalue()


@pytest.mark.parametrize("saved", ["<v/>", "<v>0</v>"])
def test_a_formula_that_was_never_calculated_is_missing(saved):
    content = edited([["z", "p"], [0.5, "=A2/2"], [3.5, 0.25]], ("<v/>", saved))
    with pytest.warns(PdmtpWarning, match=r"formulas \(B2\)"):
        assert read(content)["p"].isna().tolist() == [True, False]


def test_a_formula_that_excel_calculated_may_be_zero():
    content = edited([["p"], ["=0*1"], [0.5]], ("<v/>", "<v>0</v>"), ('fullCalcOnLoad="1"', ""))
    assert read(content)["p"].tolist() == [0, 0.5]


def test_a_strict_workbook():
    strict = "http://purl.oclc.org/ooxml/"
    content = edited(
        ROWS,
        ("http://schemas.openxmlformats.org/spreadsheetml/2006/", strict + "spreadsheetml/"),
        ("http://schemas.openxmlformats.org/officeDocument/2006/", strict + "officeDocument/"),
    )
    assert_frame_equal(read(content), EXPECTED)


def test_the_last_cell_of_a_sheet_costs_nothing():
    far = '<row r="1048576"><c r="XFD1048576" s="0">{}</c></row></sheetData>'
    assert_frame_equal(read(edited(ROWS, ("</sheetData>", far.format("")))), EXPECTED)
    with pytest.warns(PdmtpWarning, match="XFD1048576"):
        table = read(edited(ROWS, ("</sheetData>", far.format("<v>1</v>"))))
    assert_frame_equal(table, EXPECTED)


@pytest.mark.parametrize("above", ["// exported", "```json"])
def test_json_below_a_comment_or_a_fence_is_named_as_the_cause(above):
    with pytest.raises(InputError, match="JSON, but not valid at line 1"):
        read_table(io.StringIO(above + '\n[{"gene": "a", "p": 0.1}]'))
