"""pandas keeps the record through edits that make it untrue."""

import pandas as pd
import pytest

import pdmtp


@pytest.fixture
def result():
    return pd.DataFrame({"p": [0.001, 0.01, 0.5], "padj": [0.9, 0.8, 0.7]}).mtp.holm()


EDITS = {
    "narrowed": lambda df: df.assign(reject=df["reject"] & (df["padj"] > 0.85)),
    "renamed": lambda df: df.rename(columns={"p_adj": "holm", "padj": "p_adj"}),
    "formatted": lambda df: df.assign(p_adj=df["p_adj"].map("{:.2f}".format)),
    "made anew": lambda df: df.drop(columns=["p_adj", "reject"]).assign(reject="sample lost"),
}


@pytest.mark.parametrize("edit", EDITS)
def test_a_column_that_the_user_has_written_is_not_replaced_unasked(result, edit):
    edited = EDITS[edit](result)
    with pytest.raises(pdmtp.InputError, match="prefix="):
        edited.mtp.bh()
    with pytest.raises(pdmtp.InputError, match="prefix="):
        edited.mtp.bh(prefix="bh_").mtp.bh()
    assert edited.mtp.bh(overwrite=True)["p_adj"].tolist() == [0.003, 0.015, 0.5]


@pytest.mark.parametrize("edit", ["narrowed", "renamed", "formatted"])
def test_summary_warns_of_edited_results(result, edit):
    with pytest.warns(pdmtp.PdmtpWarning, match="'p_adj'.* edited"):
        EDITS[edit](result).mtp.summary()


def test_summary_does_not_count_words_as_rejections(result):
    with pytest.raises(pdmtp.InputError, match="True and False in 'reject'"):
        result.assign(reject="no").mtp.summary()


@pytest.mark.parametrize(
    "change", [lambda df: df[::-1], lambda df: df.convert_dtypes(), lambda df: df.astype(object)]
)
def test_harmless_changes_pass(result, change):
    assert change(result).mtp.summary()["rejected"].item() == 2
    assert change(result).mtp.bh()["reject"].sum() == 2


@pytest.mark.parametrize("arguments", [{"p": "p_adj"}, {"by": "reject"}])
@pytest.mark.doubtful
def test_a_call_does_not_replace_its_own_input_unasked(result, arguments):
    with pytest.raises(pdmtp.InputError, match="which they rest on"):
        result.mtp.bh(**arguments)
    assert result.mtp.bh(prefix="bh_", **arguments)["p_adj"].equals(result["p_adj"])
