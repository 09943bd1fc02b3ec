"""The logit model for inverse samples."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, special, stats
from statsmodels.discrete.discrete_model import MNLogit

import pdmtp
from pdmtp import ExtendedNegativeMultinomial, InputError

NAMES, SPECIAL, TERMS = list("abcd"), ["b", "d"], ["x", "w"]
TRUTH = np.array([[0.5, 0.8, -0.3], [0.2, -0.5, 0.4], [0.4, 0.3, 0.0]])


def study(rows=80, k=3, seed=0):
    """Run the trials of each sample until k have been special."""
    rng = np.random.default_rng(seed)
    x = np.column_stack([np.ones(rows), np.linspace(-1.5, 1.5, rows), np.arange(rows) % 2])
    probs = special.softmax(np.column_stack([x @ TRUTH.T, np.zeros(rows)]), axis=1)
    counts = np.zeros((rows, 4), dtype=int)
    while (unfinished := counts[:, [1, 3]].sum(axis=1) < k).any():
        counts[unfinished] += rng.multinomial(1, probs[unfinished])
    return pd.DataFrame(counts, columns=NAMES).assign(x=x[:, 1], w=x[:, 2] == 1)


def fit(df, **more):
    return pdmtp.enmn_logit(df, **{"counts": NAMES, "special": SPECIAL, "covariates": TERMS} | more)


def statsmodels_fit(df, reference):
    order = sorted(NAMES, key=lambda name: name != reference)
    counts = df[order].to_numpy()
    row, category = (np.repeat(place.ravel(), counts.ravel()) for place in np.indices(counts.shape))
    x = np.column_stack([np.ones(len(df)), df[TERMS].astype(float)])
    return MNLogit(category, x[row]).fit(disp=False, tol=1e-12)


def laws(model, df):
    k = df[SPECIAL].sum(axis=1)
    return [ExtendedNegativeMultinomial(k[i], p, SPECIAL) for i, p in model.predict().iterrows()]


@pytest.mark.parametrize("reference", NAMES)
def test_coefficients_agree_with_statsmodels_for_any_reference(reference):
    df = study()
    table, peer = fit(df, reference=reference).coefficients, statsmodels_fit(df, reference)
    assert_allclose(table["estimate"], peer.params.T.ravel(), rtol=1e-9)
    others = [name for name in NAMES if name != reference]
    labels = list(product(others, ["intercept", *TERMS]))
    assert list(zip(table["category"], table["term"], strict=True)) == labels


def test_with_all_categories_special_inference_is_that_of_statsmodels():
    df = study()
    model, peer = fit(df, special=NAMES), statsmodels_fit(df, "d")
    assert_allclose(model.covariance, peer.cov_params(), rtol=1e-8)
    assert_allclose(model.coefficients["p"], peer.pvalues.T.ravel(), rtol=1e-7)
    limits = model.conf_int(0.1)[["ci_low", "ci_high"]]
    assert_allclose(limits, peer.conf_int(0.1).reshape(-1, 2), rtol=1e-8)
    for place, row in enumerate(model.wald_tests().itertuples(), start=1):
        joint = peer.wald_test(np.eye(9)[place::3], scalar=True)
        assert_allclose([row.statistic, row.p], [joint.statistic, joint.pvalue], rtol=1e-7)


def test_the_information_is_the_variance_of_the_score():
    df = study(k=np.arange(80) % 4 + 1)
    model = fit(df)
    information = np.zeros((9, 9))
    for law, (_, p), x, w in zip(
        laws(model, df), model.predict().iterrows(), df.x, df.w, strict=True
    ):
        score = np.kron((np.eye(4) - p.to_numpy()[:, None])[:3], np.array([[1], [x], [w]]))
        information += score @ law.cov().to_numpy() @ score.T
    assert_allclose(model.covariance, np.linalg.inv(information), rtol=1e-9)


@pytest.mark.filterwarnings("ignore::pdmtp.NoGuaranteeWarning")
def test_standard_errors_match_the_spread_of_the_estimates_and_the_printed_ones_do_not():
    studies = [study(200, seed=seed) for seed in range(400)]
    models = [fit(df) for df in studies]
    tables = [model.coefficients for model in models]
    estimates = np.array([table["estimate"] for table in tables])
    spread = estimates.std(axis=0, ddof=1)
    assert_allclose(estimates.mean(axis=0), TRUTH.ravel(), atol=0.025)
    assert_allclose(np.mean([table["se"] for table in tables], axis=0) / spread, 1, atol=0.1)
    printed = np.mean([fit(df, published=True).coefficients["se"] for df in studies[:20]], axis=0)
    assert (printed / spread < 0.85).all()


def test_the_printed_information_warns_and_has_the_stray_factor():
    df = pd.DataFrame({"a": [50], "b": [30], "d": [20]})
    with pytest.warns(pdmtp.NoGuaranteeWarning, match="too small"):
        model = fit(df, counts=["a", "b", "d"], covariates=[], published=True)
    between = -0.5 * 0.3 * 0.2
    assert_allclose(np.linalg.inv(model.covariance) / 100, [[0.25, between], [between, 0.21]])
    assert "too small" in model.summary()


@pytest.mark.filterwarnings("error")
def test_with_two_categories_the_printed_information_is_right_and_gives_no_warning():
    df = pd.DataFrame({"a": [50], "d": [20]})
    model = fit(df, counts=["a", "d"], special=["d"], covariates=[], published=True)
    assert_allclose(model.covariance, [[1 / 50 + 1 / 20]])
    assert "too small" not in model.summary()


def test_likelihood_residuals_and_statistics_follow_the_distribution():
    df = study(30, k=np.arange(30) % 4 + 1).set_axis(np.arange(30)[::-1])
    model, counts = fit(df, reference="a"), df[NAMES].to_numpy()
    likelihood = deviance = pearson = 0
    for law, y, residuals in zip(
        laws(model, df), counts, model.residuals().to_numpy(), strict=True
    ):
        gap = y - law.mean().to_numpy()
        assert_allclose(residuals, gap / np.sqrt(law.var()), atol=1e-12)
        saturated = ExtendedNegativeMultinomial(y[1] + y[3], y / y.sum(), [1, 3])
        likelihood += law.logpmf(y)
        deviance += 2 * (saturated.logpmf(y) - law.logpmf(y))
        pearson += gap @ np.linalg.pinv(law.cov(), rcond=1e-10) @ gap
    assert model.log_likelihood == pytest.approx(likelihood)
    assert_allclose(model.goodness_of_fit[["statistic", "dof"]], [[deviance, 81], [pearson, 81]])
    assert model.goodness_of_fit["p"].isna().all()

    # Equation 4.4.10 would take the root of a negative number wherever a count is below its fit.
    fitted = counts.sum(axis=1, keepdims=True) * model.predict()
    assert (special.xlogy(counts, counts / fitted) < 0).any(axis=None)
    residuals = model.residuals("deviance")
    assert (residuals**2).to_numpy().sum() == pytest.approx(deviance)
    assert np.sign(residuals).equals(np.sign(counts - fitted))


def test_goodness_of_fit_p_values_are_uniform_with_large_counts_and_find_a_missing_term():
    p = np.array([fit(study(8, 40, seed)).goodness_of_fit["p"] for seed in range(120)])
    assert (stats.kstest(p, "uniform").pvalue > 0.01).all()
    assert (fit(study(8, 40), covariates="w").goodness_of_fit["p"] < 1e-6).all()


def test_a_sole_special_category_has_no_pearson_residual():
    model = fit(study(k=30), special="d")
    assert (model.residuals()["d"] == 0).all()


def test_prediction_for_new_rows():
    df = study()
    model = fit(df, reference="b")
    new = pd.DataFrame({"w": [True, False, True], "x": [0.3, -2.0, None]}, index=list("pqr"))
    expected = statsmodels_fit(df, "b").predict([[1, 0.3, 1], [1, -2, 0]])
    probs, counts = model.predict(new), model.predict(new, k=5)
    assert_allclose(probs.loc[["p", "q"], list("bacd")], expected, rtol=1e-9)
    assert probs.loc["r"].isna().all()
    assert_allclose(model.predict(df), model.predict(), rtol=1e-12)
    # Equation 4.3.1 would divide by the last two categories, which are not the special ones here.
    assert_allclose(counts.loc["p"], 5 * probs.loc["p"] / probs.loc["p", SPECIAL].sum())
    far = model.predict(new.assign(x=1e4), k=5).loc["p"]
    assert (far["a"], far[SPECIAL].sum()) == (np.inf, 5)


def test_coefficients_are_a_table_of_hypotheses():
    model = fit(study())
    result = model.coefficients.mtp.holm().mtp.fcr_ci(
        estimate="estimate", se="se", selected="reject"
    )
    assert result.query("term == 'x' and category == 'a'")["ci_low"].item() > 0
    assert list(model.coefficients) == ["category", "term", "estimate", "se", "p"]


@pytest.mark.parametrize(("scale", "shift"), [(1e-9, 0), (1e12, 0), (1, 1e7)])
def test_units_and_offsets_do_not_matter(scale, shift):
    df = study()
    plain, moved = fit(df), fit(df.assign(x=df["x"] * scale + shift))
    assert_allclose(moved.predict(), plain.predict(), rtol=1e-7)
    assert_allclose(moved.wald_tests()["statistic"], plain.wald_tests()["statistic"], rtol=1e-7)


@pytest.mark.parametrize(
    ("yes", "no", "x"),
    [
        ([50, 1, 50, 5, 10], [0, 1, 0, 5, 0], [0, 0, 0.001, 100, -1]),
        ([1, 10**9], [10**9, 1], [0, 1]),
        ([0, 1, 0, 1, 1], [1, 0, 1, 0, 0], [0, 1, 2, 3, 1e5]),
    ],
)
def test_hard_data_reach_the_maximum(yes, no, x):
    df = pd.DataFrame({"yes": yes, "no": no, "x": x})
    model = fit(df, counts=["yes", "no"], special=["yes", "no"], covariates="x")
    chances = model.predict()
    score = df["yes"] * chances["no"] - df["no"] * chances["yes"]
    assert_allclose([score.sum(), score @ df["x"]], 0, atol=1e-6)


def is_separated(x, counts):
    """Look for a direction in which no observed category loses on any other."""
    categories = np.eye(counts.shape[1])[:, :-1]
    gains = np.array(
        [
            np.kron(categories[j] - other, x[i])
            for i, j in np.argwhere(counts)
            for other in categories
        ]
    )
    best = optimize.linprog(-gains.sum(axis=0), -gains, np.zeros(len(gains)), bounds=(-1, 1))
    return -best.fun > 1e-7


def test_separation_is_reported_exactly_when_a_linear_programme_finds_it():
    verdicts = []
    for seed in range(60):
        df = study(8 + seed % 12, k=1 + seed % 2, seed=seed)
        x = np.column_stack([np.ones(len(df)), df[TERMS].astype(float)])
        verdicts.append(is_separated(x, df[NAMES].to_numpy()))
        if verdicts[-1]:
            with pytest.raises(InputError, match="separation"):
                fit(df, special=NAMES)
        else:
            assert np.isfinite(fit(df, special=NAMES).coefficients["se"]).all()
    assert 10 < sum(verdicts) < 50


def test_a_sample_that_ends_far_too_soon_is_reported():
    df = pd.DataFrame({"a": [2000, 2000, 0], "d": [1000, 10, 1], "x": [0, 1, 4]})
    arguments = {"counts": ["a", "d"], "special": "d", "covariates": "x"}
    with pytest.warns(pdmtp.PdmtpWarning, match="trials in row 2, which has 1"):
        fit(df, **arguments)
    with pytest.raises(InputError, match="does not fit"):
        fit(df.assign(a=[10**6, 10**9, 0], d=[10**6, 10**6, 1], x=[0, 1, 200]), **arguments)


@pytest.mark.parametrize(
    ("changes", "arguments", "message"),
    [
        ({"c": lambda df: df.c * df.w}, {}, "separation.* of 'w' for 'c' grow"),
        ({"c": 0}, {}, "No row has a count in 'c'"),
        ({"v": lambda df: 2 * df.x - df.w}, {"covariates": [*TERMS, "v"]}, "collinear: 'v' is a"),
        ({"w": 0.1}, {}, "collinear: 'w' is constant"),
        ({"x": 0}, {}, "collinear: 'x' is constant"),
        ({"b": 0, "d": lambda df: 1 * (df.index != 7)}, {}, "no special event .* in row 7"),
        ({"a": -1}, {}, "'a' must hold counts"),
        ({"a": 0.5}, {}, "'a' must hold counts"),
        ({"a": lambda df: df.a.where(df.index != 3)}, {}, "'a' must have a value.* row 3"),
        ({"x": lambda df: df.x.where(df.index != 3)}, {}, "'x' must have a value.* row 3"),
        ({"x": "low"}, {}, "'x' must hold finite numbers.*get_dummies"),
        ({"x": np.inf}, {}, "'x' must hold finite numbers"),
        ({"intercept": 1}, {"covariates": "intercept"}, "always added"),
        ({}, {"covariates": ["x", "x"]}, "repeats 'x'"),
        ({}, {"covariates": "a"}, "both counts= and covariates="),
        ({}, {"counts": set(NAMES)}, "no last category"),
        ({}, {"counts": "d"}, "at least two"),
        ({}, {"special": ["x"]}, "special= lists 'x'"),
        ({}, {"special": []}, "at least one"),
        ({}, {"reference": "x"}, "reference= must be one of"),
        ({}, {"reference": np.array(NAMES)}, "reference= must be one of"),
    ],
)
def test_bad_input_is_refused(changes, arguments, message):
    with pytest.raises(InputError, match=message):
        fit(study().assign(**changes), **arguments)


@pytest.mark.parametrize(("rows", "message"), [(0, "no rows"), (2, "2 rows cannot determine 3")])
def test_too_few_rows_are_refused(rows, message):
    with pytest.raises(InputError, match=message):
        fit(study(k=40).head(rows))
