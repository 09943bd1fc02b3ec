"""The exact test of two proportions in strata."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import NO_RATE
from pdmtp.catalogue.guarantees import Guarantee
from pdmtp.catalogue.kinds import TEST
from pdmtp.catalogue.registry import procedure
from pdmtp.kernels.joint.null_law import Alternative
from pdmtp.procedures.discrete.kernels.stratified import stratified_test
from pdmtp.procedures.discrete.strata import read_strata
from pdmtp.procedures.discrete.support_text import as_printed, support_texts
from pdmtp.procedures.discrete.supports import MAX_POINTS_EACH, require_within_limits, text_column
from pdmtp.table.columns import Label
from pdmtp.table.results import Values, attach
from pdmtp.table.validation import require


@procedure(
    "Exact Mantel-Haenszel test",
    Guarantee(NO_RATE, "independent subjects in two separate arms, within each stratum"),
    topic="discrete",
    source="Mantel and Haenszel (1959); Birch (1964)",
    needs="events and subjects in two arms, by stratum",
    kind=TEST,
)
def mantel_haenszel_exact(
    df: pd.DataFrame,
    *,
    strata: Label = "strata",
    alternative: Alternative = "two-sided",
    support: bool = True,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Compare two proportions within strata, such as sites or studies, by an exact test.

    Given the margins of every stratum, the events in arm 1 are a sum of hypergeometric counts.
    With one stratum this is `fisher_exact`. Effects in opposite directions can cancel.

    {guarantee}

    Parameters
    ----------
    {df}
    strata : label, default "strata"
        The column with each row's tables, ``[[x1, n1, x2, n2], ...]``, as lists or as the JSON
        text that `adverse_event_table` writes.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater": arm 1's rate is higher. "two-sided" sums the outcomes that are no likelier
        than the observed one, as R's ``mantelhaen.test(exact=TRUE)`` does.
    support : bool, default True
        False adds only ``p``.
    {prefix}

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p`` and ``support``, the p-values that the row's margins allow.
        Both are missing where a row has no table.

    Examples
    --------
    >>> df = pd.DataFrame({"strata": ["[[11, 40, 6, 53], [15, 44, 2, 33]]"]})
    >>> df.mtp.mantel_haenszel_exact()["p"].round(6).tolist()
    [0.000829]
    """
    read = read_strata(df, strata)
    if support:
        require_within_limits(read.cells, read.tables.sizes, read.codes)
    require(
        read.cells,
        np.append(read.tables.sizes, 0)[read.codes] <= MAX_POINTS_EACH,
        f"give sums within the limit of {MAX_POINTS_EACH:,} likely outcomes",
        "Use a large-sample test for these rows.",
    )
    p, codes = [np.empty(0)], [np.empty(0, dtype=np.int64)]
    texts: list[str] = []
    for tested, supports in stratified_test(read.tables, alternative):
        p.append(tested)
        if support:
            codes.append(supports.codes + len(texts))
            texts += support_texts(supports)
    results: dict[str, Values] = {"p": read.spread(as_printed(np.concatenate(p)))}
    if support:
        results["support"] = text_column(texts, np.append(np.concatenate(codes), -1)[read.codes])
    return attach(df, results, prefix, overwrite)
