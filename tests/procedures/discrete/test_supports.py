"""The support column: its text, its travels and its validation."""

import io
import json

import numpy as np
import pandas as pd
import pandera.pandas as pa
import pyarrow
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import pdmtp
from pdmtp.procedures.discrete import supports as column
from pdmtp.procedures.discrete.kernels.supports import CONTINUOUS, Supports
from pdmtp.procedures.discrete.support_text import as_printed, support_texts
from pdmtp.procedures.discrete.supports import SUPPORT

P = [0.01, 0.02, 0.3]
LISTS = [[0.01, 0.5, 1], None, [0.004, 0.3, 1]]
HOLM = [0.024, 0.024, 0.3]


@pytest.fixture
def tested():
    df = pd.DataFrame({"term": list("abcde"), "x1": [9, 0, None, 140, 5], "x2": [1, 0, 2, 2, 5]})
    return df.mtp.fisher_exact(x1="x1", n1=148, x2="x2", n2=132)


def holm(support, p=P):
    return pd.DataFrame({"p": p, "support": support}).mtp.discrete_holm()["p_adj"]


@given(st.lists(st.floats(2.3e-308, 1) | st.integers(-307, 0).map(lambda power: 10.0**power)))
@example([0.0, 9.999999999999999e-5, 1e-4, 0.09999999999999995, 0.0999999999999994, 1 - 2**-53])
def test_text_is_json_with_fifteen_digits_and_no_repeats(values):
    points = np.unique([*values, 1.0])
    (text,) = support_texts(Supports(points, np.array([0, points.size]), np.array([0])))
    assert_allclose(as_printed(points), points, rtol=6e-15)
    assert json.loads(text) == np.unique(as_printed(points)).tolist()
    assert text == json.dumps(json.loads(text))


def test_stored_text_is_read_as_it_always_was():
    stored = 'p,support\n0.01,"[0.0, 1e-300, 0.01, 1.0]"\n0.02,\n0.3,"[4.0E-3,0.3,1]"\n'
    assert_allclose(pd.read_csv(io.StringIO(stored)).mtp.discrete_holm()["p_adj"], HOLM)


@pytest.mark.parametrize(
    "travel",
    [
        lambda df: pd.read_csv(io.StringIO(df.to_csv())),
        lambda df: pd.read_csv(io.StringIO(df.to_csv()), keep_default_na=False),
        lambda df: pd.read_csv(io.StringIO(df.to_csv()), dtype_backend="pyarrow"),
        lambda df: pd.read_parquet(io.BytesIO(df.to_parquet())),
        lambda df: pd.read_parquet(io.BytesIO(df.to_parquet()), dtype_backend="pyarrow"),
        lambda df: pd.DataFrame({"term": list("abcde"), "organ": 1}).merge(df, on="term"),
        lambda df: df.set_index("support"),
    ],
)
def test_supports_survive_files_and_merges(tested, travel):
    assert isinstance(tested["support"].dtype, pd.CategoricalDtype)
    expected = tested.mtp.discrete_holm()["p_adj"]
    assert_allclose(travel(tested).mtp.discrete_holm()["p_adj"], expected, rtol=1e-12)


def test_supports_survive_filters_and_concat(tested):
    def run(df):
        return df.mtp.fisher_exact(x1="x1", n1=148, x2="x2", n2=132)

    whole = tested.mtp.discrete_holm()["p_adj"]
    assert_allclose(pd.concat([run(tested[:2]), run(tested[2:])]).mtp.discrete_holm().p_adj, whole)
    kept = tested[tested["term"] != "d"]
    assert_allclose(kept.mtp.discrete_holm()["p_adj"], run(kept).mtp.discrete_holm()["p_adj"])


@pytest.mark.parametrize(
    "support",
    [
        LISTS,
        [(0.01, 0.5, 1), np.nan, (0.004, 0.3, 1)],
        [np.array([0.01, 0.5, 1]), [], "[0.004, 0.3, 1]"],
        [np.array([0.01, 0.5, 1], dtype=np.float32), pd.NA, pd.Series([0.004, 0.3, 1])],
        pd.array(LISTS, dtype=pd.ArrowDtype(pyarrow.list_(pyarrow.float64()))),
        [[-1e-17, 0.01 + 1e-12, 0.01, 0.01, 1 + 2**-52], "", [0.004, 0.3 - 1e-12, 1 - 1e-12]],
    ],
)
def test_lists_tuples_arrays_and_rounding_dust_are_accepted(support):
    assert_allclose(holm(support), HOLM, rtol=1e-7)


@pytest.mark.parametrize("last", [1 - 6e-8, 1 + 6e-8])
def test_a_last_point_within_the_tolerance_is_one(last):
    df = pd.DataFrame({"p": [1.0], "support": [[0.3, last]]})
    assert df.mtp.discrete_holm()["p_adj"].tolist() == [1.0]


def test_a_table_without_supports_is_told_where_to_get_them():
    with pytest.raises(pdmtp.InputError, match=r"support='support' is not a .*fisher_exact\(\)"):
        pd.DataFrame({"p": [0.01]}).mtp.discrete_holm()


BAD = [
    ([0.3, 0.004, 1], "ascending order"),
    ([-0.1, 0.3, 1], "between 0 and 1"),
    ([0.3, 1, 1.2], "between 0 and 1"),
    ("[0.3, NaN, 1]", "between 0 and 1"),
    ([0.004, 0.3], "end in 1"),
    ("[0.004, 0.3, ...]", "cut short"),
    ("[0.004, 0.3, \u2026, 1]", "cut short"),
    ("[0.004, 0.3, 0.", "cut short"),
    ("0.3; 1", "lists of numbers"),
    ("[0.3, true]", "lists of numbers"),
    ('["0.3", 1]', "lists of numbers"),
    ([[0.3, 1]], "lists of numbers"),
    ({0.3, 1}, "lists of numbers"),
    (0.3, "lists of numbers"),
]


@pytest.mark.parametrize(("cell", "rule"), BAD)
def test_bad_supports_are_named(cell, rule):
    with pytest.raises(pdmtp.InputError, match=f"'support' must .*{rule}.*but row 2 has"):
        holm([*LISTS[:2], cell])


@pytest.mark.parametrize(("cell", "rule"), BAD)
def test_schema_refuses_what_the_methods_refuse(cell, rule, tested):
    schema = pa.DataFrameSchema({"support": pdmtp.schemas.SUPPORT})
    schema.validate(tested)
    with pytest.raises(pa.errors.SchemaError, match=rule):
        schema.validate(pd.DataFrame({"support": [*LISTS, cell]}))


@pytest.mark.parametrize("p", [0.0, 0.001, 0.2999, 0.3001])
def test_p_value_outside_its_support_is_named(p):
    with pytest.raises(pdmtp.InputError, match=f"'p'.* in their row's support.*row 2 has {p}"):
        holm(LISTS, [0.01, 0.02, p])


@pytest.mark.parametrize("factor", [1 - 5e-8, 1 + 5e-8])
def test_rounding_in_a_p_value_costs_no_rejection(factor):
    assert holm([[0.025, 1], [0.025, 1]], [0.025 * factor, 1])[0] <= 0.05


def test_supports_past_the_limit_are_refused(monkeypatch):
    monkeypatch.setattr(column, "MAX_POINTS", 5)
    with pytest.raises(pdmtp.InputError, match="6 points in all, and the limit is 5"):
        holm(LISTS)


def test_floor_is_the_largest_attainable_value_not_above():
    codes = np.array([0, 0, 1, 1, 1, CONTINUOUS, CONTINUOUS, 0])
    supports = Supports(np.array([0.1, 1, 0.02, 0.3, 1]), np.array([0, 2, 5]), codes)
    x = np.array([0.05, np.inf, 0.01, 0.29, 0.3 - 1e-12, 0.17, 4, np.nan])
    assert_array_equal(supports.floor(x), [0, 1, 0, 0.02, 0.3, 0.17, 1, np.nan])


def many_supports():
    """Enough points to be read in bulk, of every size down to 1e-300."""
    counts = pd.DataFrame({"x": 0, "n": range(900, 1000, 10)})
    return counts.mtp.binomial_exact(x="x", n="n", prob=0.4)


def test_many_supports_are_read_exactly_as_json():
    cells = many_supports()["support"]
    expected = [point for cell in cells for point in json.loads(cell)]
    assert len(expected) > 5000
    assert SUPPORT.read(cells).supports.points.tolist() == expected


@pytest.mark.parametrize(
    "inside", [".5, 1.0", "0.5, 1.", "0.5\n1.0", "0.5, , 1.0", "0.5.1, 1.0", "0.5, 1e", "1.0][1.0"]
)
def test_a_misspelled_support_is_found_among_many(inside):
    df = many_supports().astype({"support": object})
    df.loc[3, ["p", "support"]] = [1.0, f"[{inside}]"]
    with pytest.raises(pdmtp.InputError, match=r"lists of numbers.*but row 3 has"):
        df.mtp.discrete_holm()
