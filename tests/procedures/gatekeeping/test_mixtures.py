"""Mixtures, the components "all" and "fallback", and graphs of families."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from pdmtp import Graph, InputError, PdmtpWarning
from tests.procedures.gatekeeping import oracles

CLOSED = ["holm", "hochberg", "hommel", "bonferroni"]
TRIAL = pd.DataFrame(
    {
        "name": ["a1", "b1", "a2", "b2"],
        "tier": [1, 1, 2, 2],
        "dose": list("abab"),
        "p": [0.01, 0.3, 0.004, 0.02],
    }
)
BOTH_WAYS = Graph([0.8, 0.2], [[0, 1], [1, 0]])


def table(*families):
    tiers = np.repeat(np.arange(len(families)), [len(family) for family in families])
    return pd.DataFrame({"tier": tiers, "p": np.concatenate(families)})


def random_families(rng, sizes):
    ties = [0, 0.005, 0.02, 1]
    return [
        np.where(rng.random(n) < 0.2, rng.choice(ties, n), rng.random(n) ** 3 / 4) for n in sizes
    ]


def random_graph(rng, count, back):
    def shares(allowed):
        parts = rng.choice([0, 1, 1, 2], count) * allowed
        return parts / max(parts.sum() + (rng.random() < 0.2), 1)

    nodes = np.arange(count)
    return shares(1), np.array([shares(nodes != j if back else nodes > j) for j in nodes])


def listed(result):
    return {frozenset(names): p for names, p, _ in result.mtp.intersections().to_numpy()}


def test_the_worked_examples():
    co_primary = table([0.02, 0.024], [0.001, 0.03])
    result = co_primary.mtp.gatekeeping(family="tier", component=["all", "holm"])
    assert_allclose(result["p_adj"], [0.024, 0.024, 0.024, 0.03])
    graph = Graph([0.8, 0.1, 0.1], {"H1": {"H2": 0.6, "H3": 0.4}})
    for truncation in [0.5, 1, 1], 0.5:
        result = table([0.005, 0.04], [0.009, 0.015], [0.3]).mtp.gatekeeping(
            family="tier", graph=graph, truncation=truncation
        )
        assert_allclose(result["p_adj"], [0.0125, *[0.066667] * 3, 0.714286], atol=5e-7)
    result = table([0.021, 0.032], [0.004, 0.2]).mtp.gatekeeping(family="tier", graph=BOTH_WAYS)
    assert_allclose(result["p_adj"], [0.049412, 0.049412, 0.04, 0.2], atol=5e-7)


@pytest.mark.parametrize("seed", range(60))
def test_a_mixture_is_the_closed_test_of_its_definition(seed):
    rng = np.random.default_rng(seed)
    sizes = rng.integers(1, 4, rng.integers(1, 4))
    in_sequence, modified, exhaustive = seed % 3 > 0, seed % 3 == 2, bool(seed % 2)
    sizes = np.sort(sizes)[::-1] if in_sequence else sizes
    df = table(*random_families(rng, sizes))
    df["dose"], starts = df.groupby("tier").cumcount(), np.cumsum(sizes) - sizes
    requires = {}
    for row, j in enumerate(df["tier"]):
        if j and in_sequence:
            requires[row] = [[int(row - sizes[j - 1])]]
        elif j:
            requires[row] = rng.integers(0, starts[j], (rng.integers(3), 2)).tolist()
    components = rng.choice(CLOSED, sizes.size).tolist()
    truncations = rng.choice([0, 0.3, 0.8, 1], sizes.size).tolist()
    result = df.sample(frac=1, random_state=seed).mtp.gatekeeping(
        family="tier",
        component=components,
        truncation=truncations,
        exhaustive=exhaustive,
        mixture="modified" if modified else "standard",
        **({"sequence": "dose"} if in_sequence else {"requires": requires}),
    )
    design = df["p"].tolist(), df["tier"].tolist(), components, truncations, requires

    def local(inside):
        return oracles.mixture_p(inside, *design, modified, exhaustive)

    assert_allclose(result["p_adj"].sort_index(), oracles.closure(local, len(df), requires), 1e-12)
    found = listed(result)
    assert len(found) == 2 ** len(df) - 1
    assert_allclose(list(found.values()), [local(set(inside)) for inside in found], 1e-12)


@pytest.mark.parametrize("seed", range(40))
def test_edges_that_lead_back_give_the_closed_test(seed):
    rng = np.random.default_rng(seed)
    sizes = rng.integers(1, 3 + seed % 2, 4 - seed % 2)
    df = table(*random_families(rng, sizes))
    weights, transitions = random_graph(rng, sizes.size, back=True)
    truncations = rng.choice([0, 0, 0.4, 1], sizes.size).tolist()
    graph = Graph(weights, transitions)
    result = df.mtp.gatekeeping(family="tier", graph=graph, truncation=truncations)
    design = df["p"].tolist(), df["tier"].tolist(), truncations, weights, transitions

    def local(inside):
        return oracles.family_graph_p(inside, *design)

    assert_allclose(result["p_adj"], oracles.closure(local, len(df)), 1e-10)
    found = listed(result)
    assert_allclose(list(found.values()), [local(inside) for inside in found], 1e-10)


def test_a_share_above_one_is_not_capped():
    """With 49 of 50 rejected in one family and all in the other, the last row has all of alpha."""
    result = table([1e-9] * 49 + [0.04], [1e-9]).mtp.gatekeeping(
        family="tier", graph=BOTH_WAYS, component="bonferroni"
    )
    assert result["p_adj"][49] == pytest.approx(0.04)


def test_families_of_one_row_are_a_graph_of_hypotheses():
    graph = Graph([1, 0, 0], [[0, 1 - 1e-12, 1e-12], [1, 0, 0], [0.5, 0.5, 0]])
    df = table([0.01], [0.02], [0.03])
    result = df.mtp.gatekeeping(family="tier", graph=graph)
    assert_allclose(result["p_adj"], df.mtp.graphical(graph=graph)["p_adj"], 1e-12)


@pytest.mark.parametrize("seed", range(40))
def test_components_pass_on_what_their_definitions_leave(seed):
    rng = np.random.default_rng(seed)
    families = random_families(rng, rng.integers(1, 4, 3))
    components = rng.choice([*CLOSED, "all", "fallback", "fallback", "fallback"], 3).tolist()
    truncations = rng.choice([0, 0.4, 0.9, 1], 3).tolist()
    serial, on_graph = seed % 5 == 0, seed % 2
    edges = random_graph(rng, 3, back=False) if on_graph else ([1, 0, 0], np.eye(3, k=1))
    df = table(*families)
    twice = pd.concat([df.assign(trial=1), df.assign(trial=2, p=df["p"].to_numpy()[::-1])])
    result = twice.mtp.gatekeeping(
        family="tier",
        by="trial",
        kind="serial" if serial else "parallel",
        component=components,
        truncation=truncations,
        graph=Graph(*edges) if on_graph else None,
    )
    rejects = oracles.forward_graph(families, components, truncations, *edges, serial)
    expected = oracles.smallest_alphas(rejects, len(df))
    assert_allclose(result["p_adj"].iloc[: len(df)], expected, atol=1e-9)


def test_a_fallback_family_is_retested_without_truncation():
    df = table([0.01, 0.045], [0.001])
    options = {"family": "tier", "component": "fallback"}
    assert_allclose(df.mtp.gatekeeping(**options)["p_adj"], [0.02, 0.06, 0.02])
    assert_allclose(df.mtp.gatekeeping(**options, retest=True)["p_adj"], [0.02, 0.045, 0.02])


def test_groups_of_different_designs_are_each_their_own():
    parts = [
        TRIAL,
        TRIAL.iloc[[3, 1]],
        TRIAL.assign(dose=list("xyyx")),
        TRIAL.iloc[::-1],
        TRIAL[2:],
    ]
    options = {"family": "tier", "sequence": "dose", "component": "hommel"}
    result = pd.concat(parts, keys=range(5), names=["trial", None]).mtp.gatekeeping(
        by="trial", **options
    )
    assert_allclose(
        result["p_adj"], pd.concat(p.mtp.gatekeeping(**options) for p in parts)["p_adj"]
    )


def test_a_named_graph_finds_its_families_in_any_order():
    expected = TRIAL.mtp.gatekeeping(family="tier", graph=BOTH_WAYS, truncation=[0.2, 0.7])
    graph = Graph({"z": 0.8, "a": 0.2}, {("z", "a"): 1, ("a", "z"): 1})
    named = TRIAL.assign(tier=list("zzaa")).iloc[::-1]
    for options in {"truncation": [0.2, 0.7]}, {"truncation": [0.7, 0.2], "order": ["a", "z"]}:
        result = named.mtp.gatekeeping(family="tier", graph=graph, **options)
        assert_allclose(result["p_adj"].sort_index(), expected["p_adj"])


def test_compare_keeps_a_shared_graph_from_gatekeeping():
    shared = {"graph": Graph.holm(TRIAL["name"]), "hypothesis": "name", "family": "tier"}
    result = TRIAL.mtp.compare(["graphical", "gatekeeping"], **shared)
    assert_allclose(result["p_adj_gatekeeping"], TRIAL.mtp.gatekeeping(family="tier")["p_adj"])


def test_the_page_shows_the_graph_of_families(tmp_path):
    TRIAL.mtp.gatekeeping(family="tier", graph=BOTH_WAYS).mtp.report(tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert page.count("<ellipse") == 2
    assert "the level that it does not use" in page


def test_levels_given_as_weights_are_told():
    with pytest.warns(PdmtpWarning, match="almost surely levels"):
        TRIAL.mtp.gatekeeping(family="tier", graph=Graph.fallback(2, [0.04, 0.01]))


NAMED = {"hypothesis": "name"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"mixture": "modified"}, "sequence="),
        ({"mixture": "modified", "requires": {}}, "sequence="),
        ({"sequence": "dose", "requires": {}}, "only one"),
        ({"sequence": "dose", "retest": True}, "no retest"),
        ({"exhaustive": True, "component": ["all", "holm"]}, "no component 'all'"),
        ({"requires": {}, "component": "fallback"}, "'fallback'"),
        ({"exhaustive": True, "graph": BOTH_WAYS}, "Leave graph= out"),
        ({"retest": True, "graph": BOTH_WAYS}, "leads back"),
        ({"requires": {"a2": [["a1"]]}}, "Unknown.*'a2'.*hypothesis="),
        ({"requires": {"a2": [["c1"]]}, **NAMED}, "Unknown.*'c1'"),
        ({"requires": {"a2": ["a1"]}, **NAMED}, "must be a list"),
        ({"requires": {"a2": [["a1", "b2"]]}, **NAMED}, "'a2' requires 'b2'.*earlier"),
        ({"requires": {"a1": [["a2"]]}, **NAMED}, "'a1' requires 'a2'.*earlier"),
        ({"requires": {"a2": [["b1"]]}, "by": "dose", **NAMED}, "which the group dose=.* lacks"),
        ({"requires": {}, "hypothesis": "dose"}, "repeats 'a', 'b'"),
        ({"sequence": "name"}, "'a2' in the family 2 requires the same label"),
        ({"sequence": "tier"}, "repeats 1 in the family 1"),
        ({"hypothesis": "nome"}, "Did you mean 'name'"),
        ({"component": ["holm"]}, "1 values for 2 families"),
        ({"component": {1: "holm", 2: "all"}}, "in testing order"),
        ({"component": ["holm", "simes"]}, "'simes'"),
        ({"graph": BOTH_WAYS, "component": "hochberg"}, "from '2' leads back to '1'"),
        ({"graph": Graph.holm(3)}, "has 3 families"),
        ({"graph": Graph.holm(["a", "b"])}, "holds 1, 2"),
        ({"graph": BOTH_WAYS, "by": "tier"}, "tier=1 lacks '2'"),
        ({"graph": [BOTH_WAYS]}, "one pdmtp.Graph"),
        ({"graph": Graph([1, 0], {}, requires={"H2": [["H1"]]})}, "no requirements"),
    ],
)
def test_bad_strategies_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        TRIAL.mtp.gatekeeping(family="tier", **options)


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        (20, {"exhaustive": True}),
        (10_001, {"component": "fallback"}),
        (50_000, {"graph": BOTH_WAYS}),
    ],
)
def test_limits(rows, options):
    with pytest.raises(InputError, match=r"up to|limited to"):
        table([0.5] * rows, [0.5]).mtp.gatekeeping(family="tier", **options)
