"""A trial's safety review in one call: count, test and adjust."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.catalogue.docstrings import cites
from pdmtp.catalogue.kinds.base import ONLY_ROWS
from pdmtp.catalogue.registry import Method
from pdmtp.errors import InputError, noted_warnings
from pdmtp.kernels.joint.null_law import Alternative
from pdmtp.procedures.by_name import resolve
from pdmtp.procedures.discrete import fisher_exact, mantel_haenszel_exact
from pdmtp.procedures.safety import adam
from pdmtp.procedures.safety.adverse_events import adverse_event_table
from pdmtp.procedures.safety.conditions import Conditions, standard_overview
from pdmtp.procedures.safety.study import TERM, in_scope
from pdmtp.table import arguments as check
from pdmtp.table.changes import fingerprints
from pdmtp.table.columns import Label, listing
from pdmtp.table.record import KEY, add_details, add_warnings

SETTLED = ("p", "by", "family", "prefix", "overwrite")
"""The arguments of a method that the review gives it."""


@cites("Zhu (2017), Procedure 2.3; Miettinen and Nurminen (1985)")
def safety_review(
    adae: pd.DataFrame,
    adsl: pd.DataFrame,
    *,
    treatment: Hashable | Iterable[Hashable] | Mapping[Any, Any],
    control: Hashable,
    method: str = "discrete_holm",
    alpha: float = 0.05,
    alternative: Alternative = "two-sided",
    min_subjects: int = 1,
    arm: Label = "TRT01A",
    subject: Label = "USUBJID",
    body_system: Label | None = "AEBODSYS",
    term: Label = "AEDECOD",
    population: Label | None = "SAFFL",
    emergent: Label | None = "TRTEMFL",
    totals: bool = True,
    overview: Mapping[str, Conditions] | None = None,
    events: Conditions | None = None,
    strata: Label | None = None,
    exposure: Label | None = None,
    onset: Label | None = None,
    record_arm: Label | None = "TRTA",
    **arguments: Any,
) -> pd.DataFrame:
    """Count, test and flag a trial's adverse events, from its CDISC ADaM data sets.

    Each treatment is compared with the control by Fisher's exact test, or by the exact
    Mantel-Haenszel test within strata, and its terms are adjusted by themselves. With the default
    method, the chance of even one false flag among a treatment's terms is at most alpha, however
    the events depend on each other. Totals are tested, but neither adjusted nor flagged.

    Parameters
    ----------
    adae, adsl : DataFrame
        The adverse events, a row for each record, and the subjects, a row for each.
    treatment : value, list of values, or dict
        The arms that are each compared with the control. A dict pools arms under its keys.
    control : value
        The control arm.
    method : str, default "discrete_holm"
        The adjustment, chosen before the data are seen. "discrete_bh" controls the false
        discovery rate of independent events. A method for families gets the body systems.
    alpha : float, default 0.05
        The level at which the method's error rate is held.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater" looks only for events that are more frequent under treatment.
    totals : bool, default True
        Add rows for any event and for each body system.
    overview : dict, optional
        More rows of totals, as in `adverse_event_table`. By default, with `totals`, they are
        "Serious" and "Fatal", if ADAE has the flags AESER and AESDTH. Yours take their place.
    min_subjects, arm, subject, body_system, term, population, emergent
        As in `adverse_event_table`.
    events, strata, exposure, onset, record_arm
        As in `adverse_event_table`. Rates are shown, but the test is of subjects.
    **arguments
        The method's own, such as ``support="support"`` for `benjamini_bogomolov`.

    Returns
    -------
    DataFrame
        The rows of `adverse_event_table`, with ``p``, ``support``, and the method's columns, such
        as ``p_adj`` and ``reject``. `report` writes it as a page or a Word file.

    Examples
    --------
    >>> adsl = pd.DataFrame({"USUBJID": range(40), "TRT01A": ["Drug", "Placebo"] * 20})
    >>> adae = pd.DataFrame({"USUBJID": [*range(0, 20, 2), 1, 2], "AEBODSYS": "Skin"})
    >>> adae["AEDECOD"] = ["Rash"] * 11 + ["Acne"]
    >>> review = safety_review(
    ...     adae, adsl, treatment="Drug", control="Placebo", population=None, emergent=None
    ... )
    >>> review[["scope", "term", "x1", "x2", "p", "p_adj", "reject"]].round(4)
             scope  term  x1  x2       p   p_adj  reject
    0          any   NaN  10   1  0.0033     NaN   False
    1  body_system   NaN  10   1  0.0033     NaN   False
    2         term  Acne   1   0  1.0000  1.0000   False
    3         term  Rash  10   1  0.0033  0.0033    True
    """
    adjustment, arguments = review_method(method, arguments)
    if absent := [
        n for n in adjustment.parameters if n not in {*SETTLED, *adjustment.defaults, *arguments}
    ]:
        raise InputError(f"method={method!r} needs {listing(absent)} too.")
    arguments |= {"alpha": alpha, "p": "p", "by": "treatment"}
    if "family" in adjustment.parameters:
        arguments["family"] = "body_system"
    adjustment.checked(arguments)
    with noted_warnings() as noted:
        if overview is None and check.flag("totals", totals):
            overview = standard_overview(adam.DataSet.of("adae", adae))
    table = adverse_event_table(
        adae,
        adsl,
        treatment=treatment,
        control=control,
        min_subjects=min_subjects,
        arm=arm,
        subject=subject,
        body_system=body_system,
        term=term,
        population=population,
        emergent=emergent,
        totals=totals,
        overview=overview,
        events=events,
        strata=strata,
        exposure=exposure,
        onset=onset,
        record_arm=record_arm,
    )
    if strata is None:
        tested = fisher_exact(table, x1="x1", n1="n1", x2="x2", n2="n2", alternative=alternative)
    else:
        tested = mantel_haenszel_exact(table, alternative=alternative)
    result = _adjust_terms(tested, adjustment, arguments)
    add_warnings(result.attrs[KEY]["calls"][0], noted)
    return result


def review_method(name: object, given: Mapping[str, Any]) -> tuple[Method, dict[str, Any]]:
    """Find a method that can flag adverse events, and check the names of its arguments."""
    method, arguments = resolve(name, given)
    if not method.kind.comparable or method.fixed_strategy:
        why = "tests in an order fixed in advance" if method.fixed_strategy else "adjusts nothing"
        raise InputError(
            f"method={name!r} {why}, and cannot flag a trial's adverse events. Use one such as "
            "'discrete_holm', 'discrete_bh' or 'benjamini_bogomolov'."
        )
    if settled := [name for name in arguments if name in SETTLED]:
        raise InputError(
            f"safety_review() sets {listing(settled)} itself. For another analysis, run "
            "adverse_event_table(), a test and the method one after another."
        )
    if unknown := [name for name in arguments if name not in method.parameters]:
        raise InputError(
            f"Neither safety_review() nor {method.name}() takes {listing(unknown)}. Check the "
            "spelling, or choose another method=."
        )
    return method, arguments


def _adjust_terms(tested: pd.DataFrame, method: Method, arguments: dict[str, Any]) -> pd.DataFrame:
    """Run the method with the totals set aside, and then give them back their raw p-values."""
    p = tested["p"].to_numpy()
    aside = tested.assign(p=np.where(in_scope(tested, TERM), p, np.nan))
    result = method.run(aside, arguments, doubting=False)
    if "scope" in result:
        result["p"] = p
        (call,) = result.attrs[KEY]["calls"]
        columns = {role: result[name].to_numpy() for role, name in call["columns"].items()}
        call["fingerprints"] = fingerprints(columns, {"p": p})
        add_details(call, **{ONLY_ROWS: ["scope", TERM]})
    return result
