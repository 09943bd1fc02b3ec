from pdmtp import Graph
from tests.examples import Example, P

NAMES = list("abcdefgh")
NAMED = {"p": P, "name": NAMES}
FALLBACK = Graph.fallback(NAMES)
RESTRICTED = Graph(FALLBACK.weights, FALLBACK.transitions, requires={"e": [["a", "b"]]})
CLAIMS = {"p": P, "name": list("abcbadbc")}
CO_PRIMARY = {"graph": Graph.holm(list("abcd")), "hypothesis": "name", "co_primary": True}
STAGES = {"early": P[:4], "late": [0.01, None, 0.2, 0.5], "name": NAMES[:4]}
COMBINED = {
    "graph": Graph.holm(NAMES[:4]),
    "hypothesis": "name",
    "first": "early",
    "second": "late",
}

EXAMPLES = [
    Example("graphical", {"graph": Graph.fallback(len(P))}, ordered=True, sized=True),
    Example("graphical", {"graph": Graph.holm(NAMES), "hypothesis": "name"}, NAMED, sized=True),
    Example("graphical", {"graph": RESTRICTED, "hypothesis": "name"}, NAMED, sized=True),
    Example("graphical", CO_PRIMARY, CLAIMS),
    Example("combination_test", COMBINED, STAGES, sized=True),
]
