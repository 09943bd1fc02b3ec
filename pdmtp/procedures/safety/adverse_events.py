"""From CDISC ADaM data sets to a table of hypotheses."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import cast

import numpy as np
import pandas as pd

from pdmtp.catalogue.docstrings import cites
from pdmtp.errors import InputError
from pdmtp.procedures.safety import adam
from pdmtp.procedures.safety.kernels.risk_difference import risk_difference
from pdmtp.table import arguments as check
from pdmtp.table.columns import Label, listing
from pdmtp.table.record import small_json


@cites("Miettinen and Nurminen (1985)")
def adverse_event_table(
    adae: pd.DataFrame,
    adsl: pd.DataFrame,
    *,
    treatment: Hashable | Iterable[Hashable],
    control: Hashable,
    min_subjects: int = 1,
    arm: Label = "TRT01A",
    subject: Label = "USUBJID",
    body_system: Label = "AEBODSYS",
    term: Label = "AEDECOD",
    population: Label | None = "SAFFL",
    emergent: Label | None = "TRTEMFL",
) -> pd.DataFrame:
    """Count the subjects with each adverse event, in treatment arms and a control arm.

    A subject counts once for a term, however many records there are. Arms and their sizes come
    from ADSL, so subjects without any event count too. Variables are found in either letter
    case, and may hold bytes, as `pandas.read_sas` returns them.

    Parameters
    ----------
    adae, adsl : DataFrame
        The adverse events, a row for each record, and the subjects, a row for each.
    treatment : value or list of values
        The arms, as `arm` has them, that are each compared with the control.
    control : value
        The control arm.
    min_subjects : int, default 1
        Keep the terms that affect at least this many subjects in the two arms together.
    arm : label, default "TRT01A"
        ADSL's variable for the arm.
    subject : label, default "USUBJID"
        The subject's identifier in both data sets.
    body_system, term : label, default "AEBODSYS" and "AEDECOD"
        ADAE's coded variables. A blank one is shown as "Uncoded".
    population : label or None, default "SAFFL"
        ADSL's flag for the subjects to count. None counts all.
    emergent : label or None, default "TRTEMFL"
        ADAE's flag for the records to count. None counts all.

    Returns
    -------
    DataFrame
        A row for each treatment and term: ``treatment``, ``body_system``, ``term``; ``x1`` of
        ``n1`` subjects under treatment and ``x2`` of ``n2`` under control; ``percent1`` and
        ``percent2``; and ``risk_diff`` (``x1 / n1 - x2 / n2``) with ``risk_diff_low`` and
        ``risk_diff_high``, the 95% limits of Miettinen and Nurminen (1985), not adjusted.

    Examples
    --------
    >>> adsl = pd.DataFrame({"USUBJID": range(20), "TRT01A": ["Drug", "Placebo"] * 10})
    >>> adae = pd.DataFrame({"USUBJID": [0, 0, 0, 2, 1], "AEBODSYS": "Nerves", "AEDECOD": "Ache"})
    >>> table = adverse_event_table(
    ...     adae, adsl, treatment="Drug", control="Placebo", population=None, emergent=None
    ... )
    >>> table.loc[:, "term":"risk_diff"]
       term  x1  n1  x2  n2  percent1  percent2  risk_diff
    0  Ache   2  10   1  10      20.0      10.0        0.1
    """
    for name, frame in (("adae", adae), ("adsl", adsl)):
        if not isinstance(frame, pd.DataFrame):
            raise InputError(
                f"{name} must be a DataFrame, not a {type(frame).__name__}. "
                "Read a SAS file with pandas.read_sas."
            )
    min_subjects = check.count("min_subjects", min_subjects, least=0)
    *treatments, control = _distinct_arms(treatment, control)
    events, subjects = adam.DataSet("ADAE", adae), adam.DataSet("ADSL", adsl)
    rows = adam.subject_rows(
        events.variable(subject, "subject"), subjects.variable(subject, "subject")
    )
    included, arms = subjects.flag(population, "population"), subjects.variable(arm, "arm")
    codes = adam.arm_codes(arms, included, [*treatments, control])
    sizes = np.bincount(arms.codes[included])[codes]
    counts = adam.count_subjects(
        events.variable(body_system, "body_system"),
        events.variable(term, "term"),
        rows,
        arms.codes[rows],
        events.flag(emergent, "emergent") & included[rows],
    ).reindex(columns=codes, fill_value=0)

    affected = counts.to_numpy(np.int64).T
    treated, terms = np.nonzero(affected[:-1] + affected[-1] >= min_subjects)
    table: pd.DataFrame = counts.index[terms].to_frame(index=False)
    table.insert(0, "treatment", pd.Index(treatments)[treated])
    table = table.assign(
        x1=affected[treated, terms], n1=sizes[treated], x2=affected[-1, terms], n2=sizes[-1]
    )
    x1, n1, x2, n2 = table[["x1", "n1", "x2", "n2"]].to_numpy(np.float64).T
    estimate, low, high = risk_difference(x1, n1, x2, n2)
    table = table.assign(percent1=100 * x1 / n1, percent2=100 * x2 / n2)
    table = table.assign(risk_diff=estimate, risk_diff_low=low, risk_diff_high=high)
    study = {"control": control, "population": population, "emergent": emergent}
    table.attrs[adam.STUDY_KEY] = small_json({"version": 1, "min_subjects": min_subjects, **study})
    return table


def _distinct_arms(treatment: object, control: object) -> list[Hashable]:
    """The treatments and then the control, cleaned as ADSL's values are."""
    several = pd.api.types.is_list_like(treatment)
    arms = [*(cast("Iterable[object]", treatment) if several else [treatment]), control]
    if len(arms) < 2 or not all(map(pd.api.types.is_scalar, arms)):
        raise InputError("treatment= must be an arm or a list of arms, and control= one arm.")
    cleaned = [adam.clean(value) for value in arms]
    if len(set(cleaned)) < len(cleaned):
        raise InputError(
            f"treatment= and control= must all be different arms, but are {listing(cleaned)}."
        )
    return cleaned
