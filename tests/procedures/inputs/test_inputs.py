import io

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy import stats

import pdmtp

P = [0.04, 0.01, 0.03]
HOLM = [0.06, 0.03, 0.06]


@pytest.mark.parametrize("shape", [list, tuple, np.array, pd.Series, pd.array, pd.Index])
def test_bare_p_values(shape):
    result = pdmtp.holm(shape(P))
    assert list(result) == ["p", "p_adj", "reject"]
    assert_allclose(result["p_adj"], HOLM)
    assert_allclose(pdmtp.compare(shape(P), ["holm", "bh"])["p_adj_holm"], HOLM)
    assert pdmtp.rejected(shape(P), "holm").index.tolist() == [1]


def test_a_series_keeps_its_name_and_index():
    index = pd.MultiIndex.from_arrays([list("aab"), list("xyz")], names=["model", "term"])
    p = pd.Series(P, index, name="wald")
    assert_frame_equal(p.mtp.holm(by="model"), p.to_frame().mtp.holm(p="wald", by="model"))
    assert p.mtp.holm().mtp.summary()["rejected"].tolist() == [1]
    assert p.mtp.plot.histogram().get_title()
    assert_allclose(pd.Series(-np.log10(P), name="LOG10P").mtp.holm()["p_adj"], HOLM)


@pytest.mark.parametrize("name", ["padj", "p_adj", "FDR"])
def test_a_series_named_as_adjusted(name):
    with pytest.warns(pdmtp.DoubtfulInputWarning, match="adjusted twice"):
        assert_allclose(pd.Series(P, name=name).mtp.holm()["p_adj"], HOLM)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (np.eye(2), "from_matrix"),
        ([[0.1, 0.2]], "from_matrix"),
        (pd.DataFrame(np.eye(2), list("ab"), list("ab")), "from_matrix"),
        (pa.table({"p": P}), r"pyarrow Table\. Call \.to_pandas"),
        ({"p": P}, "not a dict"),
    ],
)
def test_other_shapes_get_their_remedy(given, message):
    with pytest.raises(pdmtp.InputError, match=message):
        pdmtp.holm(given)


@pytest.fixture
def matrix():
    cells = [[0, 0.04, 0.01], [0.04, 0, 0.03], [0.01, 0.03, 0]]
    return pd.DataFrame(cells, list("cab"), list("cab"))


FORMS = {
    "whole": lambda m: m,
    "upper": lambda m: m.where(np.triu(np.ones((3, 3), bool))),
    "lower": lambda m: m.where(np.tril(np.ones((3, 3), bool))),
    "columns reordered": lambda m: m[list("abc")],
    "text on the diagonal": lambda m: m.astype(object).mask(np.eye(3, dtype=bool), "-"),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_symmetric_matrix_counts_each_pair_once(matrix, form):
    result = pdmtp.from_matrix(FORMS[form](matrix)).mtp.holm()
    assert (result["row"] + result["column"]).tolist() == ["ca", "cb", "ab"]
    assert_allclose(result["p_adj"], HOLM)
    expected = matrix.replace({0: np.nan, 0.04: 0.06, 0.03: 0.06, 0.01: 0.03})
    for table in (result.sort_values("p"), pd.read_csv(io.StringIO(result.to_csv(index=False)))):
        assert_frame_equal(table.mtp.to_matrix("p_adj"), expected)


def test_rs_triangle_without_its_first_row_and_last_column(matrix):
    table = pdmtp.from_matrix(FORMS["lower"](matrix).iloc[1:, :-1], symmetric=True)
    assert table["p"].tolist() == P


def test_triangles_that_differ(matrix):
    matrix.loc["c", "a"] = 0.12
    with pytest.raises(pdmtp.InputError, match=r"\('c', 'a'\) has 0.12 above.*symmetric=False"):
        pdmtp.from_matrix(matrix)
    for whole in (matrix, matrix.iloc[:2]):
        assert_frame_equal(pdmtp.from_matrix(whole, symmetric=False).mtp.to_matrix("p"), whole)


def test_bad_cells_and_repeated_pairs_are_named(matrix):
    with pytest.raises(pdmtp.InputError, match=r"\('c', 'a'\) has -0.04"):
        pdmtp.from_matrix(-matrix)
    with pytest.raises(pdmtp.InputError, match="several rows"):
        pd.concat([pdmtp.from_matrix(matrix)] * 2).mtp.to_matrix("p")


X = np.array([0.0, 0.3, 2.5, 30.0, np.nan])


@pytest.mark.parametrize(
    ("values", "arguments", "expected"),
    [
        (X, {"scale": "-log10"}, 10**-X),
        (-X, {"scale": "log10"}, 10**-X),
        (X, {"scale": "-ln"}, np.exp(-X)),
        (-X, {"scale": "ln"}, np.exp(-X)),
        (10 * X, {"scale": "phred"}, 10**-X),
        (-X, {"scale": "z"}, 2 * stats.norm.sf(X)),
        (X, {"scale": "z", "alternative": "greater"}, stats.norm.sf(X)),
        (X, {"scale": "t", "dof": "n", "alternative": "less"}, stats.t.cdf(X, 7)),
        (X, {"scale": "t", "dof": 3.5}, 2 * stats.t.sf(X, 3.5)),
        (X, {"scale": "chi2", "dof": 2}, np.exp(-X / 2)),
    ],
)
def test_p_from(values, arguments, expected):
    df = pd.DataFrame({"x": values, "n": [7, 7, 7, 7, None], "P-value": 0.5})
    result = df.mtp.p_from(statistic="x", **arguments)
    assert_allclose(result["p"], expected, rtol=1e-12)
    assert result.mtp.holm().attrs["mtp"]["calls"][0]["arguments"]["p"] == "p"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"scale": "ln"}, "0 or less, but row 0 has 2"),
        ({"scale": "-log10"}, "0 or more, but row 1 has -1"),
        ({"scale": "chi2", "dof": 1}, "0 or more"),
        ({"scale": "t"}, "needs dof="),
        ({"scale": "t", "dof": "n"}, "beside each statistic, but row 1"),
        ({"scale": "z", "dof": 4}, "no use"),
        ({"scale": "ln", "alternative": "less"}, "for z and t"),
    ],
)
def test_p_from_refuses(arguments, message):
    with pytest.raises(pdmtp.InputError, match=message):
        pd.DataFrame({"x": [2.0, -1], "n": [3, None]}).mtp.p_from(statistic="x", **arguments)
