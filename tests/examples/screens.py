from tests.examples import Example, P

COLUMNS = {
    "p": P,
    "count": [90, 4, 35, 4, 61, 35, 2, 17],
    "gene": list("abacabcb"),
    "screen": [0.001, 0.02, 0.001, 0.7, 0.001, 0.02, 0.7, 0.02],
}

EXAMPLES = [
    Example("adaptive_bh"),
    Example("qvalue", {"pi0": 0.8, "local": True}),
    Example("covariate_bh", {"covariate": "count"}, COLUMNS),
    Example("covariate_bh", {"covariate": "gene", "adaptive": True, "folds": 2}, COLUMNS),
    Example("covariate_bonferroni", {"covariate": "count"}, COLUMNS),
    Example("stagewise", {"family": "gene", "false_at_least": 0}, COLUMNS),
    Example("stagewise", {"family": "gene", "screen": "screen"}, COLUMNS, sized=True),
    Example("true_discoveries", {"family": "gene"}, COLUMNS),
    Example("combine", {}, COLUMNS),
]
