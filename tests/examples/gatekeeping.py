from tests.examples import Example, P

TIERS = {"p": P, "tier": [1, 1, 2, 2, 2, 3, 3, 3]}
NAMED = {"p": P, "tier": ["main", "last", "next", "last", "main", "next", "last", "next"]}
ORDER = ["main", "next", "last"]

EXAMPLES = [
    Example("fixed_sequence", ordered=True),
    Example("fallback", {"weight": "w"}, {"p": P, "w": [1, 2, 3, 0, 1, 2, 0, 1]}, ordered=True),
    Example("gatekeeping", {"family": "tier"}, TIERS),
    Example("gatekeeping", {"family": "tier", "component": "hommel", "retest": True}, TIERS),
    Example("gatekeeping", {"family": "tier", "order": ORDER, "kind": "serial"}, NAMED),
    Example("gatekeeping", {"family": "tier", "order": ORDER, "truncation": [0, 0.7, 1]}, NAMED),
    Example("subfamilywise", {"family": "tier"}, TIERS, ordered=True),
]
