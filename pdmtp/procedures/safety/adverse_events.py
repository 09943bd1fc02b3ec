"""From CDISC ADaM data sets to a table of hypotheses."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.catalogue.docstrings import cites
from pdmtp.errors import DoubtfulInputWarning, InputError, noted_warnings, warn
from pdmtp.kernels.arrays import BoolArray, FloatArray
from pdmtp.procedures.discrete.strata import strata_column
from pdmtp.procedures.safety import adam, measures
from pdmtp.procedures.safety.conditions import (
    Condition,
    Conditions,
    meeting,
    read_conditions,
    tell_of_unmet,
)
from pdmtp.procedures.safety.study import ANY, BODY_SYSTEM, STUDY_KEY, TERM
from pdmtp.procedures.safety.tally import Coding, tally, tell_of_coding
from pdmtp.procedures.safety.trial import Trial, read_treatments
from pdmtp.table import arguments as check
from pdmtp.table.columns import Label, shown
from pdmtp.table.numbers import MISSING_MARKS
from pdmtp.table.record import Observed, small_json


@cites("Miettinen and Nurminen (1985)")
def adverse_event_table(
    adae: pd.DataFrame,
    adsl: pd.DataFrame,
    *,
    treatment: Hashable | Iterable[Hashable] | Mapping[Any, Any],
    control: Hashable,
    min_subjects: int = 1,
    arm: Label = "TRT01A",
    subject: Label = "USUBJID",
    body_system: Label | None = "AEBODSYS",
    term: Label = "AEDECOD",
    population: Label | None = "SAFFL",
    emergent: Label | None = "TRTEMFL",
    totals: bool = False,
    overview: Mapping[str, Conditions] | None = None,
    events: Conditions | None = None,
    strata: Label | None = None,
    exposure: Label | None = None,
    onset: Label | None = None,
    record_arm: Label | None = "TRTA",
) -> pd.DataFrame:
    """Count the subjects with each adverse event, in treatment arms and a control arm.

    A subject counts once for a term, however many records there are. Arms and their sizes come
    from ADSL, so subjects without any event count too. Variables are found in either letter
    case, and may hold bytes and padding. A flag is set by Y, YES, 1 or True, and not set by N, NO,
    0, False, a blank or R's NA. `safety_review` also tests and adjusts the counts.

    Parameters
    ----------
    adae, adsl : DataFrame
        The adverse events, a row for each record, and the subjects, a row for each.
    treatment : value, list of values, or dict
        The arms, as `arm` has them, that are each compared with the control. A dict pools arms
        under its keys: ``{"Any dose": ["Low", "High"]}``.
    control : value
        The control arm.
    min_subjects : int, default 1
        Keep the terms that affect at least this many subjects in the two arms together. With 0,
        every treatment has the same terms.
    arm : label, default "TRT01A"
        ADSL's variable for the arm.
    subject : label, default "USUBJID"
        The subject's identifier in both data sets.
    body_system, term : label, default "AEBODSYS" and "AEDECOD"
        ADAE's coded variables, in alphabetical order or that of an ordered categorical. A blank is
        counted as "Uncoded". With ``body_system=None`` the subjects are counted by term alone.
    population : label or None, default "SAFFL"
        ADSL's flag for the subjects to count. None counts all.
    emergent : label or None, default "TRTEMFL"
        ADAE's flag for the records to count. None counts all.
    totals : bool, default False
        Add rows for any event and for each body system. A subject counts once in a row, so these
        are not sums. They include the terms that `min_subjects` leaves out.
    overview : dict, optional
        More rows of totals, each with a name and conditions as in `events`:
        ``{"Serious": {"AESER": "Y"}}``. They lie within `events`, and stay when they are empty.
    events : dict, optional
        Count only the records that meet all these conditions on ADAE, such as
        ``{"AESEV": ["MODERATE", "SEVERE"]}``; None stands for a blank. Denominators do not change.
    strata : label, optional
        ADSL's variable for the site, or for the study of a pooled analysis. The arms are then
        compared within strata, without those that lack one of the two.
    exposure : label, optional
        ADSL's days of exposure. It adds the rates of records per 100 years, which get no test,
        as one subject's records are not independent.
    onset : label, optional
        ADAE's study day of the event. A rate is then subjects over their time at risk: the day of
        their first such record, even after the last dose, or else their exposure.
    record_arm : label or None, default "TRTA"
        ADAE's variable for the arm, if it has one. Records that name another arm than their
        subject's, as in a crossover, get a warning. None switches this check off.

    Returns
    -------
    DataFrame
        A row for each treatment and term: ``treatment``, ``body_system``, ``term``; ``x1`` of
        ``n1`` subjects under treatment and ``x2`` of ``n2`` under control; ``percent1`` and
        ``percent2``; and ``risk_diff`` (``x1 / n1 - x2 / n2``) with ``risk_diff_low`` and
        ``risk_diff_high``, the 95% limits of Miettinen and Nurminen (1985), not adjusted.

        Totals add ``scope``: "term", "body_system" (``term`` is missing) or "any" (``body_system``
        is missing, and ``term`` names a row of the overview). Strata add ``strata``, the text that
        `mantel_haenszel_exact` reads; ``risk_diff`` is then the mean over strata with the weights
        n1 n2 / (n1 + n2). Exposure adds ``events1`` and ``events2`` (records), ``t1`` and ``t2``
        (days), ``rate1`` and ``rate2``; and onset ``rate_diff``, with its 95% score limits in
        ``rate_diff_low`` and ``rate_diff_high``. `poisson_exact` tests that difference.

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
    records, subjects = adam.DataSet.of("adae", adae), adam.DataSet.of("adsl", adsl)
    min_subjects = check.count("min_subjects", min_subjects, least=0)
    totals = check.flag("totals", totals)
    _check_times(strata, exposure, onset)
    pools, control = read_treatments(treatment, control)
    with noted_warnings() as noted:
        trial = Trial.read(
            records, subjects, [*pools.values(), [control]], subject, population, arm
        )
        filters = _read_events(trial, events)
        extra = _read_overview(records, overview)
        kept = meeting(filters, _emergent(records, emergent) & trial.included[trial.subject])
        counted = kept & trial.compared[trial.subject]
        systems = None if body_system is None else _body_systems(records, body_system)
        terms = records.variable(term, "term")
        stratum = None if strata is None else trial.read_strata(strata)
        days, first_days = _read_times(trial, exposure, onset, counted)

        trial.tell_of_similar_arms()
        trial.tell_of_other_arms(record_arm, counted)
        trial.tell_of_pooled_studies(stratum, counted)
        tell_of_coding(systems, terms, counted)

        wide = {title: meeting(conditions, kept) for title, conditions in extra.items()}
        codings = None if systems is None else Coding.of(systems), Coding.of(terms)
        found = tally(*codings, trial.subject, first_days, kept, totals, wide)
        fewest = {TERM: min_subjects, BODY_SYSTEM: min(min_subjects, 1), ANY: 0}
        least = found.lines["scope"].map(fewest).to_numpy(np.int64)
        parts = []
        for name, members in zip(pools, trial.members, strict=False):
            arms = members, trial.members[-1]
            columns = measures.counts(found, arms)
            if stratum is not None:
                columns["strata"] = measures.within_strata(found, arms, stratum, name)
            if days is not None:
                columns |= measures.rates(found, arms, days, onset is not None)
            parts.append(found.lines.assign(**columns)[columns["x1"] + columns["x2"] >= least])

    table = _joined(list(pools), parts)
    if not (totals or extra):
        del table["scope"]
    settings = {"min_subjects": min_subjects, "control": control, "population": population}
    settings |= {
        "emergent": emergent,
        "arm": arm,
        "strata": strata,
        "exposure": exposure,
        "onset": onset,
    }
    table.attrs[STUDY_KEY] = {
        "version": 1,
        **small_json(settings),
        "events": " and ".join(map(str, filters)),
        "overview": {title: " and ".join(map(str, own)) for title, own in extra.items()},
        "observed": Observed(
            pools={str(name): list(map(str, own)) for name, own in pools.items() if own != [name]},
            terms={
                str(name): int((part["scope"] == TERM).sum())
                for name, part in zip(pools, parts, strict=True)
            },
            warnings=noted,
        ),
    }
    return table


def _joined(treatments: list[Hashable], parts: list[pd.DataFrame]) -> pd.DataFrame:
    """Put the treatments' rows under each other, with their risks right after the counts."""
    table = pd.concat(parts, ignore_index=True)
    table.insert(0, "treatment", pd.Index(treatments).repeat(list(map(len, parts))))
    if "strata" in table:
        table["strata"] = strata_column(table["strata"].tolist())
    last = list(table).index("n2") + 1
    return table.iloc[:, :last].assign(**measures.risks(table)).join(table.iloc[:, last:])


def _check_times(strata: Label | None, exposure: Label | None, onset: Label | None) -> None:
    if onset is not None and exposure is None:
        raise InputError(
            "onset= needs exposure= too, which gives the time at risk of the subjects without the "
            "event."
        )
    if exposure is not None and strata is not None:
        raise InputError(
            "exposure= cannot be combined with strata=, as rates are not computed within strata. "
            "Make a table with each."
        )


def _read_times(
    trial: Trial, exposure: Label | None, onset: Label | None, counted: BoolArray
) -> tuple[FloatArray | None, FloatArray | None]:
    """The days of each subject's exposure, and to each record."""
    days = first_days = None
    if exposure is not None:
        remedy = (
            "Fill these cells in, or leave the subjects out by the flag that population= names."
        )
        days = trial.adsl.days(exposure, "exposure", trial.compared, "compared subject", remedy)
    if onset is not None:
        remedy = (
            "Give the study day, which is 1 on the day of the first dose, and impute unknown ones."
        )
        first_days = trial.adae.days(onset, "onset", counted, "counted record", remedy)
    return days, first_days


def _body_systems(records: adam.DataSet, name: Label) -> adam.Variable:
    try:
        return records.variable(name, "body_system")
    except InputError as error:
        raise InputError(f"{error} To count by term alone, pass body_system=None.") from None


def _emergent(records: adam.DataSet, name: Label | None) -> BoolArray:
    flagged = records.flag(name, "emergent")
    if flagged.size and not flagged.any():
        variable = records.variable(name, "emergent")
        if variable.values.isin(list(MISSING_MARKS)).all():
            warn(
                f"ADAE's {variable.cells.name} is blank in every record, so no event is counted. "
                "Derive that flag, or pass emergent=None to count every record.",
                DoubtfulInputWarning,
            )
    return flagged


def _read_events(trial: Trial, events: Conditions | None) -> list[Condition]:
    conditions = [] if events is None else read_conditions(trial.adae, events, "events")
    for condition in conditions:
        tell_of_unmet(condition, "events", may_be_empty=False)
        trial.tell_of_subgroup(condition)
    return conditions


def _read_overview(records: adam.DataSet, overview: object) -> dict[str, list[Condition]]:
    if overview is None:
        return {}
    if not isinstance(overview, Mapping) or not all(
        isinstance(title, str) and title for title in overview
    ):
        raise InputError(
            "overview= must be a dict from the names of rows to their conditions, such as "
            f"{{'Serious': {{'AESER': 'Y'}}}}, not {shown(overview)}."
        )
    rows = {title: read_conditions(records, own, "overview") for title, own in overview.items()}
    for conditions in rows.values():
        for condition in conditions:
            tell_of_unmet(condition, "overview", may_be_empty=True)
    return rows
