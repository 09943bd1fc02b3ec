"""The step-down procedures for known correlations."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import optimize, stats

import pdmtp
from pdmtp.kernels.joint.bivariate import both_exceed
from pdmtp.kernels.joint.null_law import NullLaw
from pdmtp.procedures.correlation.kernels import rules as correlated_rules

METHODS = ["seneta_chen", "correlated_holm", "max_t"]

# Yang (2009), Table 3.1, in units of 1e-5: the new constants, and Seneta and Chen's.
TABLE = {
    0: ([628, 719, 839, 1008, 1262, 1686, 2532], [628, 719, 839, 1008, 1262, 1685, 2531]),
    0.3: ([650, 744, 871, 1048, 1314, 1757, 2628], [648, 742, 868, 1045, 1309, 1750, 2619]),
    0.5: ([693, 795, 931, 1121, 1406, 1873, 2766], [684, 784, 917, 1104, 1382, 1842, 2731]),
    0.6: ([735, 843, 987, 1188, 1486, 1970, 2874], [714, 818, 957, 1150, 1438, 1911, 2811]),
    0.9: ([1209, 1371, 1578, 1853, 2231, 2775, 3612], [714, 833, 1000, 1250, 1667, 2299, 3241]),
    0.95: ([1572, 1760, 1994, 2292, 2681, 3205, 3936], [714, 833, 1000, 1250, 1667, 2434, 3386]),
    0.99: ([2611, 2818, 3055, 3330, 3649, 4024, 4469], [714, 833, 1000, 1250, 1667, 2500, 3586]),
    1: ([5000] * 7, [714, 833, 1000, 1250, 1667, 2500, 3750]),
}


def adjusted(method, p, **arguments):
    return pd.DataFrame({"p": p}).mtp.adjust(method, **arguments)["p_adj"].to_numpy()


def random_corr(m, seed=0, rank=3):
    root = np.random.default_rng(seed).standard_normal((m, rank))
    root /= np.linalg.norm(root, axis=1, keepdims=True)
    return root @ root.T


def replicates(z):
    return pd.DataFrame({"p": stats.norm.sf(z).ravel(), "run": np.arange(z.size) // z.shape[1]})


def error_rate(result, k=1):
    return (result.groupby("run")["reject"].sum() >= k).mean()


def rat_study():
    rats = pdmtp.datasets.load("rats").set_index("pair")
    contrasts = np.eye(5)[rats["group1"]] - np.eye(5)[rats["group2"]]
    return rats, pd.DataFrame(contrasts @ contrasts.T / 2, rats.index, rats.index)


@pytest.mark.parametrize("rho", TABLE)
def test_critical_values_reproduce_yangs_table(rho):
    for method, printed in zip(["correlated_holm", "seneta_chen"], TABLE[rho], strict=True):
        constants = pdmtp.critical_values(method, 8, corr=rho, sides=1)
        assert (constants * 1e5).round().tolist() == [*printed, 5000]


@pytest.mark.parametrize(
    ("rho", "sharp", "printed"),
    [
        (0, 0.03333, 0.0102),
        (0.25, 0.01767, 0.0109),
        (0.5, 0.01018, 0.0135),
        (0.75, 0.01247, 0.0430),
        (0.9, 0.01705, 1),
    ],
)
def test_first_critical_value_for_two_false_rejections(rho, sharp, printed):
    options = {"corr": rho, "sides": 1, "k": 2}
    assert pdmtp.critical_values("correlated_holm", 10, **options)[0].round(5) == sharp
    constants = pdmtp.critical_values("correlated_holm", 10, **options, published=True)
    assert constants[0].round(4) == printed


@pytest.mark.filterwarnings("ignore::pdmtp.NoGuaranteeWarning")
@pytest.mark.parametrize(("rho", "printed_rate"), [(0.75, 0.087), (0.9, 1.0)])
def test_printed_k_fwer_procedure_exceeds_alpha_and_the_default_does_not(rho, printed_rate):
    z = np.random.default_rng(0).standard_normal((30_000, 11))
    df = replicates(np.sqrt(rho) * z[:, :1] + np.sqrt(1 - rho) * z[:, 1:])
    options = {"corr": rho, "sides": 1, "k": 2, "by": "run"}
    printed = df.mtp.correlated_holm(**options, published=True)
    assert error_rate(printed, k=2) == pytest.approx(printed_rate, abs=0.005)
    assert error_rate(df.mtp.correlated_holm(**options), k=2) < 0.05


def test_rat_study_has_consistent_pairs_and_yangs_constants():
    rats, corr = rat_study()
    t = dict(zip(rats.index, stats.t.isf(rats["p"] / 2, rats["dof"]), strict=True))
    for a, b, c in combinations("1234", 3):
        assert t[f"{a}-{b}"] + t[f"{b}-{c}"] == pytest.approx(t[f"{a}-{c}"], abs=1e-3)
    order = rats["p"].sort_values().index
    for method, fifth in [("seneta_chen", 0.0273), ("correlated_holm", 0.0276)]:
        options = {"corr": corr.loc[order, order], "sides": 2, "dof": 16}
        assert pdmtp.critical_values(method, 6, **options)[4].round(4) == fifth
        assert rats.mtp.adjust(method, **options)["reject"].all()


def test_single_step_on_the_rats_is_tukeys_test():
    rats, corr = rat_study()
    result = rats.mtp.max_t(corr=corr, sides=2, dof=16, step="single")
    tukey = stats.studentized_range.sf(np.sqrt(2) * stats.t.isf(rats["p"] / 2, 16), 4, 16)
    assert_allclose(result["p_adj"], tukey, rtol=1e-3)
    assert result["reject"].sum() == 4


@pytest.mark.parametrize(("alternative", "sides"), [("two-sided", 2), ("greater", 1)])
def test_single_step_agrees_with_scipys_dunnett(alternative, sides):
    rng, sizes = np.random.default_rng(4), [12, 5, 9, 20]
    control, *arms = (rng.normal(0.35 * i, size=size) for i, size in enumerate(sizes))
    peer = stats.dunnett(*arms, control=control, alternative=alternative, rng=1)
    p = sides * stats.t.sf(np.abs(peer.statistic) if sides == 2 else peer.statistic, 42)
    corr = pdmtp.many_to_one_corr(sizes, control=0).to_numpy()
    ours = adjusted("max_t", p, corr=corr, sides=sides, dof=42, step="single")
    assert_allclose(ours, peer.pvalue, atol=5e-4)  # scipy's own integral is random


def test_max_t_constants_match_dunnetts_tables():
    # Dunnett (1955), one-sided, and (1964), two-sided: 20 degrees of freedom, 5 to 1 treatments.
    for sides, table in [(1, [2.39, 2.30, 2.19, 2.03, 1.72]), (2, [2.73, 2.65, 2.54, 2.38, 2.09])]:
        constants = pdmtp.critical_values("max_t", 5, corr=0.5, sides=sides, dof=20)
        assert stats.t.isf(constants / sides, 20).round(2).tolist() == table


def test_step_down_max_t_is_the_closed_test():
    p, corr = np.array([0.03, 0.004, 0.2, 0.011]), random_corr(4, rank=5)
    closed = np.zeros(4)
    for size in range(1, 5):
        for members in map(list, combinations(range(4), size)):
            law = stats.multivariate_normal(cov=corr[np.ix_(members, members)], seed=1)
            local = 1 - law.cdf(np.full(size, stats.norm.isf(p[members].min())))
            closed[members] = np.maximum(closed[members], local)
    assert_allclose(adjusted("max_t", p, corr=corr, sides=1), closed, atol=5e-5)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("corr", [0.4, -0.2, random_corr(4, rank=4)])
def test_critical_values_pass_at_exactly_alpha(method, corr):
    constants = pdmtp.critical_values(method, 4, 0.1, corr=corr, sides=2)
    assert adjusted(method, constants, corr=corr, sides=2, alpha=0.1).tolist() == [0.1] * 4


def test_seneta_chen_constants_follow_their_formula():
    corr, law = random_corr(6, seed=3), NullLaw(2, 9)
    expected = []
    for step, n in enumerate(range(6, 1, -1)):
        both = both_exceed(np.array(0.05 / n), corr[step:, step:].clip(-1, 1), law)
        gamma = (both.sum(axis=1) - np.diag(both)).max()
        expected.append(min((0.05 + gamma) / n, 0.05 / (n - 1)))
    constants = pdmtp.critical_values("seneta_chen", 6, corr=corr, sides=2, dof=9)
    assert_allclose(constants, [*expected, 0.05], rtol=1e-9)


@settings(max_examples=30)
@given(
    p=st.lists(st.floats(0, 1) | st.sampled_from([1e-12, 0.004, 0.01]), min_size=1, max_size=5),
    seed=st.integers(0, 99),
    rank=st.integers(1, 5),
    sides=st.sampled_from([1, 2]),
    dof=st.sampled_from([None, 1, 8]),
)
def test_sharper_bounds_give_smaller_values(p, seed, rank, sides, dof):
    known = {"corr": random_corr(len(p), seed, rank), "sides": sides, "dof": dof}
    bounds = ["hunter", "kounias", "average"]
    chain = [adjusted("correlated_holm", p, bound=bound, **known) for bound in bounds]
    holm, seneta = adjusted("holm", p), adjusted("seneta_chen", p, **known)
    exact = adjusted("max_t", p, **known)
    for low, high in [*zip(chain, [*chain[1:], holm], strict=True), (seneta, holm), (p, exact)]:
        assert np.all(low <= high * (1 + 1e-7) + 1e-300)
    assert np.all(exact <= np.minimum(chain[0], seneta) * (1 + 2e-3) + 1e-300)


@pytest.mark.parametrize("k", [2, 3])
def test_k_fwer_with_a_matrix_covers_every_choice_of_rejected_hypotheses(k, monkeypatch):
    p, corr = np.geomspace(0.002, 0.2, 6), random_corr(6, seed=5).clip(-1, 1)
    levels = np.zeros(6)
    for step in range(6):
        both = np.triu(both_exceed(p[step], corr, NullLaw(2)), 1)
        for extra in combinations(range(step), min(step, k - 1)):
            members = [*extra, *range(step, 6)]
            count = np.arange(len(members) + 1)
            best = optimize.linprog(
                -1.0 * (count >= k),
                A_eq=[count**0, count, count * (count - 1) / 2],
                b_eq=[1, len(members) * p[step], both[np.ix_(members, members)].sum()],
            )
            levels[step] = max(levels[step], -best.fun)
    exact = adjusted("correlated_holm", p, corr=corr, sides=2, k=k)
    assert_allclose(exact, np.maximum.accumulate(levels), rtol=1e-6)

    monkeypatch.setattr(correlated_rules, "_MAX_SUBSETS", 1)
    relaxed = adjusted("correlated_holm", p, corr=corr, sides=2, k=k)
    assert np.all(exact <= relaxed * (1 + 1e-12))
    assert np.all(relaxed <= adjusted("holm", p, k=k) * (1 + 1e-12))


@pytest.mark.filterwarnings("ignore::pdmtp.NoGuaranteeWarning")
@pytest.mark.parametrize(
    ("method", "options"),
    [
        *((method, {}) for method in METHODS),
        ("correlated_holm", {"bound": "kounias"}),
        ("correlated_holm", {"bound": "average"}),
        ("correlated_holm", {"k": 3}),
        ("correlated_holm", {"k": 2, "published": True}),
        ("correlated_holm", {"k": 9}),
    ],
)
def test_a_nearly_equal_matrix_gives_the_result_of_one_correlation(method, options):
    p, corr = [0.02, 0.001, 0.3, 0.013, 0.9], 0.4 * np.eye(5) + 0.6
    corr[0, 1] = corr[1, 0] = 0.6 + 1e-13
    expected = adjusted(method, p, corr=0.6, sides=2, **options)
    assert_allclose(adjusted(method, p, corr=corr, sides=2, **options), expected, rtol=1e-8)


def hub_and_spokes():
    loadings = np.array([1] + [0.8] * 8)
    return np.where(np.eye(9), 1, np.outer(loadings, loadings))


def test_a_smaller_p_value_can_cost_rejections_so_the_rule_is_not_simple():
    known = {"corr": hub_and_spokes(), "sides": 1}
    df = pd.DataFrame({"p": [0.008] * 9, "z": 2.41})
    assert df.mtp.correlated_holm(**known)["reject"].all()
    df.loc[0, "p"] = 1e-6
    result = df.mtp.correlated_holm(**known)
    assert result["reject"].sum() == 1
    with pytest.raises(pdmtp.InputError, match="r_min="):
        result.mtp.fcr_ci(estimate="z", selected="reject")


def test_the_k_fwer_holds_where_the_bound_falls_as_p_rises():
    known = {"corr": -0.5, "sides": 1, "k": 3}
    # Three statistics that sum to 0 cannot all be positive.
    assert adjusted("correlated_holm", [0.5] * 3, **known) == pytest.approx(0, abs=1e-9)
    assert adjusted("correlated_holm", [0.38] * 3, **known).min() > 0.05
    z = np.random.default_rng(0).standard_normal((40_000, 3))
    df = replicates((z - z.mean(axis=1, keepdims=True)) * np.sqrt(1.5))
    assert error_rate(df.mtp.correlated_holm(**known, by="run"), k=3) < 0.05
    constant = pdmtp.critical_values("correlated_holm", 3, **known).max()
    assert error_rate(df.assign(reject=df["p"] <= constant), k=3) < 0.053


@pytest.mark.parametrize("k", [4, 10**15])
@pytest.mark.parametrize("corr", [0.5, random_corr(3)])
def test_a_k_above_m_acts_as_m(k, corr):
    p, known = [0.01, 0.02, 0.5], {"corr": corr, "sides": 2}
    result = adjusted("correlated_holm", p, k=k, **known)
    assert_allclose(result, adjusted("correlated_holm", p, k=3, **known))
    alone = adjusted("correlated_holm", [None, 0.2, None], k=k, **known)
    assert_allclose(alone, [np.nan, 0.2, np.nan])


def test_tied_p_values_share_their_result_in_any_order():
    corr = hub_and_spokes()
    first = adjusted("correlated_holm", [0.01] * 9, corr=corr, sides=1)
    last = adjusted("correlated_holm", [0.01] * 9, corr=corr[::-1, ::-1], sides=1)
    assert_allclose([*first, *last], first[0], rtol=1e-12)


@pytest.mark.parametrize("rho", [0.5, 0.999])
def test_long_families_follow_the_formula_at_every_step(rho):
    p = np.r_[np.zeros(300), np.sort(np.random.default_rng(0).uniform(size=5000) ** 9)]
    levels = p + np.arange(p.size)[::-1] * (p - both_exceed(p, np.array(rho), NullLaw()))
    expected = np.minimum(np.maximum.accumulate(levels), 1)
    for method in ("seneta_chen", "max_t"):
        assert not adjusted(method, p[:301], corr=rho, sides=1)[:300].any()
    assert_allclose(adjusted("correlated_holm", p, corr=rho, sides=1), expected, rtol=1e-12)


@pytest.mark.parametrize("method", METHODS)
def test_error_rate_with_a_matrix_over_many_groups(method):
    corr = 0.9 ** np.abs(np.subtract.outer(np.arange(3), np.arange(3)))
    z = np.random.default_rng(1).multivariate_normal(np.zeros(3), corr, 20_000)
    result = replicates(z).mtp.adjust(method, corr=corr, sides=1, by="run")
    assert error_rate(replicates(z).mtp.holm(by="run")) < error_rate(result) < 0.053
    alone = adjusted(method, result["p"][:3], corr=corr, sides=1)
    assert_allclose(result["p_adj"][:3], alone, rtol=1e-7)


def test_many_to_one_corr_is_that_of_the_contrasts():
    sizes = pd.Series({"low": 4, "placebo": 9, "mid": 6, "high": 25})
    covariance = np.diag(1 / sizes.drop("placebo")) + 1 / 9
    scale = np.sqrt(np.diag(covariance))
    corr = pdmtp.many_to_one_corr(sizes, control="placebo")
    assert list(corr.index) == list(corr.columns) == ["low", "mid", "high"]
    assert_allclose(corr, covariance / np.outer(scale, scale))


@pytest.mark.parametrize(
    ("sizes", "message"),
    [([5, 0], r"sizes\[1\]"), ([5, np.nan], "whole number"), ({"a": 3}, "control=0"), (4, "list")],
)
def test_bad_group_sizes_are_refused(sizes, message):
    with pytest.raises(pdmtp.InputError, match=message):
        pdmtp.many_to_one_corr(sizes, control=0)


def test_a_labelled_matrix_is_matched_by_name_within_each_group():
    rats, corr = rat_study()
    options = {"sides": 2, "dof": 16}
    expected = rats.mtp.correlated_holm(corr=corr.to_numpy(), **options)["p_adj"]
    both = pd.concat({"a": rats, "b": rats.iloc[[3, 1, 5, 0, 2, 4]]}, names=["lab"])
    for df in (both, both.reset_index("lab")):
        result = df.mtp.correlated_holm(corr=corr.iloc[::-1], by="lab", **options)
        assert_allclose(result["p_adj"], expected[df.index.get_level_values("pair")])
    with pytest.raises(pdmtp.InputError, match=r"wrong size.*lab='b' \(5 rows\)"):
        both.iloc[:-1].mtp.correlated_holm(corr=corr, by="lab", **options)
    with pytest.raises(pdmtp.InputError, match=r"labels of corr.*lab='b'"):
        both.iloc[[*range(11), 10]].mtp.correlated_holm(corr=corr, by="lab", **options)


@pytest.mark.parametrize("method", METHODS)
def test_a_missing_p_value_takes_its_part_of_the_matrix(method):
    corr, kept = random_corr(4), [0, 2, 3]
    expected = adjusted(method, [0.01, 0.03, 0.02], corr=corr[np.ix_(kept, kept)], sides=2)
    corr[1] = corr[:, 1] = np.nan
    result = adjusted(method, [0.01, None, 0.03, 0.02], corr=corr, sides=2)
    assert_allclose(result, np.insert(expected, 1, np.nan))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"corr": [[1, 0.5, 0], [0.4, 1, 0], [0, 0, 1]]}, "not symmetric: row 'a', column 'b'"),
        ({"corr": [[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]]}, "not positive semi-definite"),
        ({"corr": -0.6}, "not positive semi-definite for 3"),
        ({"corr": np.eye(4)}, r"wrong size.*\(4, 4\)"),
        ({"corr": [0.5, 0.5, 0.5]}, "wrong size"),
        ({"corr": 2 * np.eye(3)}, "1 on its diagonal"),
        ({"corr": 2 - np.eye(3)}, "outside"),
        ({"corr": np.where(np.eye(3), 1, np.nan)}, "missing entry"),
        ({"corr": [[1, 0], [1]]}, "only numbers"),
        ({"corr": pd.DataFrame(np.eye(3), [*"abd"], [*"abd"])}, r"labels.*do not match.*'c'"),
        ({"corr": pd.DataFrame(np.eye(3), [*"abc"])}, "labels.*its columns"),
        *(({"corr": bad}, "corr must be a number") for bad in (1.1, np.nan, None, True, "0.5")),
        *(({"sides": bad}, "sides=") for bad in (0, 3, True, "two-sided", None)),
        *(({"dof": bad}, "dof=") for bad in (0, -1, np.nan, True, "dof")),
    ],
)
def test_bad_input_is_refused_with_its_reason(arguments, message):
    df = pd.DataFrame({"p": [0.01, 0.02, 0.03]}, index=[*"abc"])
    for method in METHODS:
        with pytest.raises(pdmtp.InputError, match=message):
            df.mtp.adjust(method, **{"corr": 0.5, "sides": 1} | arguments)


@pytest.mark.parametrize(
    ("method", "m", "corr", "limit"),
    [
        ("correlated_holm", 501, np.eye(501), "500"),
        ("max_t", 10_001, 0.5, "10,000"),
        ("max_t", 51, -0.01, "50"),
        ("max_t", 51, random_corr(51), "50"),
        ("max_t", 201, pdmtp.many_to_one_corr(range(1, 203), control=0).to_numpy(), "200"),
    ],
)
def test_families_past_a_limit_are_refused(method, m, corr, limit):
    with pytest.raises(pdmtp.InputError, match=f"is {limit} hypotheses"):
        adjusted(method, np.full(m, 0.01), corr=corr, sides=1)
    with pytest.raises(pdmtp.InputError, match=f"is {limit} hypotheses"):
        pdmtp.critical_values(method, m, corr=corr, sides=1)
