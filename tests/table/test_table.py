"""Finding, reading and validating columns."""

import os
import subprocess
import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pandera.errors import SchemaError
from pandera.pandas import DataFrameSchema

import pdmtp
from pdmtp.table.groups import read_groups, read_order

ADJUSTED = ["padj", "FDR", "adj.P.Val", "qvalue", "p_val_adj", "pvals_adj", "p_corr", "p_adjust"]
OTHERS = ["p_cond", "family_p", "selection_p", "prob", "ps", "pct.1", "POS", "logFC", 3]
OTHERS += ["pscore", "p_score", "ηp²", "Δp", "p\u0302", "P%", "P>M", "调整P值", "p (скорр.)"]


def read(cells):
    return pd.DataFrame({"p": cells}).mtp.unadjusted()["p_adj"].to_numpy()


@pytest.mark.parametrize(
    "name",
    [
        *["p", "P", "pval", "pvals", "pvalue", "P.Value", "PValue", "p_val", "p-unc", "p value"],
        *["raw_p", "UNADJ", "Probt", "ProbChiSq", "Pr(>|t|)", "Pr > |t|", "Pr(>F)", "P>|z|"],
        *["pval_nominal", "p_wald", "P(>|Chi|)", "P值", "p\u2011value", "\U0001d45d"],
    ],
)
def test_raw_column_is_found_among_others(name):
    df = pd.DataFrame({name: [0.25], "LOG10P": 3, **dict.fromkeys(ADJUSTED + OTHERS, 0.9)})
    assert df.mtp.holm()["p_adj"].item() == 0.25


@pytest.mark.parametrize(
    "name", ["LOG10P", "LOG10_P", "neg_log_10_p_value", "-log10(p)", "\u2212log₁₀(P)", "mlogp"]
)
def test_minus_log10_column_is_converted_whether_found_or_named(name):
    df = pd.DataFrame({name: [2.0, np.inf], "padj": 0.9})
    assert_allclose(df.mtp.holm()["p_adj"], [0.01, 0])
    assert_allclose(df.mtp.holm(p=name)["p_adj"], [0.01, 0])
    with pytest.raises(pdmtp.InputError, match="minus log10"):
        (-df).mtp.holm()


def test_none_or_several_candidates_are_listed():
    with pytest.raises(pdmtp.InputError, match=r"p=.*never picked: 'padj', 'FDR'"):
        pd.DataFrame(columns=ADJUSTED).mtp.holm()
    with pytest.raises(pdmtp.InputError, match=r"'p', 'pvalue'\. Name one with p="):
        pd.DataFrame(columns=["p", "pvalue"]).mtp.holm()


def test_wrong_names_get_help():
    df = pd.DataFrame([[0.1, 1, 2]], columns=["pvalue", "arm", "arm"])
    for arguments, message in [
        ({"p": "Pvalue"}, "Did you mean 'pvalue'"),
        ({"p": df["pvalue"]}, "must name a column"),
        ({"by": "arm"}, "matches 2 columns"),
    ]:
        with pytest.raises(pdmtp.InputError, match=message):
            df.mtp.holm(**arguments)


def test_two_level_column_labels():
    df = pd.DataFrame({("test", "p"): [0.01, 0.02], ("design", "arm"): ["a", "b"]})
    result = df.mtp.holm(p=("test", "p"), by=("design", "arm"))
    assert result["p_adj"].tolist() == [0.01, 0.02]
    assert result.mtp.summary()["rejected"].to_dict() == {"a": 1, "b": 1}


def test_text_keeps_every_digit_and_knows_missing_marks():
    exact = np.random.default_rng(0).random(200) ** 40
    assert_array_equal(read([f" {value!r} " for value in exact.tolist()]), exact)
    mixed = [">.9999", ".", "", "NA", None, pd.NA, "1E-3", Decimal("0.5"), 1]
    assert_array_equal(read(mixed), [1, *[np.nan] * 5, 0.001, 0.5, 1])


def test_a_low_lower_bound_counts_as_one_with_a_warning():
    with pytest.warns(pdmtp.PdmtpWarning, match="'>0.1' as 1"):
        assert_array_equal(read([">0.1", "< 2e-16"]), [1, 2e-16])


@pytest.mark.parametrize("dtype", ["float32", "Float32", "Int64", "float32[pyarrow]", "Sparse"])
def test_narrow_dtypes_with_missing_values(dtype):
    assert_array_equal(read(pd.Series([0, None, 1]).astype(dtype)), [0, np.nan, 1])


def test_dust_is_clipped():
    values = read([1 + 2**-52, -1e-17, -0.0])
    assert values.tolist() == [1, 0, 0]
    assert not np.signbit(values).any()


@pytest.mark.parametrize(
    "cells",
    [[True], pd.array([False]), ["0,05"], ["1_0"], ["<"], [0.1j], [[0.1]], [1 + 1e-9], ["inf"]],
)
def test_what_is_no_p_value_is_refused(cells):
    with pytest.raises(pdmtp.InputError, match="Column 'p' must"):
        read(cells)


def test_failures_are_capped_and_come_from_the_public_schema():
    df = pd.DataFrame({"p": np.full(10_000, 7.0)}, index=[f"g{i}" for i in range(10_000)])
    with pytest.raises(pdmtp.InputError, match=r"row 'g4' has 7\.0, and 9,995 more") as caught:
        df.mtp.bh()
    assert isinstance(caught.value.__cause__, SchemaError)
    with pytest.raises(SchemaError, match="between 0 and 1"):
        pdmtp.schemas.hypotheses().validate(df)


def test_pandera_settings_do_not_switch_the_checks_off():
    code = "import pandas, pdmtp; pandas.DataFrame({'p': [2.0]}).mtp.bh()"
    settings = {"PANDERA_VALIDATION_ENABLED": "False", "PANDERA_VALIDATION_DEPTH": "SCHEMA_ONLY"}
    run = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | settings, capture_output=True, text=True
    )
    assert "InputError: Column 'p'" in run.stderr
    assert "SchemaError" in run.stderr


@pytest.mark.parametrize("weight", [-1, np.inf, np.nan, "heavy"])
def test_bad_weights_matter_only_in_tested_rows(weight):
    df = pd.DataFrame({"p": [0.01, 0.02], "w": [1, weight]})
    with pytest.raises(pdmtp.InputError, match=r"Column 'w'.*row 1"):
        df.mtp.bh(weight="w")
    assert df.assign(p=[0.01, None]).mtp.bh(weight="w")["p_adj"][0] == 0.01


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        ("holm", {"weight": "p", "m": 9}, "cannot be combined"),
        ("holm", {"weight": "p", "k": 2}, "only with k=1"),
        ("holm", {"k": 0}, "k="),
        ("holm", {"m": 2.5}, "m="),
        ("holm", {"m": 10**400}, "m= must be at most"),
        ("holm", {"overwrite": "no"}, "overwrite="),
        ("bh", {"dependence": "negative"}, "'arbitrary'"),
        ("fdp", {"gamma": 1}, "gamma="),
        ("qvalue", {"lam": "bootstrap"}, "lam="),
        ("BY", {"dependence": "positive"}, "means dependence"),
        ("holmes", {}, "Did you mean 'holm'"),
    ],
)
def test_bad_arguments(method, arguments, message):
    with pytest.raises(pdmtp.InputError, match=message):
        pd.DataFrame({"p": [0.1]}).mtp.adjust(method, **arguments)


def test_order_of_groups_never_comes_from_text():
    labels = ["primary", "exploratory", "primary"]
    ordered = pd.Categorical(labels, ["primary", "exploratory"], ordered=True)
    df = pd.DataFrame({"text": labels, "ordered": ordered, "number": [2, 10, 2]})
    assert read_order(df, "text", "family", ["primary", "exploratory"]).tolist() == [0, 1, 0]
    assert read_order(df, "ordered", "family", None).tolist() == [0, 1, 0]
    assert read_order(df, "number", "family", None).tolist() == [0, 1, 0]
    for order in (None, ["primary"], ["primary", "primary", "exploratory"], dict.fromkeys(labels)):
        with pytest.raises(pdmtp.InputError, match="order="):
            read_order(df, "text", "family", order)


def test_groups_are_numbered_by_appearance_whatever_the_dtype():
    coded = pa.DictionaryArray.from_arrays([1, 1, 0], ["a", "z", "unused"])
    for keys in (pd.arrays.ArrowExtensionArray(coded), coded.to_pandas(), ["z", "z", None]):
        groups = read_groups(pd.DataFrame({"key": keys}), "key")
        assert (groups.codes.tolist(), groups.count) == ([0, 0, 1], 2)


def test_arrow_float_keys_group_as_numpy_floats_do():
    keys = pd.arrays.ArrowExtensionArray(pa.array([np.nan, None, 0.0, -0.0]))
    assert read_groups(pd.DataFrame({"key": keys}), "key").codes.tolist() == [0, 0, 1, 1]


@pytest.mark.parametrize("name", [name for name in dir(pdmtp.schemas) if name.isupper()])
def test_public_column_schemas_pass_good_cells_and_fail_bad_ones(name):
    schema = DataFrameSchema({"x": getattr(pdmtp.schemas, name)})
    special = {"SUPPORT": "[0.5,1]", "STRATA": "[[1,2,0,2]]", "SELECTED": True, "PROBABILITY": 0.5}
    good = special.get(name, 1)
    assert len(schema.validate(pd.DataFrame({"x": [good]}))) == 1
    with pytest.raises(SchemaError, match="must"):
        schema.validate(pd.DataFrame({"x": [good, "word"]}))
