import pdmtp
from tests.examples import Example

COLUMNS = {
    "effect": [2.9, 0.3, 1.8, -0.9, 4.4],
    "se": [0.8, 0.5, 0.6, 1.0, 1.2],
    "margin": [0.0, -1.0, 0.0, -0.5, 0.0],
    "w": [3, 1, 1, 2, 1],
}
READ = {"estimate": "effect", "se": "se", "dof": 24}
GRAPH = pdmtp.Graph([0.5, 0.5, 0, 0, 0], [[0, 0, 1, 0, 0], [0, 0, 0, 1, 0], *[[0] * 5] * 3])

EXAMPLES = [
    Example("simultaneous_ci", READ | {"method": "fixed_sequence"}, COLUMNS, ordered=True),
    Example("simultaneous_ci", READ | {"method": "max_t", "corr": 0.5, "null": -0.5}, COLUMNS),
    Example("simultaneous_ci", READ | {"method": "graphical", "graph": GRAPH}, COLUMNS, True, True),
    Example("simultaneous_ci", READ | {"null": "margin", "weight": "w"}, COLUMNS),
]
