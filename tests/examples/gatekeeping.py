from pdmtp import Graph
from tests.examples import Example, P

TIERS = {"p": P, "tier": [1, 1, 2, 2, 2, 3, 3, 3]}
NAMED = {"p": P, "tier": ["main", "last", "next", "last", "main", "next", "last", "next"]}
ORDER = ["main", "next", "last"]
DOSES = {
    "p": P,
    "tier": [1, 1, 2, 2, 1, 2, 3, 3],
    "dose": list("ababccac"),
    "name": list("stuvwxyz"),
}
REQUIRES = {"hypothesis": "name", "requires": {"u": [["s"], ["t", "w"]], "z": [["x"]]}}
CYCLE = Graph([0.6, 0.3, 0.1], [[0, 1, 0], [0.5, 0, 0.5], [1, 0, 0]], ORDER)
MIXED = {"family": "tier", "component": ["fallback", "all", "hochberg"]}

EXAMPLES = [
    Example("fixed_sequence", ordered=True),
    Example("fallback", {"weight": "w"}, {"p": P, "w": [1, 2, 3, 0, 1, 2, 0, 1]}, ordered=True),
    Example("gatekeeping", {"family": "tier"}, TIERS),
    Example("gatekeeping", {"family": "tier", "component": "hommel", "retest": True}, TIERS),
    Example("gatekeeping", {"family": "tier", "order": ORDER, "kind": "serial"}, NAMED),
    Example("gatekeeping", {"family": "tier", "order": ORDER, "truncation": [0, 0.7, 1]}, NAMED),
    Example("gatekeeping", {"family": "tier", "sequence": "dose", "mixture": "modified"}, DOSES),
    Example("gatekeeping", {"family": "tier", "exhaustive": True, **REQUIRES}, DOSES, sized=True),
    Example("gatekeeping", MIXED, TIERS, ordered=True),
    Example("gatekeeping", {"family": "tier", "graph": CYCLE}, NAMED),
    Example("subfamilywise", {"family": "tier"}, TIERS, ordered=True),
]
