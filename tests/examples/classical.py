from tests.examples import Example, P

WEIGHTED = {"p": P, "w": [1, 2, 0.5, 1, 3, 0, 1, 2]}

EXAMPLES = [
    *map(Example, ["bonferroni", "holm", "sidak", "holm_sidak", "hochberg", "hommel", "rom"]),
    *map(Example, ["unadjusted", "bh", "bky", "benjamini_liu", "qvalue", "fdp"]),
    *(Example(name, {"weight": "w"}, WEIGHTED) for name in ["bonferroni", "holm", "bh"]),
    Example("holm", {"k": 2}),
    Example("holm_sidak", {"k": 2}),
    Example("hochberg", {"k": 2}),
    Example("hochberg", {"k": 2, "corr": 0.4, "sides": 2}),
    Example("bh", {"dependence": "arbitrary"}),
]
