"""`by=`, families, exact tests and `summary()`, against pandas."""

from decimal import Decimal

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import pdmtp
from pdmtp.catalogue.registry import METHODS
from tests.dask.tables import assert_as_pandas, of_parts, outcome, split, study
from tests.examples import all_examples

ONE_OF_EACH = {
    example.method: example for example in all_examples() if METHODS[example.method].kind.keeps_rows
}
COUNTS = {"x1": "a", "n1": 400, "x2": "b", "n2": 400}


@pytest.mark.parametrize("method", ONE_OF_EACH)
def test_every_method_runs_by_group(method):
    example = ONE_OF_EACH[method]
    groups = [example.frame().assign(site=site) for site in ("x", None, "y", "z")]
    for shift, group in enumerate(groups):
        if "p" in group and "support" not in group:
            group["p"] = np.roll(group["p"], shift)
    df = pd.concat(groups).sort_index(kind="stable")  # interleaved, and labels repeat
    by = {} if "by" not in METHODS[method].parameters else {"by": "site"}
    assert_as_pandas(df, split(df, 5, 5), method, **example.arguments, **by)


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        ("bh", {"by": ["arm", "gene"], "m": 50}),
        ("holm", {"by": "row", "weight": "w"}),
        ("qvalue", {"by": "gene"}),
        ("adaptive_holm", {"by": "arm", "published": True}),
        ("blockwise_bonferroni", {"by": "arm", "block": "block"}),
        ("conditional_fdr", {"family": "gene"}),
        ("conditional_fdr", {"family": "gene", "select": "bh", "alpha_select": 0.2}),
        ("conditional_fdr", {"family": ["arm", "gene"], "combine": "fisher", "k": 3}),
        ("conditional_fdr", {"family": "gene", "threshold": 0.001}),
        ("benjamini_bogomolov", {"family": "gene"}),
        ("benjamini_bogomolov", {"family": "note", "alpha_select": 0.2}),
        ("benjamini_bogomolov", {"family": "gene", "combine": "minp", "select": "sidak", "k": 2}),
    ],
)
def test_equals_pandas(method, arguments):
    df = study().rename_axis("row").assign(block=np.arange(300) % 3)
    expected = assert_as_pandas(df, split(df, 0, 120, 290), method, **arguments)
    assert 0 < expected["reject"].sum() < len(df)


@pytest.mark.parametrize("p", [[], [np.nan, np.nan], [0.9, 0.8]], ids=["empty", "gaps", "dull"])
@pytest.mark.parametrize("method", ["conditional_fdr", "benjamini_bogomolov"])
def test_no_family_to_select(method, p):
    df = pd.DataFrame({"p": np.array(p, dtype=float), "gene": np.arange(len(p))})
    assert_as_pandas(df, split(df, 1), method, family="gene")


def test_bounds_in_text_get_one_warning_by_group():
    df = pd.DataFrame({"p": ["0.3", "<.0001", ".", "<0.01", "<.02"], "arm": list("ababc")})
    assert_as_pandas(df, split(df, 2), "holm", by="arm")


@pytest.mark.parametrize(
    "keys",
    [
        [[1, 2, 0], [1.0, np.nan, -0.0], np.array([True, None, Decimal(2)])],
        [pd.Categorical(["a", "b", None]), pd.Categorical(["c", None, "b"])],
        [["a", None, "b"], pd.array(["b", "a", pd.NA], dtype="string[pyarrow]")],
        [pd.to_datetime(["2020", None, "2021"]), pd.to_datetime(["2021", "2020", None])],
    ],
    ids=["numbers", "categories", "text", "dates"],
)
def test_a_key_finds_its_group_whatever_its_dtype_in_a_partition(keys):
    parts = [pd.DataFrame({"key": key, "p": [0.01, 0.02, 0.03]}) for key in keys] * 2
    expected = pd.concat(parts).mtp.bonferroni(by="key")
    result = of_parts(parts).mtp.bonferroni(by="key")
    assert result["p_adj"].compute().tolist() == expected["p_adj"].tolist()


@pytest.mark.parametrize("order", [None, [3, 1, 2], [3, 4, 1, 2]])
def test_truncations_are_for_the_families_of_the_whole_table(order):
    df = pd.DataFrame({"site": np.arange(12) // 4, "tier": [1, 1, 2, 2, 2, 2, 3, 3, 1, 1, 3, 3]})
    df["p"] = [0.001, 0.03, 0.004, 0.02] * 3
    arguments = {"family": "tier", "by": "site", "truncation": [0.1, 0.5, 0.9], "order": order}
    assert_as_pandas(df, split(df, 3, 6, 9), "gatekeeping", **arguments)


@pytest.mark.parametrize("least", [0, 1])
def test_intervals_warn_only_if_rows_were_dropped(least):
    df = study().assign(z=np.linspace(-4, 4, 300))
    tested, lazy = df.mtp.bh(), split(df, 100).mtp.bh()
    kept = tested[tested["w"] >= least], lazy[lazy["w"] >= least]
    assert_as_pandas(*kept, "fcr_ci", estimate="z", selected="reject", by="arm")


def events(rows=260):
    rng = np.random.default_rng(0)
    return pd.DataFrame(
        {"a": np.arange(rows), "b": rng.integers(9, size=rows), "system": 0}
    ).assign(system=rng.integers(7, size=rows))


def test_supports_of_an_exact_test_feed_the_next_method():
    df = events(40)
    tested = df.mtp.fisher_exact(**COUNTS), split(df, 0, 15).mtp.fisher_exact(**COUNTS)
    assert_as_pandas(*tested, "discrete_holm", by="system")
    assert_as_pandas(*tested, "conditional_fdr", family="system")


def test_supports_as_lists():
    df = pd.DataFrame({"p": [0.01, 0.2, 0.01], "support": [[0.01, 1], [0.2, 1], None], "arm": 1})
    assert_as_pandas(df, split(df, 1), "discrete_holm", by="arm")


def test_many_supports_survive_parquet(tmp_path):
    df = events()
    split(df, 0, 3).mtp.fisher_exact(**COUNTS).to_parquet(tmp_path)
    expected = df.mtp.fisher_exact(**COUNTS)["support"]
    assert expected.nunique() > 128
    assert dd.read_parquet(tmp_path)["support"].compute().tolist() == expected.tolist()


@pytest.mark.parametrize("arguments", [{}, {"m": 500}, {"by": "arm"}, {"by": ["arm", "gene"]}])
def test_summary(arguments):
    df = study()
    table = split(df, 0, *range(1, 300, 35))  # enough for a tree of two levels
    summary = table.mtp.bonferroni(**arguments).mtp.summary()
    assert_frame_equal(summary, df.mtp.bonferroni(**arguments).mtp.summary())


def test_summary_tells_of_dropped_rows_and_of_a_lost_record():
    df = study()
    results = df.mtp.sidak(), split(df, 100).mtp.sidak()
    expected, found = (outcome(result[result["w"] > 1].mtp.summary) for result in results)
    assert_frame_equal(found[0], expected[0])
    assert found[1] == expected[1] != []
    with pytest.raises(pdmtp.InputError, match="needs the record"):
        split(df, 100).mtp.summary()


def test_intervals_that_read_the_record_or_warn_of_the_data():
    rng = np.random.default_rng(0)
    df = pd.DataFrame({"p": rng.random(90) ** 4, "z": rng.normal(size=90), "arm": [1, 2, 3] * 30})
    table = dd.from_pandas(df, npartitions=4)
    with pytest.raises(pdmtp.InputError, match="only on the whole table"):
        table.mtp.bky().mtp.fcr_ci(estimate="z", se="p", selected="reject", by="arm")
    with pytest.warns(pdmtp.NoGuaranteeWarning, match="one pooled variance"):
        table.mtp.top_ci(estimate="z", se="p", dof=5, top=2, by="arm")
