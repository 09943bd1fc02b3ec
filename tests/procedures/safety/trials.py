"""Small ADaM data sets that the tests share."""

import numpy as np
import pandas as pd

ARMS = {"treatment": "Drug", "control": "Placebo"}


def subjects(*arms, **variables):
    """An ADSL from pairs of an arm and its size. Subjects are numbered from 0."""
    names = [name for name, size in arms for _ in range(size)]
    return pd.DataFrame({"USUBJID": range(len(names)), "TRT01A": names, "SAFFL": "Y", **variables})


def records(*events, **variables):
    """An ADAE from triples of a body system, a term and the subjects who had it."""
    rows = [(who, system, term) for system, term, affected in events for who in affected]
    adae = pd.DataFrame(rows, columns=["USUBJID", "AEBODSYS", "AEDECOD"])
    return adae.assign(**{"TRTEMFL": "Y"} | variables)


def random_trial(seed=0, size=90, count=400):
    """Three arms, in which the high dose causes the term "a0"."""
    rng = np.random.default_rng(seed)
    adsl = subjects(*((arm, size // 3) for arm in ("High", "Low", "Placebo")))
    adsl = adsl.assign(SEX=rng.choice(["M", "F"], size), DAYS=rng.integers(1, 200, size))
    terms = [*rng.choice([s + t for s in "abc" for t in "123456"], count), *["a0"] * (size // 4)]
    who = [*rng.integers(size - 5, size=count), *range(size // 4)]
    adae = pd.DataFrame({"USUBJID": who, "AEBODSYS": [t[0] for t in terms], "AEDECOD": terms})
    adae["TRTEMFL"] = rng.choice(["Y", ""], len(who), p=[0.9, 0.1])
    adae["AESEV"] = rng.choice(["MILD", "MODERATE", "SEVERE"], len(who))
    adae["AESER"] = rng.choice(["Y", "N"], len(who), p=[0.05, 0.95])
    return adae.assign(AESDTH="N", ASTDY=rng.integers(1, 220, len(who))), adsl
