"""Bounds on the true discoveries in sets that may be chosen after seeing the data."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pdmtp.catalogue.guarantees import ARBITRARY, POSITIVE_DEPENDENCE, Dependence, Guarantee
from pdmtp.catalogue.registry import procedure
from pdmtp.procedures.intervals.estimates import read_flags
from pdmtp.procedures.screens import wording
from pdmtp.procedures.screens.kernels import bounds as kernel
from pdmtp.procedures.screens.kinds import ANY_BOUND, BOUNDS
from pdmtp.procedures.screens.tables import table_of_sets
from pdmtp.table.columns import Keys, Label, column
from pdmtp.table.groups import group_keys, key_labels, read_groups
from pdmtp.table.hypotheses import read_hypotheses


@procedure(
    "True discoveries in chosen sets, by closed Simes tests",
    Guarantee(ANY_BOUND, POSITIVE_DEPENDENCE),
    ARBITRARY,
    topic="screens",
    source="Goeman and Solari (2011); Goeman, Meijer, Krebs and Solari (2019)",
    kind=BOUNDS,
    wording=wording.true_discoveries,
)
def true_discoveries(
    df: pd.DataFrame,
    *,
    selected: Label | None = None,
    family: Keys = None,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    dependence: Dependence = "positive",
    m: Label | int | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Give a lower confidence bound on the number of false nulls in any set of rows.

    With chance 1 - alpha the bounds hold for all sets at once, in this call and in any other on
    the same table. So a set may be picked from a volcano plot, where the guarantee of
    Benjamini-Hochberg is lost. Pass the whole table and mark the set: never filter the rows.

    {guarantee}

    Parameters
    ----------
    {df}
    selected : label, optional
        A boolean column that marks the set. By default, all rows.
    family : label or list of labels, optional
        A column whose labels name several sets, such as clusters. With `selected`, each set is
        the marked rows of a family.
    {common}
    dependence : {"positive", "independent", "arbitrary"}, default "positive"
        "arbitrary" divides Simes' constants by a harmonic sum; the other two are the same.
    {m}

    Returns
    -------
    DataFrame
        A row for each set in each `by` group, with ``tests`` (its rows that have a p-value),
        ``true_at_least``, and their ratio ``tdp_at_least``, which is missing for an empty set.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.001, 0.02, 0.03, 0.7], "up": [True, True, True, False]})
    >>> df.mtp.true_discoveries(selected="up").round(2)
        tests  true_at_least  tdp_at_least
    up      3              2          0.67
    """
    tests = read_hypotheses(df, p, by)
    every = read_groups(df, family, "family", within=tests.all_groups)
    keys = list(dict.fromkeys(tests.by + key_labels(df, family)))
    index = group_keys(df, keys, every)
    sizes = tests.family_sizes(m)
    steps = kernel.first_steps(tests.p, tests.groups, sizes, alpha, dependence == "arbitrary")
    sets = every if tests.tested is None else every.subset(tests.tested)
    if selected is not None:
        marked = tests.take(read_flags(column(df, selected, "selected")))
        steps, sets = steps[marked], sets.subset(marked)
        index = index if keys else pd.Index([str(selected)])
    found = kernel.discoveries(steps, sets)
    share = np.divide(found, sets.sizes, out=np.full(sets.count, np.nan), where=sets.sizes > 0)
    columns = {"tests": sets.sizes, "true_at_least": found, "tdp_at_least": share}
    return table_of_sets(tests, index, columns, prefix, overwrite)
