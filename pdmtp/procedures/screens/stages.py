"""Screening families, and then confirming their rows."""

from __future__ import annotations

from functools import partial
from typing import Literal

import numpy as np
import pandas as pd

from pdmtp.catalogue.guarantees import Guarantee, Variant
from pdmtp.catalogue.registry import procedure
from pdmtp.kernels.arrays import BoolArray, FloatArray, at_most
from pdmtp.procedures.families.kernels import adjustments as families
from pdmtp.procedures.families.rows import Families, read_families
from pdmtp.procedures.screens import wording
from pdmtp.procedures.screens.kernels import stages as kernel
from pdmtp.procedures.screens.kinds import OVERALL_FDR
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label
from pdmtp.table.groups import read_groups
from pdmtp.table.pvalues import read_p
from pdmtp.table.validation import require

_SCREENED = (
    "independent families, each with a valid test that all its nulls are true (Simes' test needs "
    "independent or positively dependent p-values)"
)


@procedure(
    "Stagewise screening and confirmation",
    Guarantee(OVERALL_FDR, _SCREENED, alpha_dependent=True),
    Variant(
        "false_at_least=0",
        lambda arguments: arguments["false_at_least"] == 0,
        assumption="independent families, with any dependence within each",
    ),
    Variant(
        "false_at_least > 1",
        lambda arguments: arguments["false_at_least"] > 1,
        assumption=f"{_SCREENED}, and no false null in a family or at least false_at_least of them",
    ),
    Variant(
        'within="none"',
        lambda arguments: arguments["within"] == "none",
        assumption=f"{_SCREENED}, and at most one true null in a family that has a false one",
    ),
    topic="screens",
    source="Heller et al. (2009); Van den Berge et al. (2017)",
    needs="p-values, families",
    simple_selection=False,
    checks={"false_at_least": partial(check.count, least=0)},
    wording=wording.stagewise,
)
def stagewise(
    df: pd.DataFrame,
    *,
    family: Keys,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    screen: Label | None = None,
    within: Literal["holm", "none"] = "holm",
    false_at_least: int = 1,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Screen families, such as genes, by BH, and then find which of their rows have an effect.

    This is the procedure of R's stageR. If R of G families pass the screen, each is tested at the
    familywise level alpha R / G. The overall FDR is the expected share of the selected families
    that hold a false rejection.

    {guarantee}

    Parameters
    ----------
    {df}
    family : label or list of labels
        The column that holds each row's family.
    {common}
    screen : label, optional
        A column with the family's raw p-value in each of its rows, from a test that all its nulls
        are true, such as an F test. By default, Simes' combination of its p-values.
    within : {"holm", "none"}, default "holm"
        How the rows of a selected family are adjusted. "none" is valid only if one false null
        leaves at most one true, as with the three pairwise contrasts of three groups.
    false_at_least : int, default 1
        The number of nulls that must be false if any is. Holm's procedure does not allow for
        these. Use 2 for shares that sum to 1, as in transcript usage, and 0 if the screen may
        not be valid. It is taken as 0 in a family with a missing p-value.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``family_p``, ``selected``, ``p_adj`` and ``reject``.

    Examples
    --------
    >>> df = pd.DataFrame({"gene": list("aaabb"), "p": [0.001, 0.01, 0.5, 0.2, 0.6]})
    >>> df.mtp.stagewise(family="gene")
      gene      p  family_p  selected  p_adj  reject
    0    a  0.001     0.003      True  0.004    True
    1    a  0.010     0.003      True  0.040    True
    2    a  0.500     0.003      True  1.000   False
    3    b  0.200     0.400     False  1.000   False
    4    b  0.600     0.400     False  1.000   False
    """
    table = read_families(df, p, by, family)
    tests, members = table.tests, table.members
    if screen is None:
        family_p = families.combine(tests.p, members, "simes")
    else:
        family_p = _read_screen(table, screen)
    selected = families.select_by_bh(family_p, table.groups, alpha)
    p_adj = kernel.confirm(
        tests.p,
        members,
        family_p,
        selected,
        np.where(_incomplete(table, family), 0, false_at_least),
        families.selection_penalty(selected, table.groups),
        holm=within == "holm",
    )
    columns = table.columns(selected, family_p)
    if screen == f"{prefix}family_p":
        del columns["family_p"]
    return tests.result(p_adj, alpha, prefix, overwrite, columns)


def _read_screen(table: Families, screen: Label) -> FloatArray:
    """Each family's p-value. It may stand in only some of the family's rows."""
    cells, members = table.tests.cells(screen, "screen"), table.members
    values = read_p(cells)[0]
    family_p = members.min(np.nan_to_num(values, nan=np.inf))
    stated = members.spread(family_p)
    remedy = "Fill these cells in, or drop the families."
    require(cells, np.isfinite(stated), "have a value in each family that is tested", remedy)
    require(
        cells,
        at_most(values, stated) | np.isnan(values),
        "have one value within each family",
        "screen= is the p-value of the whole family. Check family=, or leave screen= out.",
    )
    return family_p


def _incomplete(table: Families, family: Keys) -> BoolArray:
    """The families in which some p-value is missing."""
    tests = table.tests
    if tests.tested is None:
        return np.zeros(table.members.count, dtype=bool)
    every = read_groups(tests.df, family, "family", within=tests.all_groups)
    lacking = every.tally(~tests.tested) > 0
    return table.members.tally(tests.take(every.spread(lacking))) > 0
