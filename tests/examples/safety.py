from tests.examples import Example

REPORTS = {"a": [9, 0, 3, 5, 1], "b": [100, 0, 400, 0, 70], "size": [120, 10, 120, 90, 150]}

EXAMPLES = [
    Example("disproportionality", {"x1": "a", "n1": "size", "x2": "b", "n2": 9000}, REPORTS)
]
