from pdmtp import Graph
from tests.examples import Example, P

LOOKS = {"p": P, "name": list("abcd") * 2, "look": [1] * 4 + [2] * 4, "events": [50] * 4 + [90] * 4}
DESIGN = {"analysis": "look", "information": "events", "planned": 100}
NAMED = {**DESIGN, "graph": Graph.holm(list("abcd")), "hypothesis": "name"}

EXAMPLES = [
    Example("group_sequential", NAMED, LOOKS, sized=True),
    Example(
        "group_sequential",
        {**DESIGN, "graph": Graph.fallback(4), "spending": "hsd(-4)", "look_back": True},
        LOOKS,
        ordered=True,
        sized=True,
    ),
]
