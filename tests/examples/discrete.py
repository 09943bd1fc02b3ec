from tests.examples import Example, P

SUPPORTS = [
    "[0.0004, 0.02, 0.4, 1.0]",
    "[0.001, 0.3, 1.0]",
    "[0.011, 0.2, 1.0]",
    "[0.09, 0.62, 1.0]",
    None,
    "[0.0002, 0.04, 1.0]",
    "[0.87, 1.0]",
    "[0.003, 0.019, 0.5, 1.0]",
]
TESTS = {"p": P, "support": SUPPORTS}
COUNTS = {"a": [9, 0, 3, 5, 1], "b": [1, 0, 4, 0, 7], "size": [12, 10, 12, 9, 15]}
STRATA = {"strata": ["[[9, 12, 1, 14], [2, 5, 0, 4]]", "[[0, 3, 0, 3]]", None, "[[1, 9, 4, 9]]"]}
FAMILYWISE = ["discrete_bonferroni", "discrete_sidak", "discrete_holm", "discrete_hochberg"]

EXAMPLES = [
    Example("fisher_exact", {"x1": "a", "n1": "size", "x2": "b", "n2": 14}, COUNTS),
    Example("binomial_exact", {"x": "a", "n": "size", "prob": 0.3}, COUNTS),
    Example("poisson_exact", {"x1": "a", "x2": "b", "t1": "size", "t2": 14}, COUNTS),
    Example(
        "fisher_exact", {"x1": "a", "n1": "size", "x2": "b", "n2": 14, "support": False}, COUNTS
    ),
    Example("mantel_haenszel_exact", {}, {"term": list("abcd")} | STRATA),
    Example("discrete_sidak", {"step": "down"}, TESTS),
    Example("discrete_holm", {"weight": "w"}, TESTS | {"w": [1, 2, 3, 0, 1, 0.5, 2, 1]}),
    Example("discrete_bh", {"dependence": "arbitrary"}, TESTS),
    *(Example(name, {}, TESTS) for name in [*FAMILYWISE, "tarone", "tarone_holm", "roth"]),
    *(
        Example("discrete_bh", {"direction": direction, "adaptive": adaptive}, TESTS)
        for direction in ("up", "down")
        for adaptive in (False, True)
    ),
]
