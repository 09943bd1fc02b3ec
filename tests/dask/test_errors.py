"""Bad input gets pandas' message, at the call."""

import importlib
import inspect
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from pandera.errors import SchemaError

import pdmtp
from tests.dask.tables import assert_refused_as_pandas, split, study


def spoiled(name, rows, values):
    df = study().fillna({"p": 0.5})
    cells = df[name].to_numpy(object if isinstance(values, str) else float, copy=True)
    cells[rows] = values
    return df.assign(**{name: cells})


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        ("bh", {}),
        ("hommel", {"by": "gene"}),
        ("conditional_fdr", {"family": "gene"}),
        ("benjamini_bogomolov", {"family": "gene"}),
    ],
)
def test_the_first_rows_of_the_whole_table_are_named_and_all_are_counted(method, arguments):
    df = spoiled("p", [3, 99, *range(150, 300, 9)], np.arange(2, 21))
    message = assert_refused_as_pandas(df, split(df, 0, 100, 160), method, **arguments)
    assert "and 14 more rows fail" in message


@pytest.mark.parametrize("by", [None, "gene"])
def test_partitions_that_break_different_rules(by):
    df = spoiled("w", [3, 4], -1).assign(p=spoiled("p", [250, 280], 7)["p"].array)
    assert "'p'" in assert_refused_as_pandas(df, split(df, 100), "bh", weight="w", by=by)
    df = spoiled("p", [200, 299], "n.s.")
    df.iloc[0, 1] = 7
    assert "hold numbers" in assert_refused_as_pandas(df, split(df, 100), "bh", by=by)


def test_groups_in_the_index():
    df = spoiled("w", slice(5, None, 20), np.nan).set_index("gene")
    assert_refused_as_pandas(df, split(df, 100, 200), "holm", weight="w", by="gene")


def test_counts():
    df = pd.DataFrame({"x": [1, 9, 2, 8, 7]})
    assert_refused_as_pandas(df, split(df, 2), "binomial_exact", x="x", n=5)


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        ("bh", {"alpha": 5}),
        ("bh", {"p": "pval"}),
        ("bh", {"by": "arms"}),
        ("bh", {"m": 200}),
        ("bh", {"m": 2000, "weight": "w"}),
        ("bh", {"prefix": "old_"}),
        ("bh", {"by": "lists"}),
        ("holm", {"k": 2, "weight": "w"}),
        ("qvalue", {"lam": "rough"}),
        ("conditional_fdr", {"family": "arm", "k": 6}),
        ("benjamini_bogomolov", {"family": "arm", "k": 6, "select": "sidak"}),
        ("gatekeeping", {"family": "gene", "by": "arm", "truncation": [0.5, 1]}),
    ],
)
def test_arguments(method, arguments):
    df = study().assign(old_reject=True, lists=[[1]] * 300)
    assert_refused_as_pandas(df, split(df, 100, 200), method, **arguments)


def test_a_group_that_is_too_large_for_m():
    df = pd.DataFrame({"p": 0.5, "arm": list("abcaba")})
    assert_refused_as_pandas(df, split(df, 2, 4), "holm", by="arm", m=2)


def test_the_cause_is_panderas_report():
    with pytest.raises(pdmtp.InputError) as raised:
        split(spoiled("p", [250], 2), 100).mtp.bh()
    assert isinstance(raised.value.__cause__, SchemaError)


@pytest.mark.parametrize(
    "call",
    [
        lambda table: table.mtp.hommel(),
        lambda table: table.mtp.adjust("p_filter", family="gene", by=[]),
        lambda table: table.mtp.compare(["holm", "bh"]),
        lambda table: table.mtp.families(),
        lambda table: table.mtp.plot.qq(),
    ],
)
def test_what_cannot_be_distributed_says_so(call):
    with pytest.raises(pdmtp.InputError, match=r"cannot be distributed.*compute\(\)"):
        call(split(study(), 100))


def test_signature_and_help_are_those_of_pandas():
    df = study()
    assert inspect.signature(split(df).mtp.holm) == inspect.signature(df.mtp.holm)
    assert split(df).mtp.holm.__doc__ == pdmtp.holm.__doc__


def test_without_dask_the_import_names_the_extra():
    code = "import sys; sys.modules['dask'] = None; import pdmtp.dask"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert 'pip install "pdmtp[dask]"' in run.stderr


def test_an_old_dask_is_refused(monkeypatch):
    monkeypatch.setattr("dask.__version__", "2025.1.0")
    monkeypatch.delitem(sys.modules, "pdmtp.dask")
    with pytest.raises(ImportError, match=r"dask 2025\.5\.1 or later, not 2025\.1\.0: pip install"):
        importlib.import_module("pdmtp.dask")
