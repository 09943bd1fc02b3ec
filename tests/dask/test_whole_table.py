"""Methods over the whole table, against pandas."""

import itertools

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy.stats import false_discovery_control

import pdmtp
from pdmtp.dask.ranking import Steps
from tests.dask.tables import assert_as_pandas, of_parts, split, study

CALLS = [
    ("bonferroni", {"k": 2, "m": 1000}),
    ("bonferroni", {"weight": "w"}),
    ("sidak", {"k": 3}),
    ("holm", {}),
    ("holm", {"k": 4, "m": 400}),
    ("holm", {"weight": "w"}),
    ("holm_sidak", {"k": 2}),
    ("hochberg", {"m": 310}),
    ("hochberg", {"k": 3}),
    ("hochberg", {"k": 2, "corr": 0.5, "sides": 2}),
    ("bh", {"alpha": 0.1, "prefix": "bh_"}),
    ("bh", {"dependence": "arbitrary", "m": 5000}),
    ("bh", {"weight": "w"}),
    ("bky", {"alpha": 0.2}),
    ("qvalue", {"lam": 0.4}),
    ("qvalue", {"lam": "smooth"}),
    ("benjamini_liu", {}),
    ("fdp", {"gamma": 0.2, "dependence": "arbitrary"}),
    ("unadjusted", {}),
    ("rom", {}),
    ("adaptive_bh", {"lam": 0.02}),
]
SHAPES = {
    "constant": lambda rng, n: np.full(n, 0.01),
    "three values": lambda rng, n: rng.choice([0.0, 0.03, 1.0], n),
    "mostly one": lambda rng, n: np.where(rng.random(n) < 0.9, 1.0, rng.random(n) / 1e3),
    "tiny": lambda rng, n: rng.integers(1, 10**6, n) * 5e-324,
    "nearly equal": lambda rng, n: 0.04 + rng.integers(10**6, size=n) * 2.0**-57,
    "sorted": lambda rng, n: np.sort(rng.random(n) ** 3),
    "repeated partitions": lambda rng, n: np.tile(rng.random(n // 8), 8),
}


@pytest.mark.parametrize(("method", "arguments"), CALLS)
def test_equals_pandas(method, arguments):
    df = study()
    expected = assert_as_pandas(df, split(df, 0, 1, 120, 120, 290), method, **arguments)
    assert 0 < expected.iloc[:, -1].sum() < len(df)


@settings(max_examples=25)
@given(
    st.lists(st.sampled_from([0, 1e-300, 0.004, 0.01, 0.035, 0.5, 1, np.nan]), max_size=12),
    st.lists(st.integers(0, 12), max_size=3),
    st.sampled_from(["holm", "hochberg", "bh", "bky", "qvalue", "sidak"]),
)
def test_any_partitioning(p, cuts, method):
    df = pd.DataFrame({"p": np.array(p, dtype=float)})
    assert_as_pandas(df, split(df, *sorted(cuts)), method)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.doubtful
def test_no_range_grows_past_a_partition_or_two(shape, monkeypatch):
    p = SHAPES[shape](np.random.default_rng(0), 8000)
    held, answer = [], Steps._answer

    def watched(self, parcels, number):
        answers = answer(self, parcels, number)
        held.append(sum(one.adjusted.size for one in answers.values()))
        return answers

    monkeypatch.setattr(Steps, "_answer", watched)
    result = split(pd.DataFrame({"p": p}), *range(1000, 8000, 1000)).mtp.bh().compute()
    assert_allclose(result["p_adj"], false_discovery_control(p), rtol=1e-14, atol=5e-324)
    assert len(held) == 8
    assert max(held) < 1200


def test_rounding_is_forgiven_across_partitions():
    table = split(pd.DataFrame({"p": [0.035] * 7 + [0.9] * 3}), 3, 6)
    assert table.mtp.bh().compute()["p_adj"].tolist() == [0.05] * 7 + [0.9] * 3


@pytest.mark.parametrize("w", [[0, 0, 0, 0], [1e308, 1e308, 0, 1e307], [0, 0, 5e-324, 1e-323]])
def test_weights_of_any_scale(w):
    df = pd.DataFrame({"p": [0.0, 0.01, 0.02, 0.3], "w": np.array(w, dtype=float)})
    assert_as_pandas(df, split(df, 2), "holm", weight="w")


@pytest.mark.parametrize(
    "df",
    [
        pd.DataFrame({"p": ["0.3", "NA", "<.0001", ".", ">.9999", "<0.01", None]}),
        pd.DataFrame({"p": pd.array([0.01, None, 0.25, 0.5, 1], dtype="Float32")}),
        pd.DataFrame({"p": pd.array([0.01, None, 0.2, -0.0], dtype="float64[pyarrow]")}),
        pd.DataFrame({"LOG10P": [3.0, 0.1, np.nan, 400]}),
        pd.DataFrame({"x": [1, 2, 3]}, index=pd.Index([0.01, 0.5, 0.01], name="p")),
    ],
    ids=["text", "nullable", "arrow", "log", "index"],
)
def test_p_values_in_any_form(df):
    assert_as_pandas(df, split(df, 1, 3), "bh")


def test_known_divisions_and_lazy_selections():
    df = study().reset_index(drop=True).drop(columns=["note", "arm"])
    table, expected = dd.from_pandas(df, npartitions=3), df.mtp.bh()
    result = table.mtp.adjust("BH")
    assert result.divisions == table.divisions
    assert_frame_equal(result.head(), expected.head())
    assert_frame_equal(result.partitions[2].compute(), expected.iloc[200:])
    assert_frame_equal(result[result["reject"]].compute(), expected[expected["reject"]])
    assert list(table.columns) == list(df.columns)


@pytest.mark.parametrize("by", [None, "arm"])
def test_columns_of_a_result_stay_aligned_under_repeated_labels(by):
    def used(result):
        return result.assign(ratio=result["p_adj"] / result["p"])[result["reject"]]

    df = study()
    assert_frame_equal(used(split(df, 100, 200).mtp.bh(by=by)).compute(), used(df.mtp.bh(by=by)))


def test_a_second_call_replaces_the_first():
    df = study()
    assert_as_pandas(df.mtp.holm(), split(df, 100).mtp.holm(), "bh")


def test_files_that_dask_merges_when_few_columns_are_read(tmp_path):
    df = study().reset_index(drop=True)
    dd.from_pandas(df, npartitions=8).to_parquet(tmp_path)
    assert_as_pandas(df[["p"]], dd.read_parquet(tmp_path)[["p"]], "bh")
    assert_allclose(dd.read_parquet(tmp_path).mtp.bh()["p_adj"].compute(), df.mtp.bh()["p_adj"])


def unsteady(df, change):
    """A table of two partitions that `change` alters anew at every reading."""
    readings = itertools.count()
    return of_parts([df, df]).map_partitions(lambda part: change(part, next(readings)), meta=df)


@pytest.mark.doubtful
@pytest.mark.parametrize("by", [None, "arm"])
def test_rows_may_come_in_another_order_at_each_reading(by):
    table = unsteady(study(), lambda part, seed: part.sample(frac=1, random_state=seed))
    result = table.mtp.bh(by=by).compute()
    assert_frame_equal(result, result.mtp.bh(by=by))


@pytest.mark.parametrize("by", [None, "arm"])
def test_after_a_merge_and_before_a_filter(by):
    df, genes = study(), pd.DataFrame({"gene": range(75), "length": range(75)})
    merged = split(df, 100, 200).merge(split(genes, 30), on="gene", broadcast=False)
    result = merged[merged["length"] > 9].mtp.holm(by=by)
    expected = df[df["gene"] > 9].mtp.holm(by=by).query("reject")
    found = result[result["reject"]].compute()
    assert dict(found[["note", "p_adj"]].values) == dict(expected[["note", "p_adj"]].values) != {}


@pytest.mark.doubtful
@pytest.mark.parametrize("by", [None, "arm"])
def test_rows_that_change_between_readings_are_refused(by):
    table = unsteady(study().dropna(), lambda part, seed: part.sample(100, random_state=seed))
    with pytest.raises(pdmtp.InputError, match="changed from one reading to the next"):
        table.mtp.bh(by=by).compute()
