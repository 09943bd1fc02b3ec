"""Tables that several test modules share."""

import numpy as np
import pandas as pd

from pdmtp import Graph

# Maurer and Bretz (2013): two of three equally spaced analyses.
SUCCESSIVE = Graph.successive(["H1", "H2"], ["H3", "H4"], gamma=0.5)
LOOKS = pd.DataFrame(
    {
        "name": np.repeat(SUCCESSIVE.names, 2),
        "look": [1, 2] * 4,
        "events": [100, 200] * 4,
        "p": [0.0062, 0.0002, 0.017, 0.0035, 0.009, 0.002, 0.13, 0.06],
    }
)
DESIGN = {
    "graph": SUCCESSIVE,
    "hypothesis": "name",
    "analysis": "look",
    "information": "events",
    "planned": 300,
    "alpha": 0.025,
}
# B's first p-value meets its bound only once A has passed its level on, at the second analysis.
BACK = pd.DataFrame(
    {
        "name": list("AABB"),
        "look": [1, 2] * 2,
        "events": [200, 300] * 2,
        "p": [0.2, 0.005, 0.004, 0.04],
    }
)
BACK_DESIGN = DESIGN | {"graph": Graph.holm(["A", "B"]), "look_back": True}


def analysed(df=LOOKS, **changes):
    return df.mtp.group_sequential(**DESIGN | changes)


def single(information, p=np.nan, **arguments):
    """One hypothesis, whose last analysis is final unless the arguments say otherwise."""
    df = pd.DataFrame({"look": range(len(information)), "n": information, "p": p})
    arguments = {"planned": information[-1], "alpha": 0.025} | arguments
    return df.mtp.group_sequential(analysis="look", information="n", **arguments)
