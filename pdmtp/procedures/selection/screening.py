"""Yu's procedures, which first select the rows, or cut them into blocks, by a second statistic."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd

from pdmtp.catalogue.error_rates import FWER
from pdmtp.catalogue.guarantees import Guarantee, Variant, published_with
from pdmtp.catalogue.registry import procedure
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray
from pdmtp.procedures.gatekeeping.kernels.stages import Stages
from pdmtp.procedures.gatekeeping.ordered import check_stage_count
from pdmtp.procedures.selection.adaptive import rejects_below_lam
from pdmtp.procedures.selection.kernels import screening as kernels
from pdmtp.procedures.selection.statistics import (
    check_threshold,
    check_top,
    exactly_one,
    read_ordered_blocks,
    read_statistic,
    read_unordered_blocks,
)
from pdmtp.table.arguments import count, fraction
from pdmtp.table.columns import Keys, Label
from pdmtp.table.hypotheses import Hypotheses, read_hypotheses
from pdmtp.table.results import Values

_FREE = "null p-values independent of all selection statistics"
_INDEPENDENT = "independent rows, and null p-values independent of the selection statistic"
_CHECKS = {
    "threshold": check_threshold,
    "top": check_top,
    "blocks": count,
    "lam": fraction,
    "selection_level": fraction,
}


@procedure(
    "Two-stage Bonferroni",
    Guarantee(FWER, _FREE),
    Variant("adaptive=True", lambda arguments: arguments["adaptive"], assumption=_INDEPENDENT),
    topic="selection",
    source="Yu (2018), Definition 2",
    needs="p-values, a selection statistic",
    checks=_CHECKS,
    printed=published_with("adaptive=True", lambda arguments: arguments["adaptive"]),
    simple_selection=rejects_below_lam,
)
def two_stage_bonferroni(
    df: pd.DataFrame,
    *,
    selection: Label,
    threshold: float | None = None,
    top: int | float | None = None,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    adaptive: bool = False,
    lam: float = 0.5,
    published: bool = False,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Select the promising rows, and correct for those only. The others get ``p_adj`` 1.

    Select by a statistic that says nothing about the p-value of a true null, such as the overall
    variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
    the effect, breaks the guarantee.

    {guarantee}

    Parameters
    ----------
    {df}
    selection : label
        The column of selection statistics; larger is more promising.
    threshold : float, optional
        Select the rows with ``selection > threshold``.
    top : int or float, optional
        Or select this count (an int) or fraction (a float) of the rows, and all that tie with them.
    {common}
    adaptive : bool, default False
        Correct for the estimated number of true nulls among the selected rows.
    lam : float, default 0.5
        With Q p-values above `lam`, the true nulls are estimated as ``(Q + 1) / (1 - lam)``.
    published : bool, default False
        With `adaptive`, leave out the ``+ 1`` as Yu does. The FWER can then be four times alpha.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``selected``, ``p_adj`` and ``reject``.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
    >>> df.mtp.two_stage_bonferroni(selection="variance", top=2)["p_adj"].round(3).tolist()
    [0.02, 0.6, 1.0, 1.0]
    """
    tests = read_hypotheses(df, p, by)
    selected = _select(tests, selection, threshold, top)
    p_adj = kernels.two_stage_bonferroni(
        tests.p, tests.groups, selected, lam if adaptive else None, published=published
    )
    return tests.result(p_adj, alpha, prefix, overwrite, {"selected": tests.pad(selected, False)})


@procedure(
    "Selective parallel gatekeeping",
    Guarantee(FWER, _FREE),
    Variant(
        'then="hochberg", "hommel" or "adaptive_bonferroni"',
        lambda arguments: arguments["then"] not in ("holm", "bonferroni"),
        assumption=_INDEPENDENT,
    ),
    topic="selection",
    source="Yu (2018), Definition 3 and section 5.3",
    needs="p-values, a selection statistic",
    checks=_CHECKS,
    gained=("lam",),
    simple_selection=False,
)
def selective_gatekeeping(
    df: pd.DataFrame,
    *,
    selection: Label,
    threshold: float | None = None,
    top: int | float | None = None,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    then: kernels.SecondStage = "holm",
    lam: float = 0.5,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Test the selected rows by Bonferroni, and the others with the level that this frees.

    If r of s selected rows are rejected, the others are tested at ``alpha * r / s``.

    Select by a statistic that says nothing about the p-value of a true null, such as the overall
    variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
    the effect, breaks the guarantee.

    {guarantee}

    Parameters
    ----------
    {df}
    selection : label
        The column of selection statistics; larger is more promising.
    threshold : float, optional
        Select the rows with ``selection > threshold``.
    top : int or float, optional
        Or select this count (an int) or fraction (a float) of the rows, and all that tie with them.
    {common}
    then : {"holm", "bonferroni", "hochberg", "hommel", "adaptive_bonferroni"}, default "holm"
        The procedure for the rows that are not selected.
    lam : float, default 0.5
        For "adaptive_bonferroni": with Q of those rows above `lam`, the true nulls among them are
        estimated as ``(Q + 1) / (1 - lam)``.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``selected``, ``p_adj`` and ``reject``.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
    >>> df.mtp.selective_gatekeeping(selection="variance", top=2)["p_adj"].round(3).tolist()
    [0.02, 0.6, 0.02, 0.6]
    """
    tests = read_hypotheses(df, p, by)
    selected = _select(tests, selection, threshold, top)
    p_adj = kernels.selective_gatekeeping(tests.p, tests.groups, selected, then, lam)
    return tests.result(p_adj, alpha, prefix, overwrite, {"selected": tests.pad(selected, False)})


@procedure(
    "Data-driven weighted selection",
    Guarantee(FWER, _INDEPENDENT),
    topic="selection",
    source="Yu (2018), Definition 4",
    needs="p-values, selection p-values",
    checks=_CHECKS,
    simple_selection=False,
)
def weighted_selective(
    df: pd.DataFrame,
    *,
    selection_p: Label,
    selection_level: float,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    lam: float = 0.5,
    published: bool = False,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Share alpha between the selected rows and the others, as their selection p-values suggest.

    Each of the two sets gets a part of alpha in proportion to its estimated share of false nulls,
    and is tested by adaptive Bonferroni. With nothing selected, nothing is rejected.

    Select by a statistic that says nothing about the p-value of a true null, such as the overall
    variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
    the effect, breaks the guarantee.

    {guarantee}

    Parameters
    ----------
    {df}
    selection_p : label
        The column of the selection statistic's own p-values; smaller is more promising.
    selection_level : float
        Select the rows with ``selection_p < selection_level``.
    {common}
    lam : float, default 0.5
        With Q p-values above `lam`, the true nulls are estimated as ``(Q + 1) / (1 - lam)``.
    published : bool, default False
        Leave out the ``+ 1``, as Yu does. The FWER can then be three times alpha.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``selected``, ``p_adj`` and ``reject``.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.02, 0.004, 0.6], "sp": [0.01, 0.04, 0.7, 0.9]})
    >>> df.mtp.weighted_selective(selection_p="sp", selection_level=0.1)["p_adj"].round(3).tolist()
    [0.02, 0.04, 1.0, 1.0]
    """
    tests = read_hypotheses(df, p, by)
    scores = read_statistic(tests, selection_p, "selection_p")
    p_adj, selected = kernels.weighted_selective(
        tests.p, tests.groups, scores, selection_level, lam, published=published
    )
    return tests.result(p_adj, alpha, prefix, overwrite, {"selected": tests.pad(selected, False)})


@procedure(
    "Blockwise adaptive Bonferroni",
    Guarantee(FWER, _INDEPENDENT),
    topic="selection",
    source="Yu (2018), Definition 5",
    needs="p-values, a selection statistic or blocks",
    checks=_CHECKS,
    simple_selection=False,
)
def blockwise_bonferroni(
    df: pd.DataFrame,
    *,
    selection: Label | None = None,
    blocks: int | None = None,
    block: Label | None = None,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    lam: float = 0.5,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Give each block of rows an equal part of alpha, and test it by adaptive Bonferroni.

    Select by a statistic that says nothing about the p-value of a true null, such as the overall
    variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
    the effect, breaks the guarantee.

    {guarantee}

    Parameters
    ----------
    {df}
    selection : label, optional
        The column of selection statistics, for `blocks`; larger is more promising.
    blocks : int, optional
        Cut the rows into this many blocks, the most promising first. Tied rows stay together.
    block : label, optional
        Or the column that gives each row's block.
    {common}
    lam : float, default 0.5
        With Q p-values above `lam`, the true nulls are estimated as ``(Q + 1) / (1 - lam)``.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``block``, ``p_adj`` and ``reject``.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
    >>> df.mtp.blockwise_bonferroni(selection="variance", blocks=2)["p_adj"].round(3).tolist()
    [0.04, 1.0, 0.032, 1.0]
    """
    tests = read_hypotheses(df, p, by)
    stages = _cut(tests, selection, blocks, block)
    if stages is None:
        stages = Stages.of(read_unordered_blocks(tests, block), tests.groups)
    p_adj = kernels.blockwise_bonferroni(tests.p, stages, lam)
    return tests.result(p_adj, alpha, prefix, overwrite, _numbers(tests, stages, block, prefix))


@procedure(
    "Blockwise parallel gatekeeping",
    Guarantee(FWER, _FREE),
    topic="selection",
    source="Yu (2018), Definition 6",
    needs="p-values, a selection statistic or ordered blocks",
    checks=_CHECKS,
    simple_selection=False,
)
def blockwise_gatekeeping(
    df: pd.DataFrame,
    *,
    selection: Label | None = None,
    blocks: int | None = None,
    block: Label | None = None,
    order: Sequence[Label] | None = None,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Test the blocks in turn by Bonferroni, each rejection passing its level to the next block.

    The blocks start with parts of alpha in proportion to 1 over their cumulative sizes, except
    for the last, which only inherits.

    Select by a statistic that says nothing about the p-value of a true null, such as the overall
    variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
    the effect, breaks the guarantee.

    {guarantee}

    Parameters
    ----------
    {df}
    selection : label, optional
        The column of selection statistics, for `blocks`; larger is more promising.
    blocks : int, optional
        Cut the rows into this many blocks, the most promising first. Tied rows stay together.
    block : label, optional
        Or the column that gives each row's block. It holds numbers, an ordered categorical, or
        labels that `order` lists.
    order : list of labels, optional
        The labels of `block` in testing order.
    {common}

    Returns
    -------
    DataFrame
        The rows of `df`, with ``block``, ``p_adj`` and ``reject``.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
    >>> df.mtp.blockwise_gatekeeping(selection="variance", blocks=2)["p_adj"].round(3).tolist()
    [0.02, 0.6, 0.02, 1.0]
    """
    tests = read_hypotheses(df, p, by)
    stages = _cut(tests, selection, blocks, block)
    if stages is None:
        stages = Stages.of(read_ordered_blocks(tests, block, order), tests.groups)
    elif order is not None:
        raise InputError("order= goes with block=. With blocks=, the selection gives the order.")
    check_stage_count(tests, stages, "blocks")
    p_adj = kernels.blockwise_gatekeeping(tests.p, stages)
    return tests.result(p_adj, alpha, prefix, overwrite, _numbers(tests, stages, block, prefix))


@procedure(
    "Blockwise data-driven weights",
    Guarantee(FWER, _INDEPENDENT),
    topic="selection",
    source="Yu (2018), Definition 7",
    needs="p-values, selection p-values",
    checks=_CHECKS,
    simple_selection=False,
)
def blockwise_weighted(
    df: pd.DataFrame,
    *,
    selection_p: Label,
    blocks: int | None = None,
    block: Label | None = None,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    lam: float = 0.5,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Share alpha among blocks of rows, as their selection p-values suggest.

    Each block gets a part of alpha in proportion to its estimated share of false nulls, and is
    tested by adaptive Bonferroni. A block whose part is 0 gets ``p_adj`` 1.

    Select by a statistic that says nothing about the p-value of a true null, such as the overall
    variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
    the effect, breaks the guarantee.

    {guarantee}

    Parameters
    ----------
    {df}
    selection_p : label
        The column of the selection statistic's own p-values; smaller is more promising.
    blocks : int, optional
        Cut the rows into this many blocks, the most promising first. Tied rows stay together.
    block : label, optional
        Or the column that gives each row's block.
    {common}
    lam : float, default 0.5
        With Q p-values above `lam`, the true nulls are estimated as ``(Q + 1) / (1 - lam)``.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``block``, ``p_adj`` and ``reject``.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.02, 0.004, 0.6], "sp": [0.01, 0.04, 0.7, 0.9]})
    >>> df.mtp.blockwise_weighted(selection_p="sp", blocks=2)["p_adj"].round(3).tolist()
    [0.04, 0.08, 0.032, 1.0]
    """
    tests = read_hypotheses(df, p, by)
    exactly_one(blocks=blocks, block=block)
    scores = read_statistic(tests, selection_p, "selection_p")
    if blocks is None:
        stages = Stages.of(read_unordered_blocks(tests, block), tests.groups)
    else:
        stages = kernels.cut_into_blocks(-scores, tests.groups, blocks)
    p_adj = kernels.blockwise_weighted(tests.p, stages, scores, lam)
    return tests.result(p_adj, alpha, prefix, overwrite, _numbers(tests, stages, block, prefix))


def _select(
    tests: Hypotheses, selection: Label, threshold: float | None, top: int | float | None
) -> BoolArray:
    exactly_one(threshold=threshold, top=top)
    scores = read_statistic(tests, selection, "selection")
    if threshold is not None:
        return scores > threshold
    assert top is not None
    return kernels.among_top(scores, tests.groups, top)


def _cut(tests: Hypotheses, selection: Label, blocks: int | None, block: Label) -> Stages | None:
    """Cut the rows into `blocks`; None if the column `block` gives them instead."""
    exactly_one(blocks=blocks, block=block)
    if (selection is None) != (blocks is None):
        raise InputError(
            "selection= and blocks= go together: the statistic, and the number of blocks that it "
            "cuts the rows into. Pass both, or block= alone."
        )
    if blocks is None:
        return None
    scores = read_statistic(tests, selection, "selection")
    return kernels.cut_into_blocks(scores, tests.groups, blocks)


def _numbers(tests: Hypotheses, stages: Stages, block: Label, prefix: str) -> dict[str, Values]:
    """The column of block numbers, unless the blocks were read from a column of its name."""
    if block == f"{prefix}block":
        return {}
    numbers = tests.pad(stages.numbers[stages.rows.codes], 0)
    return {"block": pd.arrays.IntegerArray(numbers, numbers == 0)}
