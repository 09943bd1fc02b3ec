"""`rejected`, against pandas, by each of its routes."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

import pdmtp
from pdmtp.dask import digests, rejections
from pdmtp.dask.beside import recipe_of
from tests.dask.tables import assert_as_pandas, assert_refused_as_pandas, of_parts, split, study
from tests.dask.test_whole_table import CALLS, SHAPES

pytestmark = pytest.mark.doubtful


def assert_rejected_as_pandas(df, table, method, **arguments):
    """Gives the number of rows, and whether anything is shuffled."""
    expected, result = assert_as_pandas(df, table, "rejected", method, lazy_too=True, **arguments)
    assert_frame_equal(result.mtp.summary(), expected.mtp.summary())
    return len(expected), recipe_of(result).answers is not None


@pytest.mark.parametrize("room", [10**6, 6], ids=["lookup", "ranges"])
@pytest.mark.parametrize(("method", "arguments"), CALLS)
def test_equals_pandas(method, arguments, room, monkeypatch):
    monkeypatch.setattr(rejections, "MAX_CELLS", room)
    df = study()
    rows, shuffled = assert_rejected_as_pandas(df, split(df, 0, 120), method, **arguments)
    assert rows
    if room > len(df):
        assert shuffled == (method == "holm" and "weight" in arguments)


@pytest.mark.parametrize(
    ("method", "arguments", "shuffled"),
    [
        ("bh", {"by": "arm"}, False),
        ("holm", {"by": ["arm", "gene"], "m": 50}, False),
        ("bky", {"by": "arm"}, False),
        ("qvalue", {"by": "gene"}, False),
        ("adaptive_bh", {"by": "arm", "lam": 0.01}, False),
        ("sidak", {"by": "arm"}, False),
        ("bh", {"by": "arm", "weight": "w"}, True),
        ("bh", {"by": "arm", "m": "made"}, True),
        ("bh", {"m": "made"}, False),
        ("hommel", {"by": "arm"}, True),
        ("conditional_fdr", {"family": "gene"}, True),
    ],
)
def test_groups_and_other_methods(method, arguments, shuffled, monkeypatch):
    monkeypatch.setattr(digests, "_ALWAYS_EXACT", 0)
    df = study().assign(made=np.where(np.arange(300) < 120, np.nan, 400))
    rows, found = assert_rejected_as_pandas(df, split(df, 0, 120, 290), method, **arguments)
    assert rows
    assert found == shuffled


@settings(max_examples=40)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([0, -0.0, 1e-300, 0.004, 0.00401, 0.0125, 0.035, 0.5, 1, np.nan]),
            st.sampled_from(["a", "b", None]),
        ),
        max_size=12,
    ),
    st.lists(st.integers(0, 12), max_size=2),
    st.sampled_from(["holm", "hochberg", "bh", "bky", "adaptive_bh", "sidak"]),
    st.sampled_from([None, "arm"]),
    st.sampled_from([1, 4, 1000]),
    st.sampled_from([0.0, 1.5]),
)
def test_any_table_by_any_route(rows, cuts, method, by, room, margin):
    df = pd.DataFrame(rows, columns=["p", "arm"]).astype({"p": float, "arm": object})
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rejections, "MAX_CELLS", room)
        patch.setattr(digests, "_ALWAYS_EXACT", 0)
        patch.setattr(digests, "_MARGIN", margin)
        assert_as_pandas(df, split(df, *sorted(cuts)), "rejected", method, by=by)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_caller_never_holds_more_than_its_limit(shape, monkeypatch):
    df = pd.DataFrame({"p": SHAPES[shape](np.random.default_rng(0), 8000)})
    held, among = [], digests.Rejections.among

    def watched(cells, **others):
        held.append(cells.values.size)
        return among(cells, **others)

    monkeypatch.setattr(digests.Rejections, "among", watched)
    monkeypatch.setattr(rejections, "MAX_CELLS", 800)
    rows, shuffled = assert_rejected_as_pandas(df, split(df, 2000, 4000, 6000), "bh")
    assert max(held) < 800 + 4 * 400  # and the bins
    assert shuffled == (df.mtp.rejected("bh")["p"].nunique() > 800), rows


def test_a_sparse_table_is_read_once_for_p_and_once_for_the_rows(monkeypatch):
    monkeypatch.setattr("pdmtp.dask.doubts.SMALL_TABLE", 0)
    rng, readings = np.random.default_rng(0), []
    df = pd.DataFrame({"p": rng.random(40_000) * np.where(rng.random(40_000) < 0.02, 1e-3, 1)})
    table = of_parts([df[:20_000], df[20_000:]])
    table = table.map_partitions(lambda part: (readings.append(1), part)[1], meta=df)
    assert_frame_equal(table.mtp.rejected("bh").compute(), df.mtp.rejected("bh"), check_exact=True)
    assert len(readings) == 2 + 1 + 2  # and the first partition for doubtful input


def test_a_long_lookup_on_a_cluster(client, monkeypatch):
    monkeypatch.setattr("pdmtp.dask.partitions._LARGE", 0)
    df = study(30_000)
    assert assert_rejected_as_pandas(df, split(df, 10_000), "bh")[0] > 1000


def test_intervals_for_the_rejections_count_the_whole_table():
    df = study().assign(z=np.linspace(-4, 4, 300))
    arguments = {"estimate": "z", "selected": "reject", "by": "arm"}
    kept = df.mtp.rejected("bh", by="arm"), split(df, 100).mtp.rejected("bh", by="arm")
    expected, lazy = assert_as_pandas(*kept, "fcr_ci", lazy_too=True, **arguments)
    assert_frame_equal(lazy.mtp.summary(), expected.mtp.summary())


def test_refusals():
    df = study()
    table = split(df, 100)
    assert "m=9 is less" in assert_refused_as_pandas(df, table, "rejected", "bh", by="arm", m=9)
    assert "rejects no rows" in assert_refused_as_pandas(df, table, "rejected", "fisher_exact")
    with pytest.raises(pdmtp.InputError, match="cannot be distributed"):
        table.mtp.rejected("hommel")
