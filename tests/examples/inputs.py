from tests.examples import Example

STATISTICS = {"t": [2.9, 0.3, -1.8, 0.9, -4.4], "dof": [12, 30, 8, 15, 22]}

EXAMPLES = [Example("p_from", {"statistic": "t", "scale": "t", "dof": "dof"}, STATISTICS)]
