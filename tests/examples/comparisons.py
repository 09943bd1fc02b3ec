from tests.examples import Example

PAIRS = {
    "group1": list("aaabbc"),
    "group2": list("bcdcdd"),
    "dof": [16] * 6,
    "p": [0.004, 0.3, 0.0001, 0.04, 0.62, 0.011],
}
DOSES = {
    "group1": ["placebo"] * 4,
    "group2": ["5 mg", "10 mg", "20 mg", "40 mg"],
    "n1": [20] * 4,
    "n2": [10, 12, 9, 10],
    "p": [0.3, 0.04, 0.011, 0.0004],
}

EXAMPLES = [
    Example("tukey", {}, PAIRS),
    Example("dunnett", {"dof": 56, "sides": 1, "step": "down"}, DOSES),
    Example("dunnett", {"dof": 56}, DOSES),
    Example("shaffer", {"dynamic": True}, PAIRS),
    Example("shaffer", {"pair": ["group2", "group1"]}, PAIRS),
]
