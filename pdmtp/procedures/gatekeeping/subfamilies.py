"""One rejection from each subfamily in a sequence, for a table or inside a search loop."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np
import pandas as pd

from pdmtp.catalogue.docstrings import cites
from pdmtp.catalogue.error_rates import FWER
from pdmtp.catalogue.guarantees import Guarantee
from pdmtp.catalogue.registry import procedure
from pdmtp.errors import InputError, warn
from pdmtp.procedures.gatekeeping.kernels import ordered as kernels
from pdmtp.procedures.gatekeeping.kernels.ordered import SubfamilyVariant
from pdmtp.procedures.gatekeeping.kernels.stages import Stages
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label, shown
from pdmtp.table.hypotheses import Hypotheses, read_hypotheses, read_labels
from pdmtp.table.ordering import stated_places
from pdmtp.table.pvalues import read_p
from pdmtp.table.results import decide


@procedure(
    "Subfamilywise testing",
    Guarantee(FWER, "the p-values of true nulls are independent of those of false nulls"),
    topic="gatekeeping",
    source="Webb and Petitjean (2016); Webb and van der Laan (2017)",
    needs="p-values, subfamilies in order of appearance",
    fixed_strategy=True,
    simple_selection=False,
)
def subfamilywise(
    df: pd.DataFrame,
    *,
    family: Label,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    variant: SubfamilyVariant = "improved",
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Reject the best hypothesis of each subfamily in turn, up to the first failure.

    The level starts at alpha. A subfamily of m rows with the smallest p-value q has that row
    rejected (the first, if several tie) when ``m * q`` is at most the level, which then falls by
    ``(m - 1) * q``. Its other rows get ``p_adj`` 1. A missing p-value acts as 1.

    {guarantee}

    Parameters
    ----------
    {df}
    family : label
        The column of subfamilies, which are tested in order of appearance, so the rows must not be
        sorted by p. Numbers or an ordered categorical in another order get a warning.
    {common}
    variant : {"improved", "2016"}, default "improved"
        With "2016" the level falls by ``m * q``, which never rejects more.

    {returns}

    See Also
    --------
    SubfamilyTester : The same test, one subfamily at a time.

    Examples
    --------
    >>> df = pd.DataFrame({"step": [1, 1, 1, 2, 2], "p": [0.3, 0.01, 0.02, 0.012, 0.5]})
    >>> df.mtp.subfamilywise(family="step")["p_adj"].round(3).tolist()
    [1.0, 0.03, 1.0, 0.044, 1.0]
    """
    tests = read_hypotheses(df, p, by, missing_as_one=True)
    stages = Stages.of(read_labels(tests, family, "family"), tests.groups)
    result = tests.result(kernels.subfamilywise(tests.p, stages, variant), alpha, prefix, overwrite)
    _warn_if_out_of_order(tests, family, stages)
    return result


def _warn_if_out_of_order(tests: Hypotheses, family: Label, stages: Stages) -> None:
    labels = tests.cells(family, "family").iloc[stages.rows.first_rows]
    if (places := stated_places(labels)) is None:
        return
    early = np.flatnonzero((np.diff(places) < 0) & (np.diff(stages.groups.codes) == 0))
    if early.size:
        first, second = labels.iloc[early[0] : early[0] + 2]
        warn(
            f"Subfamilies are tested in order of appearance, and in column {shown(family)}, "
            f"{shown(first)} appears before {shown(second)}, against the order of the labels. "
            "The FWER is not controlled if the rows were sorted by their p-values. Sort them with "
            f"sort_values({shown(family)}, kind='stable'); or, if this is the order of testing, "
            "number the subfamilies in it."
        )


@dataclass(frozen=True)
class SubfamilyDecision:
    """What `SubfamilyTester.test` found. It is true if a hypothesis was rejected.

    Attributes
    ----------
    best : label
        The hypothesis with the smallest p-value: its label in a dict or a Series, or else its
        position. None if the subfamily has no p-value.
    p_adj : float
        The smallest alpha at which the sequence reaches and rejects it; NaN if there is none.
    reject : bool
    """

    best: Label
    p_adj: float
    reject: bool

    def __bool__(self) -> bool:
        return self.reject


@cites("Webb and Petitjean (2016); Webb and van der Laan (2017)")
class SubfamilyTester:
    """Run `subfamilywise` one subfamily at a time, inside a stepwise search.

    Controls the FWER over the whole search, if the p-values of true nulls are independent of
    those of false nulls. The next subfamily may depend on the rejections so far, but not on the
    other p-values: testing the runners-up of a subfamily again, because their p-values were small,
    loses the guarantee. Source: Webb and Petitjean (2016); Webb and van der Laan (2017).

    Parameters
    ----------
    alpha : float, default 0.05
    variant : {"improved", "2016"}, default "improved"
        As in `subfamilywise`.

    Examples
    --------
    >>> tester = SubfamilyTester(0.05)
    >>> tester.test({"age": 0.3, "dose": 0.01, "sex": 0.02})
    SubfamilyDecision(best='dose', p_adj=0.03, reject=True)
    >>> round(tester.level, 3)
    0.03
    >>> bool(tester.test({"age": 0.4, "sex": 0.02})), tester.stopped
    (False, True)
    """

    def __init__(self, alpha: float = 0.05, *, variant: SubfamilyVariant = "improved") -> None:
        self._alpha = check.fraction("alpha", alpha)
        self._variant: SubfamilyVariant = check.choice(
            "variant", variant, get_args(SubfamilyVariant)
        )
        self._spent = 0.0
        self._p_adj = 0.0

    @property
    def alpha(self) -> float:
        """The familywise error rate of the whole search."""
        return self._alpha

    @property
    def stopped(self) -> bool:
        """Whether a subfamily has failed. Nothing is rejected after that."""
        return self._p_adj > self._alpha

    @property
    def level(self) -> float:
        """What is left of alpha for the next subfamily; 0 once the search has stopped."""
        return 0.0 if self.stopped else max(self._alpha - self._spent, 0.0)

    def test(self, p_values: Iterable[float] | Mapping[Any, float]) -> SubfamilyDecision:
        """Test the next subfamily: a list, an array, a Series or a dict of p-values.

        A missing p-value acts as 1. An empty subfamily rejects nothing and costs nothing, and
        neither does one that is refused.
        """
        cells = _as_series(p_values)
        values, _ = read_p(cells)
        if not values.size:
            return SubfamilyDecision(None, np.nan, False)
        if np.isnan(values).all():
            self._p_adj = 1.0
            return SubfamilyDecision(None, np.nan, False)
        best = int(np.nanargmin(values))
        p_adj = np.clip([self._spent + values.size * values[best]], self._p_adj, 1.0)
        (reject,) = decide(p_adj, self._alpha).tolist()
        self._p_adj = float(p_adj[0])
        self._spent += (values.size - kernels.spared(self._variant)) * float(values[best])
        return SubfamilyDecision(cells.index[best : best + 1].tolist()[0], self._p_adj, reject)

    def __repr__(self) -> str:
        state = "stopped" if self.stopped else f"level {self.level:.6g} left"
        return f"<SubfamilyTester alpha={self._alpha:g}, variant={self._variant!r}: {state}>"


def _as_series(p_values: Any) -> pd.Series[Any]:
    if isinstance(p_values, pd.Series):
        return p_values if p_values.name is not None else p_values.rename("p_values")
    if isinstance(p_values, Mapping):
        labels = pd.Index(list(p_values), dtype=object, tupleize_cols=False)
        return pd.Series(list(p_values.values()), index=labels, name="p_values")
    flat = pd.api.types.is_list_like(p_values) and getattr(p_values, "ndim", 1) == 1
    if isinstance(p_values, Set) or not flat:
        raise InputError(
            "test() takes the p-values of one subfamily as a list, a 1-D array, a Series or a "
            f"dict, not this {type(p_values).__name__}."
        )
    return pd.Series(p_values, name="p_values")
