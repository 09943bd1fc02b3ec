from tests.examples import Example

ESTIMATES = {
    "effect": [2.9, 0.3, -1.8, 0.9, -4.4, 1.1, -0.2, 3.0],
    "se": [0.8, 0.5, 0.6, 1.0, 1.2, 0.4, 0.7, 0.9],
    "dof": [12, 30, 8, 15, 22, 9, 40, 17],
    "picked": [True, False, True, False, True, False, False, True],
}
SELECTIONS = [
    {"selected": "picked", "dof": "dof"},
    {"cutoff": 1.96, "conditional": True, "dependence": "independent"},
    {"cutoff": 1.96, "conditional": True, "dependence": "independent", "tail": "upper"},
]

EXAMPLES = [
    Example(method, {"estimate": "effect", "se": "se", **selection}, ESTIMATES)
    for method in ["fcr_ci", "fcp_ci"]
    for selection in SELECTIONS
] + [Example("top_ci", {"estimate": "effect", "se": "se", "top": 3}, ESTIMATES)]
