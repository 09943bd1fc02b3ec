"""A result beside its source, whatever the optimiser makes of the two."""

import itertools
import pickle

import cloudpickle
import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

import pdmtp
from pdmtp.dask import beside
from tests.dask.tables import split

ROWS = 200
LAYOUTS = {
    "one file": [],
    "even files": list(range(25, ROWS, 25)),
    "some empty files": [0, 1, 90, 90, 150, ROWS],
}
COLUMNS = ["id", "p", "arm", "step"]
CALLS = {
    "bh": lambda s: s.mtp.bh(p="p"),
    "bonferroni": lambda s: s.mtp.bonferroni(p="p"),
    "by": lambda s: s.mtp.holm(p="p", by="arm"),
    "of two columns": lambda s: s[["p", "arm"]].mtp.hochberg(by="arm"),
    "twice": lambda s: s.mtp.sidak(p="p", prefix="first_").mtp.bky(p="p"),
}
SOURCES = {
    "as read": lambda s: s,
    "projected": lambda s: s[["id", "arm", "p"]],
    "filtered": lambda s: s[s["step"] > 60],
    "filtered and projected": lambda s: s[s["step"] > 60][["id", "arm", "p"]],
    "converted": lambda s: s.astype({"p": "float32"}),
    "renumbered": lambda s: s.reset_index(drop=True),
}
USES = {
    "assigned": lambda s, r: s.assign(q=r["p_adj"]),
    "assigned and projected": lambda s, r: s.assign(q=r["p_adj"])[["id", "q"]],
    "filtered": lambda s, r: s[r["reject"]],
    "filtered and projected": lambda s, r: s[r["p_adj"] < 0.5][["id"]],
    "projected and filtered": lambda s, r: s[["id"]][~r["reject"]],
    "two conditions": lambda s, r: s[(s["arm"] > 0) & r["reject"]],
    "assigned and filtered": lambda s, r: (t := s.assign(q=r["p_adj"] / s["p"]))[t["id"] > 99],
}


def table():
    """Its numbers have few digits, which every version of pandas reads exactly from CSV."""
    rng = np.random.default_rng(1)
    p = np.where(rng.random(ROWS) < 0.4, rng.random(ROWS) / 300, rng.random(ROWS)).round(7)
    columns = {"id": np.arange(ROWS), "p": p, "arm": rng.integers(3, size=ROWS)}
    unread = {f"x{number}": rng.random(ROWS).round(7) for number in range(6)}
    return pd.DataFrame(columns | {"step": rng.permutation(ROWS)} | unread)


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    """The table in files that each number their rows from 0."""
    root, df = tmp_path_factory.mktemp("layouts"), table()
    for layout, cuts in LAYOUTS.items():
        (root / layout / "parquet").mkdir(parents=True)
        for number, span in enumerate(itertools.pairwise([0, *cuts, ROWS])):
            part = df.iloc[slice(*span)]
            part.to_parquet(root / layout / f"parquet/{number}.parquet", index=False)
            part.to_csv(root / layout / f"{number}.csv", index=False)
    return root


def parquet(folder, **options):
    return dd.read_parquet(str(folder / "parquet"), **options)


READERS = {
    "Parquet": parquet,
    "some columns": lambda folder: parquet(folder, columns=COLUMNS),
    "CSV": lambda folder: dd.read_csv(folder / "*.csv", dtype=table().dtypes.to_dict()),
}
if int(pa.__version__.split(".")[0]) >= 15:  # as Dask demands
    READERS["Arrow's reader"] = lambda folder: parquet(folder, columns=COLUMNS, filesystem="arrow")


def assert_same_rows(found, expected):
    in_order = (df.sort_values("id", ignore_index=True) for df in (found, expected))
    assert_frame_equal(*in_order, check_exact=True)


def assert_beside_as_pandas(folders, layout, reader, source, call, use):
    read = READERS[reader](folders / layout)
    lazy, df = SOURCES[source](read), SOURCES[source](table()[list(read.columns)])
    expected = USES[use](df, CALLS[call](df))
    assert 0 < len(expected) <= len(df)
    assert_same_rows(USES[use](lazy, CALLS[call](lazy)).compute(), expected)


CASES = st.tuples(*(st.sampled_from(list(x)) for x in (LAYOUTS, READERS, SOURCES, CALLS, USES)))


@settings(max_examples=40)
@given(CASES)
def test_any_use_on_threads(folders, case):
    assert_beside_as_pandas(folders, *case)


@settings(max_examples=8, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(CASES)
def test_any_use_on_a_cluster(folders, client, case):
    assert_beside_as_pandas(folders, *case)


@pytest.mark.parametrize("reader", READERS)
def test_a_column_is_set_in_place(folders, reader):
    source, expected = READERS[reader](folders / "even files"), table().mtp.bh()
    source["q"] = source.mtp.bh()["p_adj"]
    found = source.compute()
    assert dict(zip(found["id"], found["q"], strict=True)) == expected["p_adj"].to_dict()
    kept = source[source.mtp.bh(p="p")["reject"]]["id"].compute()
    assert sorted(kept) == expected.query("reject")["id"].tolist()


@pytest.mark.parametrize("call", ["bh", "of two columns"])
def test_a_filter_on_the_result_leaves_the_family_as_it_was(folders, call):
    assert_beside_as_pandas(folders, "even files", "some columns", "filtered", call, "filtered")


def test_a_sort_still_comes_first(folders):
    def tested(s):
        s = s.sort_values("p")
        return s[s[["p", "arm"]].mtp.fixed_sequence(by="arm")["reject"]]

    assert_same_rows(tested(parquet(folders / "even files")).compute(), tested(table()))


def test_the_rejected_rows_are_beside_their_source_too(folders):
    source, df = parquet(folders / "even files"), table()
    found = source.assign(q=source.mtp.rejected("bh")["p_adj"]).compute()
    assert_same_rows(found, df.assign(q=df.mtp.rejected("bh")["p_adj"]))


def test_some_partitions(folders):
    source, df = parquet(folders / "even files", columns=COLUMNS), table()[COLUMNS]
    result, expected = source.mtp.bh(), df.mtp.bh()
    assert_same_rows(result.partitions[2:6].compute(), expected.iloc[50:150])
    both = source.assign(p_adj=result["p_adj"], reject=result["reject"])
    assert_same_rows(both.partitions[7].compute(), expected.iloc[175:])
    assert_same_rows(both.head(), expected.head())
    assert_same_rows(both.tail(), expected.tail())


def test_every_way_to_compute(folders):
    source, expected = parquet(folders / "even files", columns=COLUMNS), table()[COLUMNS].mtp.bh()
    result = source.mtp.bh()
    assert_same_rows(result.persist().compute(), expected)
    assert_same_rows(pd.concat(dask.compute(*result.to_delayed(optimize_graph=False))), expected)
    assert_same_rows(pickle.loads(cloudpickle.dumps(result)).compute(scheduler="sync"), expected)


def test_an_optimiser_that_moves_the_filter_all_the_same_is_stopped(monkeypatch):
    monkeypatch.setattr(beside._Work, "dependencies", lambda self: [])
    source = split(table(), 100)
    source = source[source["step"] > 60]
    with pytest.raises(pdmtp.InputError, match="on other rows"):
        source[source.mtp.bh()["reject"]].compute()
