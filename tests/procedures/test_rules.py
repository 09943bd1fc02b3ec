"""The rules for every procedure, run over every registered method."""

import doctest
import inspect
import io
import json
import pydoc
import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal

import pdmtp
from pdmtp.catalogue.registry import METHODS
from tests.examples import all_examples

EXAMPLES = all_examples()


def over(keep=lambda example, method: True):
    """The examples whose result has the table's rows. The others' topics test them."""
    rowwise = [example for example in EXAMPLES if METHODS[example.method].kind.keeps_rows]
    chosen = [example for example in rowwise if keep(example, METHODS[example.method])]
    return pytest.mark.parametrize("example", chosen, ids=[example.method for example in chosen])


every = over()
adjustments = over(lambda example, method: method.kind.comparable)
grouped = over(lambda example, method: "by" in method.parameters)
names = pytest.mark.parametrize("name", METHODS)


def added(result):
    return result[list(result.attrs["mtp"]["calls"][0]["columns"].values())]


def assert_same_answer(result, expected):
    one, other = (added(df).reset_index(drop=True) for df in (result, expected))
    one.columns, other.columns = list(one.columns), list(other.columns)
    assert_frame_equal(one, other, rtol=1e-9, atol=0, check_categorical=False, check_dtype=False)


def with_cell(example, value, row=1):
    df = example.frame().astype({"p": object})
    df.iloc[row, df.columns.get_loc("p")] = value
    return df


def test_every_method_has_an_example():
    assert {example.method for example in EXAMPLES} == set(METHODS)


@names
def test_arguments_are_keyword_only_and_common(name):
    parameters = inspect.signature(getattr(pd.DataFrame().mtp, name)).parameters
    assert all(parameter.kind is parameter.KEYWORD_ONLY for parameter in parameters.values())
    common = {"prefix": "", "overwrite": False}
    if not METHODS[name].kind.row_by_row:
        common["by"] = None
        if "p" not in METHODS[name].kind.roles:  # a method that gives raw p-values has no level
            common["alpha"] = 0.05
    if METHODS[name].kind.comparable:
        common["p"] = None
    assert {key: parameters[key].default for key in common} == common


@names
def test_accessor_is_the_function_with_its_help(name):
    accessor = pd.DataFrame().mtp
    assert name in dir(accessor)
    assert name in pdmtp.__all__
    assert getattr(accessor, name).__func__ is getattr(pdmtp, name)
    assert "overwrite: 'bool' = False" in pydoc.render_doc(getattr(accessor, name))


@names
def test_docstring_states_guarantee_source_arguments_and_example(name):
    method, text = METHODS[name], getattr(pdmtp, name).__doc__
    flat = " ".join(text.split()).replace("- ", "-")
    assert method.guarantee.error_rate.name in flat
    assert method.guarantee.assumption in flat
    assert method.source in flat
    assert doctest.DocTestParser().get_examples(text)
    documented = [line.split(" : ")[0].split(", ") for line in text.splitlines() if " : " in line]
    assert set(method.parameters) <= {word for words in documented for word in words}


@every
@pytest.mark.parametrize("index", ["duplicates", "multi"])
def test_rows_index_and_dtypes_come_back_and_the_input_is_untouched(example, index):
    df = example.frame()
    df["note"] = pd.Categorical(["x"] * len(df))
    df["visits"] = pd.array(range(len(df)), dtype="Int8")
    labels = np.arange(len(df))[::-1] // 2
    df.index = labels if index == "duplicates" else pd.MultiIndex.from_arrays([labels, labels % 2])
    df.attrs["study"] = "A"
    before = df.copy()
    result = example(df)
    assert_same_answer(result, example())
    assert_frame_equal(result[before.columns], before)
    assert result.attrs["study"] == "A"
    result.iloc[0, result.columns.get_loc("visits")] = 99
    for name in added(result):
        result.iloc[0, result.columns.get_loc(name)] = result[name].iloc[1]
    assert_frame_equal(df, before)
    assert df.attrs == {"study": "A"}


@every
def test_record_is_small_json_and_survives_parquet_and_concat(example):
    result = example()
    text = json.dumps(result.attrs["mtp"], allow_nan=False)
    assert json.loads(text) == result.attrs["mtp"]
    assert len(text) < 4000
    assert result.attrs["mtp"]["calls"][0]["method"] == example.method
    assert pd.read_parquet(io.BytesIO(result.to_parquet())).attrs == result.attrs
    assert len(pd.concat([result, example()])) == 2 * len(result)


@every
def test_empty_frame_gives_an_empty_result(example):
    result = example(example.frame().iloc[:0])
    assert result.empty
    assert list(result.columns) == list(example().columns)


@every
def test_own_columns_are_replaced_and_others_are_protected(example):
    result = example()
    assert_frame_equal(example(result), result)
    name = added(result).columns[-1]
    taken = example.frame().assign(**{name: "mine"})
    with pytest.raises(pdmtp.InputError, match=rf"'{name}'.*prefix=.*overwrite=True"):
        example(taken)
    assert_same_answer(example(taken, overwrite=True), result)
    kept = example(taken, prefix="x_")
    assert (kept[name] == "mine").all()
    assert list(added(kept)) == [f"x_{name}" for name in added(result)]


@every
def test_results_are_repeatable_and_reachable_by_name(example):
    assert_frame_equal(example.frame().mtp.adjust(example.method, **example.arguments), example())


@over(lambda example, method: not example.ordered)
def test_row_order_does_not_matter(example):
    rows = np.random.default_rng(0).permutation(len(example.frame()))
    assert_same_answer(example(example.frame().iloc[rows]), example().iloc[rows])


@grouped
def test_groups_are_treated_by_themselves_and_missing_keys_form_one(example):
    first = example.frame()
    second = first if example.sized else first.iloc[:-1]
    third = first
    if METHODS[example.method].kind.comparable:
        third = first.assign(p=first["p"].where(first["p"] > first["p"].min()))
    parts = [first, second, third]
    keys = [["a"] * len(first), ([None, np.nan] * len(second))[: len(second)], ["b"] * len(third)]
    df = pd.concat([part.assign(key=key, one=1) for part, key in zip(parts, keys, strict=True)])
    rows = np.argsort(np.concatenate([np.arange(len(part)) for part in parts]), kind="stable")
    expected = pd.concat([added(example(part)) for part in parts]).iloc[rows]
    expected.attrs = example().attrs
    for table, by in [(df, "key"), (df, ["one", "key"]), (df.set_index("key", append=True), "key")]:
        assert_same_answer(example(table.iloc[rows], by=by), expected)


@grouped
@pytest.mark.parametrize("alpha", [0, 1, 5, -0.1, np.nan, "0.05", None, True])
def test_bad_alpha_is_refused(example, alpha):
    with pytest.raises(pdmtp.InputError, match="alpha="):
        example(alpha=alpha)


@grouped
def test_unknown_group_column_is_refused(example):
    with pytest.raises(pdmtp.InputError, match="by='nowhere'"):
        example(by="nowhere")


@adjustments
@pytest.mark.parametrize("alpha", [0.01, 0.05, 0.3])
def test_reject_is_p_adj_at_most_alpha(example, alpha):
    result = pdmtp.schemas.result().validate(example(alpha=alpha))
    assert_array_equal(result["reject"], result["p_adj"] <= alpha)


@adjustments
def test_p_adj_is_graded_and_is_the_smallest_alpha_that_rejects(example):
    result = example()
    assert 0 < result["reject"].sum() < len(result)
    inside = result["p_adj"][result["p_adj"].between(1e-300, 0.999)]
    assert len(inside)
    if not result.attrs["mtp"]["calls"][0]["alpha_dependent"]:
        for row, level in inside.items():
            nearly = example(alpha=level * (1 - 1e-13))
            assert nearly["reject"][row]
            assert nearly["p_adj"][row] == level * (1 - 1e-13)
            assert not example(alpha=level * (1 - 1e-6))["reject"][row]


@adjustments
def test_p_column_is_found_by_name_in_columns_or_index(example):
    df = example.frame().rename(columns={"p": "P.Value"}).assign(**{"adj.P.Val": 0.5})
    assert_same_answer(example(df), example())
    assert_same_answer(example(df.set_index("P.Value", append=True)), example())
    assert_same_answer(example(df.rename(columns={"P.Value": 7}), p=7), example())


@adjustments
def test_missing_p_is_left_out_or_acts_as_one(example):
    df = example.frame()
    row = int(df["p"].argmin())
    result = example(df.assign(p=df["p"].where(df.index != df.index[row])))
    assert np.isnan(result["p_adj"].iloc[row])
    assert not result["reject"].iloc[row]
    others = np.arange(len(df)) != row
    if METHODS[example.method].fixed_strategy:
        expected = example(df.assign(p=df["p"].where(others, 1.0)))[others]
        assert_allclose(result["p_adj"][others], expected["p_adj"], rtol=1e-12)
    elif not example.sized:
        assert_same_answer(result[others], example(df[others]))


@adjustments
def test_all_missing_rejects_nothing(example):
    result = example(example.frame().assign(p=np.nan))
    assert result["p_adj"].isna().all()
    assert not result["reject"].any()


@adjustments
@pytest.mark.parametrize("dtype", ["Float64", "double[pyarrow]", object, "category", "string"])
def test_any_dtype_that_holds_numbers(example, dtype):
    df = example.frame().astype({"p": dtype})
    assert_same_answer(example(df), example())
    assert example(df)["p"].dtype == df["p"].dtype


@adjustments
@pytest.mark.parametrize("bad", [-0.4, 1.2, np.inf, True, "n.s."])
def test_bad_p_is_refused_with_column_row_and_value(example, bad):
    with pytest.raises(pdmtp.InputError, match=rf"Column 'p'.* row 1 has '?{bad}"):
        example(with_cell(example, bad).reset_index(drop=True))


@adjustments
def test_summary_counts_the_result(example):
    result = example()
    (row,) = result.mtp.summary().to_dict("records")
    assert (row["method"], row["tests"], row["missing"]) == (example.method, len(result), 0)
    assert row["rejected"] == result["reject"].sum()


@over(
    lambda example, method: (
        method.kind.comparable and "m" in method.parameters and "weight" not in example.arguments
    )
)
def test_m_is_padding_with_ones(example):
    df = example.frame()
    padded = pd.concat([df, df.assign(p=1.0)])
    assert_same_answer(example(df, m=len(padded)), example(padded).iloc[: len(df)])
    with pytest.raises(pdmtp.InputError, match="m=2 is less than"):
        example(m=2)


@over(lambda example, method: "published" in method.parameters)
def test_only_the_printed_version_warns(example):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        corrected = example(published=False)
        if not METHODS[example.method].printed.applies(
            METHODS[example.method].defaults | example.arguments | {"published": True}
        ):
            result = example(published=True)
            assert_same_answer(result, corrected)
            assert result.attrs["mtp"]["calls"][0]["proof"] != "broken"
            return
    with pytest.warns(pdmtp.NoGuaranteeWarning):
        result = example(published=True)
    assert result.attrs["mtp"]["calls"][0]["proof"] == "broken"
