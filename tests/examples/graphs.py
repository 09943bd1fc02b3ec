from pdmtp import Graph
from tests.examples import Example, P

NAMES = list("abcdefgh")
NAMED = {"p": P, "name": NAMES}
FALLBACK = Graph.fallback(NAMES)
RESTRICTED = Graph(FALLBACK.weights, FALLBACK.transitions, requires={"e": [["a", "b"]]})

EXAMPLES = [
    Example("graphical", {"graph": Graph.fallback(len(P))}, ordered=True, sized=True),
    Example("graphical", {"graph": Graph.holm(NAMES), "hypothesis": "name"}, NAMED, sized=True),
    Example("graphical", {"graph": RESTRICTED, "hypothesis": "name"}, NAMED, sized=True),
]
