import numpy as np

from tests.examples import Example

SERIAL = 0.8 ** np.abs(np.subtract.outer(np.arange(8), np.arange(8)))
WITH_MATRIX = {"ordered": True, "sized": True}

EXAMPLES = [
    Example("seneta_chen", {"corr": 0.3, "sides": 2, "dof": 12}),
    Example("correlated_holm", {"corr": 0.6, "sides": 1}),
    Example("correlated_holm", {"corr": 0.6, "sides": 2, "k": 2}),
    Example("correlated_holm", {"corr": SERIAL, "sides": 2, "dof": 20}, **WITH_MATRIX),
    Example("max_t", {"corr": 0.5, "sides": 2, "dof": 30}),
    Example("max_t", {"corr": 0.5, "sides": 1, "step": "up"}),
    Example("max_t", {"corr": 0.5, "sides": 2, "step": 3}),
]
