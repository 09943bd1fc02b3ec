"""The command's input, output, messages and exit status."""

import gzip
import os
import subprocess
import sys
import types
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import pdmtp

RESULTS = "gene,arm,sex,p\n007,a,f,0.0100\nNA,a,m,4e-2\n1E5,b,f,NA\nx,b,f,0.03\n"


@pytest.fixture(autouse=True)
def results(run):
    Path("in.csv").write_text(RESULTS)


def test_own_columns_come_out_as_typed(run):
    assert run("holm in.csv") == (
        0,
        "gene,arm,sex,p,p_adj,reject\n007,a,f,0.0100,0.03,True\nNA,a,m,4e-2,0.06,False\n"
        "1E5,b,f,NA,,False\nx,b,f,0.03,0.06,False\n",
        "holm: 1 of 3 rejected at alpha 0.05 (FWER; any dependence); 1 missing; "
        "p-values from 'p'\n",
    )


@pytest.mark.parametrize(
    ("saved", "written"),
    [
        ('"","p"\n"007",0.5\n', ",p,p_adj,reject\n007,0.5,0.5,False\n"),
        ("p\nNA\t0.5\n", ",p,p_adj,reject\nNA,0.5,0.5,False\n"),
        (",p\n0,0.5\n", ",p,p_adj,reject\n0,0.5,0.5,False\n"),
        ("code;p\n250,00;0,50\n", "code,p,p_adj,reject\n250.00,0.50,0.5,False\n"),
        ("a,a,,p\n1,2,3,0.5\n", "a,a,,p,p_adj,reject\n1,2,3,0.5,0.5,False\n"),
        ("#CHROM LOG10P\n1 0\n", "#CHROM,LOG10P,p_adj,reject\n1,0,1.0,False\n"),
        ("gene,p\n", "gene,p,p_adj,reject\n"),
    ],
)
def test_layouts(run, saved, written):
    assert run("bh -", stdin=saved).out == written


@pytest.mark.parametrize("flags", ["--by arm,sex", "--by arm --by sex", "--by='arm, sex'"])
def test_a_list_is_commas_or_a_repeated_flag(run, flags):
    assert run(f"holm {flags} in.csv").table()["p_adj"].dropna().tolist() == [0.01, 0.04, 0.03]


@pytest.mark.parametrize("name", ["2020", "a,b", "none", "1e5"])
def test_a_word_that_names_a_column_is_that_column(run, name):
    saved = f'"{name}",p\nx,0.01\ny,0.02\n'
    assert run(["holm", "-", "--by", name], stdin=saved).table()["p_adj"].tolist() == [0.01, 0.02]


def test_other_spellings(run):
    assert run("BY in.csv") == run("bh in.csv --dependence arbitrary")
    assert run("holm-sidak in.csv --header_line 1") == run("holm_sidak in.csv")


def test_compare(run):
    table = run("compare in.csv --methods holm,bonferroni --m 10").table()
    assert table["p_adj_holm"].dropna().round(9).tolist() == [0.1, 0.32, 0.27]
    assert table["p_adj_bonferroni"].dropna().round(9).tolist() == [0.1, 0.4, 0.3]


def test_overwritten_columns_hold_the_new_result(run):
    again = run("bh - --overwrite", stdin=run("holm in.csv").out)
    assert again.out == run("bh in.csv").out


def test_a_warning_is_one_line_above_the_summary(run):
    warning, summary = run("holm -", stdin="p\n<.0001\n0.5\n").err.splitlines()
    assert warning.startswith("pdmtp: warning: ")
    assert summary.startswith("holm: 1 of 2 rejected")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("hlom in.csv", "Did you mean 'holm'"),
        ("in.csv holm", "method comes first"),
        ("holm", "FILE"),
        ("holm absent.csv", "absent.csv: no such file"),
        ("holm -", "empty"),
        ("holm in.csv --alph 0.1", "--alph"),
        ("holm in.csv --alpha five", "--alpha must be a number, not 'five'"),
        ("holm in.csv --alpha 5", "--alpha must be a number above 0"),
        ("holm in.csv --alpha 0.1 --alpha 0.2", "--alpha takes one value"),
        ("holm in.csv --by Arm", "Did you mean 'arm'"),
        ("holm in.csv --p arm", "row 1 has 'a'"),
        ("holm in.csv --decimal x", "--decimal must be"),
        ("bh in.csv --dependence any", "'positive' or 'arbitrary'"),
        ("holm in.csv -o out.json", "which format"),
        ("holm in.csv -o absent/out.csv", "folder does not exist"),
        ("holm in.csv --scheduler tcp://127.0.0.1:1", "needs a folder"),
        ("holm .", "name a new folder with -o"),
        ("holm . -o ../out.csv", "name a new folder with -o"),
        ("holm . -o inner", "into the input"),
        ("graphical in.csv --graph in.csv", "Cannot read in.csv"),
        ("graphical in.csv", "--graph"),
    ],
)
def test_bad_input_is_one_message_and_status_2(run, line, message):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.startswith("pdmtp: error: ")
    assert message in err
    assert os.listdir() == ["in.csv"]


@pytest.mark.parametrize(
    "name", ["o.csv", "o.TSV", "o.txt.gz", "o.csv.bz2", "o.csv.xz", "o.csv.zip", "o.xlsx"]
)
def test_each_output_format_reads_back_the_same(run, name):
    expected = run("bky in.csv").table()
    assert run(f"bky in.csv -o {name}").out == ""
    pd.testing.assert_frame_equal(pdmtp.read_table(name), expected, check_exact=True)


def test_the_name_decides_the_format(run):
    run("holm in.csv -o o.tsv.gz")
    assert gzip.decompress(Path("o.tsv.gz").read_bytes()).startswith(b"gene\tarm\t")


def test_parquet_keeps_the_record_of_the_call(run):
    run("holm in.csv -o o.parquet")
    assert pdmtp.read_table("o.parquet").mtp.summary()["rejected"].tolist() == [1]
    assert run("bh o.parquet").table()["p_adj"].tolist()[:2] == [0.03, 0.04]


def test_excel_keeps_text_as_text_and_every_digit(run):
    texts = ["=1+1", "+cmd", "-x", "@SUM(A1)", "#N/A", "007"]
    rows = "".join(f"{text},{2**60 + 1},0.30000000000000004\n" for text in texts)
    run("holm - -o o.xlsx", stdin="=name,key,p\n" + rows)
    names, keys, p = openpyxl.load_workbook("o.xlsx").active.iter_cols(max_col=3)
    assert [(cell.value, cell.data_type) for cell in names] == [(t, "s") for t in ["=name", *texts]]
    assert (keys[1].value, p[1].value) == (str(2**60 + 1), 0.1 + 0.2)


@pytest.mark.parametrize("cell", ["bell\x07", "x" * 40_000], ids=["control", "long"])
def test_a_failed_write_leaves_the_old_file(run, cell):
    Path("o.xlsx").write_text("old")
    outcome = run("holm - -o o.xlsx", stdin=f"name,p\n{cell},0.5\n")
    assert (outcome.status, Path("o.xlsx").read_text()) == (2, "old")
    assert "'name'" in outcome.err
    assert sorted(os.listdir()) == ["in.csv", "o.xlsx"]


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_the_input_is_never_written_over(run, link):
    if link:
        link("in.csv", "other.csv")
    outcome = run(f"holm in.csv -o {'other.csv' if link else './in.csv'}")
    assert (outcome.status, Path("in.csv").read_text()) == (2, RESULTS)
    assert "over the input" in outcome.err


@pytest.mark.parametrize(
    ("line", "module", "extra"),
    [
        ("holm in.csv -o o.xlsx", "openpyxl", "excel"),
        ("holm . -o ../out", "dask.dataframe", "dask"),
    ],
)
def test_a_missing_extra_gives_the_line_that_installs_it(run, monkeypatch, line, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    outcome = run(line)
    assert outcome.status == 2
    assert f'pip install "pdmtp[{extra}]"' in outcome.err


def test_a_folder_goes_to_dask(run, monkeypatch):
    calls = []

    def run_on_parquet(method, source, target, *, scheduler, arguments):
        calls.append((method, source, target, scheduler, arguments))
        return pd.DataFrame({"p": [0.001, 0.5]}).mtp.holm().mtp.summary()

    stand_in = types.SimpleNamespace(run_on_parquet=run_on_parquet)
    monkeypatch.setitem(sys.modules, "pdmtp.dask", stand_in)
    monkeypatch.setitem(sys.modules, "dask.dataframe", stand_in)
    Path("scan").mkdir()
    outcome = run("holm scan -o out --by a,b --alpha 0.1 --scheduler tcp://127.0.0.1:8786")
    arguments = {"alpha": 0.1, "by": ["a", "b"]}
    assert calls == [("holm", "scan", "out", "tcp://127.0.0.1:8786", arguments)]
    assert outcome.err.startswith("holm: 1 of 2 rejected")


def test_methods_and_version(run):
    listed = run("methods").out
    assert all(f"\n  {name} " in listed for name in pdmtp.methods()["method"])
    assert run("methods -o -").table()["method"].tolist() == pdmtp.methods()["method"].tolist()
    assert run("--version").out == f"pdmtp {pdmtp.__version__}\n"
    assert run("").out == run("--help").out == run("help").out


def start(*words, **streams):
    environment = os.environ | {
        "PYTHONPATH": str(Path(pdmtp.__file__).parents[1]),
        "PYTHONIOENCODING": "ascii",
    }
    command = [sys.executable, "-m", "pdmtp", *words]
    return subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, **streams)


def test_a_real_pipe_carries_utf8_and_may_close_early():
    Path("in.csv").write_text("gene,p\n" + "β,0.5\n" * 50_000, encoding="utf-8")
    with open("in.csv") as source, start("bh", "-", stdin=source, stdout=subprocess.PIPE) as child:
        child.stdout.readline()
        assert child.stdout.readline().decode() == "β,0.5,0.5,False\n"
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 141)


def test_redirected_input_is_not_written_over():
    with open("in.csv") as source, start("bh", "-", "-o", "in.csv", stdin=source) as child:
        assert b"over the input" in child.stderr.read()
    assert (child.returncode, Path("in.csv").read_text()) == (2, RESULTS)


def test_a_url_goes_to_dask_with_its_options(run, monkeypatch):
    calls = []

    def run_on_parquet(*positional, **options):
        calls.append((*positional, options["storage_options"], options["rejected_only"]))
        return pd.DataFrame({"p": [0.001, 0.5]}).mtp.holm().mtp.summary()

    stand_in = types.SimpleNamespace(run_on_parquet=run_on_parquet)
    monkeypatch.setitem(sys.modules, "pdmtp.dask", stand_in)
    monkeypatch.setitem(sys.modules, "dask.dataframe", stand_in)
    flags = "--rejected-only --storage-option anon=true --storage-option a_key=12"
    assert run(f"holm memory://scan -o memory://out {flags}").status == 0
    assert calls == [("holm", "memory://scan", "memory://out", {"anon": True, "a_key": "12"}, True)]
    assert "only from Parquet" in run("holm in.csv -o memory://out").err
