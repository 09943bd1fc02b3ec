# Written by `make stubs`. Do not edit.
# ruff: noqa
# fmt: off
from collections.abc import Hashable
from collections.abc import Iterable
from collections.abc import Mapping
from collections.abc import Sequence
from matplotlib.axes import Axes
from numpy.typing import ArrayLike
from pathlib import Path
from pdmtp.catalogue.guarantees import Dependence
from pdmtp.kernels.joint.null_law import Alternative
from pdmtp.procedures.correlation.samples import SampleGroups
from pdmtp.procedures.families.kernels.adjustments import Combination
from pdmtp.procedures.gatekeeping.kernels.ordered import FamilyComponent
from pdmtp.procedures.gatekeeping.kernels.ordered import SubfamilyVariant
from pdmtp.procedures.graphs import figure
from pdmtp.procedures.graphs.closure import NameGroups
from pdmtp.procedures.graphs.closure import Tests
from pdmtp.procedures.graphs.graph import Graph
from pdmtp.procedures.graphs.parts import Name
from pdmtp.procedures.inputs.statistics import Scale
from pdmtp.procedures.intervals.estimates import Tail
from pdmtp.procedures.inverse_sampling.categories import Labels
from pdmtp.procedures.inverse_sampling.enmn import EnmnFit
from pdmtp.procedures.safety.conditions import Conditions
from pdmtp.procedures.selection.kernels import screening as kernels
from pdmtp.procedures.sequential.spending import Spending
from pdmtp.table.columns import Keys
from pdmtp.table.columns import Label
from pdmtp.table.correlation import Corr
from pdmtp.table.frames import TableOrP
from pdmtp.table.pairs import Pair
from typing import Any
from typing import Literal
import os
import pandas as pd

def adaptive_bh(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, lam: float = 0.5, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Run Benjamini-Hochberg with an estimate of the number of true nulls in place of m.

    It finds more than `bh` where many nulls are false. Unlike that of `qvalue`, its guarantee
    holds for any number of tests. It can exceed alpha if they are correlated.

    Controls: FDR. Assumes: independent p-values.
    Source: Storey, Taylor and Siegmund (2004); Yang (2009), section 5.1.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    lam : float, default 0.5
        The true nulls are estimated as one more than the number of p-values above `lam`, over
        1 - `lam`. Those rows cannot be rejected. `summary` gives the estimate as the share
        ``pi0``, which may exceed 1.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    qvalue : Storey's q-values.
    benjamini_liu : Benjamini-Liu step-down procedure.
    bky : Two-stage Benjamini-Krieger-Yekutieli.
    bh : Benjamini-Hochberg.
    unadjusted : No adjustment.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Storey, Taylor and Siegmund (2004). Strong control, conservative point estimation and
       simultaneous conservative consistency of false discovery rates: a unified approach.
       Journal of the Royal Statistical Society B 66, 187-205.
    .. [2] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
       Dissertation, Temple University.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.001, 0.01, 0.02, 0.03, 0.05, 0.1, 0.3, 0.8]})
    >>> df.mtp.adaptive_bh().mtp.summary()[["rejected", "pi0"]]
              rejected  pi0
    all rows         5  0.5
    """

def adaptive_bonferroni(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, lam: float = 0.5, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Multiply the p-values by the estimated number of true nulls, in place of all tests.

    The table must hold every test made: without the large p-values the estimate is too low.

    Controls: FWER. Assumes: independent p-values.
    With k > 1: k-FWER.
    Source: Yang (2009), chapter 5.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    k : int, default 1
        Bound the chance of `k` or more false rejections.
    lam : float, default 0.5
        With Q p-values above `lam`, the estimate is ``(Q + 1) / (1 - lam)``. It is not capped.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    adaptive_holm : Adaptive Holm.
    two_stage_bonferroni : Two-stage Bonferroni.
    selective_gatekeeping : Selective parallel gatekeeping.
    weighted_selective : Data-driven weighted selection.
    blockwise_bonferroni : Blockwise adaptive Bonferroni.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
       Dissertation, Temple University.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.001, 0.004, 0.01, 0.012, 0.2, 0.7]})
    >>> df.mtp.adaptive_bonferroni()["p_adj"].round(3).tolist()
    [0.004, 0.016, 0.04, 0.048, 0.8, 1.0]
    """

def adaptive_holm(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, lam: float = 0.5, published: bool = False, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Step down as Holm does, never counting more hypotheses than are estimated to be true.

    Taking the smaller of the two counts has a price, which the default pays: a factor of up to
    1.15625 for ``lam=0.5``. The table must hold every test made.

    Controls: FWER. Assumes: independent p-values.
    With k > 1: k-FWER.
    With published=True: this form is known to exceed its level.
    Source: Yang (2009), chapter 5.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    k : int, default 1
        Bound the chance of `k` or more false rejections.
    lam : float, default 0.5
        With Q p-values above `lam`, the estimate is ``(Q + 1) / (1 - lam)``.
    published : bool, default False
        Leave the factor out, as Yang does. The FWER can then be 0.056 at ``alpha=0.05``.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    adaptive_bonferroni : Adaptive Bonferroni.
    two_stage_bonferroni : Two-stage Bonferroni.
    selective_gatekeeping : Selective parallel gatekeeping.
    weighted_selective : Data-driven weighted selection.
    blockwise_bonferroni : Blockwise adaptive Bonferroni.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
       Dissertation, Temple University.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.001, 0.004, 0.01, 0.012, 0.2, 0.7]})
    >>> df.mtp.adaptive_holm()["p_adj"].round(4).tolist()
    [0.0046, 0.0185, 0.045, 0.045, 0.4, 0.7]
    """

def adjust(df: TableOrP, method: str, **arguments: Any) -> pd.DataFrame:
    """Run a method by its name.

    Parameters
    ----------
    df : DataFrame
    method : str
        A name in `methods()`, or one from R's ``p.adjust`` or statsmodels' ``multipletests``.
    **arguments
        The method's own arguments.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.01, 0.04]}).mtp.adjust("fdr_by")["p_adj"].round(2).tolist()
    [0.03, 0.06]
    """

def adverse_event_table(adae: pd.DataFrame, adsl: pd.DataFrame, *, treatment: Hashable | Iterable[Hashable] | Mapping[Any, Any], control: Hashable, min_subjects: int = 1, arm: Label = 'TRT01A', subject: Label = 'USUBJID', body_system: Label | None = 'AEBODSYS', term: Label = 'AEDECOD', population: Label | None = 'SAFFL', emergent: Label | None = 'TRTEMFL', totals: bool = False, overview: Mapping[str, Conditions] | None = None, events: Conditions | None = None, strata: Label | None = None, exposure: Label | None = None, onset: Label | None = None, record_arm: Label | None = 'TRTA') -> pd.DataFrame:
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

    References
    ----------
    .. [1] Miettinen and Nurminen (1985). Comparative analysis of two rates. Statistics in
       Medicine 4, 213-226.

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

def benjamini_bogomolov(df: TableOrP, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, combine: Combination = 'simes', select: Literal['bh', 'sidak', 'bonferroni'] = 'bh', k: int = 1, alpha_select: float | None = None, support: Label | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Select families, then run BH within each at alpha times the share that was selected.

    Controls: average FDR over selected families. Assumes: independent families, with
    independent or positively dependent (PRDS) p-values within each.
    The steps depend on alpha, so ``p_adj`` holds for this alpha only.
    Source: Benjamini and Bogomolov (2014); Zhu (2017), Procedure 3.4 and Remark 3.4.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    family : label or list of labels
        The column that holds each row's family.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    combine : {"simes", "minp", "fisher", "stouffer"}, default "simes"
        How a family's p-values become one. "minp" is the smallest times their number.
    select : {"bh", "sidak", "bonferroni"}, default "bh"
        The rule that selects families.
    k : int, default 1
        For "sidak" and "bonferroni": bound the chance of `k` or more false selections.
    alpha_select : float, optional
        The level of the selection rule. By default, `alpha`.
    support : label, optional
        The column of attainable p-values, for far more power with rare events. Only rows that can
        attain `alpha` are then tested, and only families with such a row count. ``family_p`` is
        the sum of all its rows' chances of a p-value as small as its smallest, and `combine` does
        not apply.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``family_p``, ``selected``, ``p_adj`` and ``reject``.

    See Also
    --------
    conditional_fdr : Conditional FDR within selected families.
    double_fdr : Double FDR.
    group_bh : Group Benjamini-Hochberg.
    p_filter : P-filter.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Benjamini and Bogomolov (2014). Selective inference on multiple families of
       hypotheses. Journal of the Royal Statistical Society B 76, 297-318.
    .. [2] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"pathway": list("aabb"), "p": [0.001, 0.04, 0.2, 0.6]})
    >>> df.mtp.benjamini_bogomolov(family="pathway")
      pathway      p  family_p  selected  p_adj  reject
    0       a  0.001     0.002      True  0.004    True
    1       a  0.040     0.002      True  0.080   False
    2       b  0.200     0.400     False  1.000   False
    3       b  0.600     0.400     False  1.000   False
    """

def benjamini_liu(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Adjust p-values by Benjamini and Liu's step-down procedure, for few tests, mostly false.

    Controls: FDR. Assumes: independent p-values.
    Source: Benjamini and Liu (1999).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    bky : Two-stage Benjamini-Krieger-Yekutieli.
    bh : Benjamini-Hochberg.
    adaptive_bh : Adaptive Benjamini-Hochberg.
    qvalue : Storey's q-values.
    fdp : Lehmann-Romano bound on the false discovery proportion.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Benjamini and Liu (1999). A step-down multiple hypotheses testing procedure that
       controls the false discovery rate under independence. Journal of Statistical Planning and
       Inference 82, 163-170.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.01, 0.08]}).mtp.benjamini_liu()["p_adj"].round(4).tolist()
    [0.0199, 0.04]
    """

def bh(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, dependence: Dependence = 'positive', weight: Label | None = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Adjust p-values by Benjamini and Hochberg's step-up procedure.

    Controls: FDR. Assumes: independent or positively dependent (PRDS) p-values.
    With dependence="arbitrary": assumes any dependence.
    Source: Benjamini and Hochberg (1995); Benjamini and Yekutieli (2001); Genovese, Roeder and
    Wasserman (2006).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    dependence : {"positive", "independent", "arbitrary"}, default "positive"
        "arbitrary" gives the Benjamini-Yekutieli procedure; the other two are the same.
    weight : label, optional
        A column of weights, 0 or more and of any scale, chosen without looking at the p-values.
    m : int or label, optional
        The number of tests made in each group, if the table shows only the smallest p-values. A
        column gives each `by` group its own number.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    bky : Two-stage Benjamini-Krieger-Yekutieli.
    benjamini_liu : Benjamini-Liu step-down procedure.
    adaptive_bh : Adaptive Benjamini-Hochberg.
    qvalue : Storey's q-values.
    fdp : Lehmann-Romano bound on the false discovery proportion.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Benjamini and Hochberg (1995). Controlling the false discovery rate: a practical and
       powerful approach to multiple testing. Journal of the Royal Statistical Society B 57,
       289-300.
    .. [2] Benjamini and Yekutieli (2001). The control of the false discovery rate in multiple
       testing under dependency. Annals of Statistics 29, 1165-1188.
    .. [3] Genovese, Roeder and Wasserman (2006). False discovery control with p-value
       weighting. Biometrika 93, 509-524.

    Examples
    --------
    >>> df = pd.DataFrame({"contrast": list("aabb"), "p": [0.01, 0.04, 0.02, 0.5]})
    >>> df.mtp.bh(by="contrast")
      contrast     p  p_adj  reject
    0        a  0.01   0.02    True
    1        a  0.04   0.04    True
    2        b  0.02   0.04    True
    3        b  0.50   0.50   False
    """

def binomial_exact(df: pd.DataFrame, *, x: Label, n: Label | int, prob: Label | float = 0.5, alternative: Alternative = 'two-sided', support: bool = True, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Test in each row whether the chance of a success is `prob`.

    Controls: none. Assumes: independent trials with one chance of success.
    Source: Clopper and Pearson (1934).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    x : label
        The column that counts the successes.
    n : label or int
        The number of trials: a column, or one number for all rows.
    prob : label or float, default 0.5
        The chance of a success under the null hypothesis: a column or a number.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater": the chance is above `prob`. "two-sided" sums the outcomes that are no likelier
        than the observed one, as R does.
    support : bool, default True
        False adds only ``p``. Large counts then cost no more than small ones.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p`` and ``support``, the p-values that the row's trials allow.
        Both are missing where an input is.

    See Also
    --------
    fisher_exact : Fisher's exact test.
    poisson_exact : Exact test of two Poisson rates.
    mantel_haenszel_exact : Exact Mantel-Haenszel test.
    discrete_bh : Discrete Benjamini-Hochberg.
    roth : Roth's step-up procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Clopper and Pearson (1934). The use of confidence or fiducial limits illustrated in
       the case of the binomial. Biometrika 26, 404-413.

    Examples
    --------
    >>> pd.DataFrame({"heads": [4, 1]}).mtp.binomial_exact(x="heads", n=4)
       heads      p              support
    0      4  0.125  [0.125, 0.625, 1.0]
    1      1  0.625  [0.125, 0.625, 1.0]
    """

def bky(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Run Benjamini-Hochberg twice: once to estimate the number of true nulls, once to test.

    Controls: FDR. Assumes: independent p-values.
    The steps depend on alpha, so ``p_adj`` holds for this alpha only.
    Source: Benjamini, Krieger and Yekutieli (2006), Definition 6.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    bh : Benjamini-Hochberg.
    benjamini_liu : Benjamini-Liu step-down procedure.
    adaptive_bh : Adaptive Benjamini-Hochberg.
    qvalue : Storey's q-values.
    fdp : Lehmann-Romano bound on the false discovery proportion.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Benjamini, Krieger and Yekutieli (2006). Adaptive linear step-up procedures that
       control the false discovery rate. Biometrika 93, 491-507.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.001, 0.002, 0.06, 0.7]}).mtp.bky()["reject"].tolist()
    [True, True, True, False]
    """

def blockwise_bonferroni(df: TableOrP, *, selection: Label | None = None, blocks: int | None = None, block: Label | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, lam: float = 0.5, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Give each block of rows an equal part of alpha, and test it by adaptive Bonferroni.

    Select by a statistic that says nothing about the p-value of a true null, such as the overall
    variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
    the effect, breaks the guarantee.

    Controls: FWER. Assumes: independent rows, and null p-values independent of the selection
    statistic.
    Source: Yu (2018), Definition 5.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    selection : label, optional
        The column of selection statistics, for `blocks`; larger is more promising.
    blocks : int, optional
        Cut the rows into this many blocks, the most promising first. Tied rows stay together.
    block : label, optional
        Or the column that gives each row's block.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    lam : float, default 0.5
        With Q p-values above `lam`, the true nulls are estimated as ``(Q + 1) / (1 - lam)``.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``block``, ``p_adj`` and ``reject``.

    See Also
    --------
    weighted_selective : Data-driven weighted selection.
    blockwise_gatekeeping : Blockwise parallel gatekeeping.
    selective_gatekeeping : Selective parallel gatekeeping.
    blockwise_weighted : Blockwise data-driven weights.
    two_stage_bonferroni : Two-stage Bonferroni.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
    >>> df.mtp.blockwise_bonferroni(selection="variance", blocks=2)["p_adj"].round(3).tolist()
    [0.04, 1.0, 0.032, 1.0]
    """

def blockwise_gatekeeping(df: TableOrP, *, selection: Label | None = None, blocks: int | None = None, block: Label | None = None, order: Sequence[Label] | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Test the blocks in turn by Bonferroni, each rejection passing its level to the next block.

    The blocks start with parts of alpha in proportion to 1 over their cumulative sizes, except
    for the last, which only inherits.

    Select by a statistic that says nothing about the p-value of a true null, such as the overall
    variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
    the effect, breaks the guarantee.

    Controls: FWER. Assumes: null p-values independent of all selection statistics.
    Source: Yu (2018), Definition 6.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    selection : label, optional
        The column of selection statistics, for `blocks`; larger is more promising.
    blocks : int, optional
        Cut the rows into this many blocks, the most promising first. Tied rows stay together.
    block : label, optional
        Or the column that gives each row's block. It holds numbers, an ordered categorical, or
        labels that `order` lists.
    order : list of labels, optional
        The labels of `block` in testing order.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``block``, ``p_adj`` and ``reject``.

    See Also
    --------
    blockwise_bonferroni : Blockwise adaptive Bonferroni.
    blockwise_weighted : Blockwise data-driven weights.
    weighted_selective : Data-driven weighted selection.
    selective_gatekeeping : Selective parallel gatekeeping.
    two_stage_bonferroni : Two-stage Bonferroni.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
    >>> df.mtp.blockwise_gatekeeping(selection="variance", blocks=2)["p_adj"].round(3).tolist()
    [0.02, 0.6, 0.02, 1.0]
    """

def blockwise_weighted(df: TableOrP, *, selection_p: Label, blocks: int | None = None, block: Label | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, lam: float = 0.5, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Share alpha among blocks of rows, as their selection p-values suggest.

    Each block gets a part of alpha in proportion to its estimated share of false nulls, and is
    tested by adaptive Bonferroni. A block whose part is 0 gets ``p_adj`` 1.

    Select by a statistic that says nothing about the p-value of a true null, such as the overall
    variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
    the effect, breaks the guarantee.

    Controls: FWER. Assumes: independent rows, and null p-values independent of the selection
    statistic.
    Source: Yu (2018), Definition 7.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    selection_p : label
        The column of the selection statistic's own p-values; smaller is more promising.
    blocks : int, optional
        Cut the rows into this many blocks, the most promising first. Tied rows stay together.
    block : label, optional
        Or the column that gives each row's block.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    lam : float, default 0.5
        With Q p-values above `lam`, the true nulls are estimated as ``(Q + 1) / (1 - lam)``.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``block``, ``p_adj`` and ``reject``.

    See Also
    --------
    blockwise_gatekeeping : Blockwise parallel gatekeeping.
    blockwise_bonferroni : Blockwise adaptive Bonferroni.
    weighted_selective : Data-driven weighted selection.
    selective_gatekeeping : Selective parallel gatekeeping.
    two_stage_bonferroni : Two-stage Bonferroni.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.02, 0.004, 0.6], "sp": [0.01, 0.04, 0.7, 0.9]})
    >>> df.mtp.blockwise_weighted(selection_p="sp", blocks=2)["p_adj"].round(3).tolist()
    [0.04, 0.08, 0.032, 1.0]
    """

def bonferroni(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, weight: Label | None = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Adjust p-values by Bonferroni's correction: multiply by the number of tests.

    Controls: FWER. Assumes: any dependence.
    With k > 1: k-FWER.
    Source: Dunn (1961); Lehmann and Romano (2005).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    k : int, default 1
        Bound the chance of `k` or more false rejections.
    weight : label, optional
        A column of weights, 0 or more and of any scale, chosen without looking at the p-values.
    m : int or label, optional
        The number of tests made in each group, if the table shows only the smallest p-values. A
        column gives each `by` group its own number.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    holm : Holm's step-down procedure.
    sidak : Sidak.
    holm_sidak : Holm-Sidak step-down procedure.
    hochberg : Hochberg's step-up procedure.
    hommel : Hommel's procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Dunn (1961). Multiple comparisons among means. Journal of the American Statistical
       Association 56, 52-64.
    .. [2] Lehmann and Romano (2005). Generalizations of the familywise error rate. Annals of
       Statistics 33, 1138-1154.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [1e-6, 1e-4, 0.002]})
    >>> df.mtp.bonferroni(m=2000)["p_adj"].round(3).tolist()
    [0.002, 0.2, 1.0]
    """

def combination_test(df: pd.DataFrame, *, graph: Graph, first: Label, second: Label, share: float = 0.5, hypothesis: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Test a graph of hypotheses after two stages, between which arms may have been dropped.

    Arms may be dropped by any rule, and the second stage may change in size. Each intersection
    has a weighted Bonferroni test in each stage, in the second among its continued members, and
    the inverse normal method combines the two. The limit is 20 hypotheses.

    Controls: FWER. Assumes: one-sided p-values from separate subjects in the two stages.
    Source: Bauer and Kieser (1999); Bretz et al. (2009).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    graph : Graph
        The strategy for all the hypotheses that started, without requirements.
    first, second : label
        The columns of one-sided p-values, each from the subjects of its own stage alone, and
        never from the data so far. `second` is missing for a hypothesis that was dropped. A
        missing `first` acts as 1.
    share : float, default 0.5
        The first stage's part of the information as it was planned, not as it turned out.
    hypothesis : label, optional
        The column of the hypotheses' names, as in `graphical`.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    graphical : Graphical test.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Bauer and Kieser (1999). Combining different phases in the development of medical
       treatments within a single trial. Statistics in Medicine 18, 1833-1848.
    .. [2] Bretz, Maurer, Brannath and Posch (2009). A graphical approach to sequentially
       rejective multiple test procedures. Statistics in Medicine 28, 586-604.

    Examples
    --------
    >>> doses = pd.DataFrame({"stage1": [0.02, 0.1, 0.3], "stage2": [0.03, None, None]})
    >>> doses.mtp.combination_test(graph=Graph.holm(3), first="stage1", second="stage2")
       stage1  stage2     p_adj  reject
    0    0.02    0.03  0.007564    True
    1    0.10     NaN  1.000000   False
    2    0.30     NaN  1.000000   False
    """

def combine(df: TableOrP, *, method: Literal['simes', 'bonferroni', 'fisher', 'stouffer', 'cauchy', 'brown', 'cai_sarkar'] = 'simes', p: Label | None = None, by: Keys = None, weight: Label | None = None, share: float = 0.5, corr: Corr | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Combine each group's p-values into one, for the hypothesis that all its nulls are true.

    The result is a table of hypotheses, such as genes in place of their transcripts, which any
    procedure can then adjust.

    Controls: type I error of each group. Assumes: independent or positively dependent (PRDS)
    p-values.
    With method="bonferroni": assumes any dependence.
    With method="fisher" or "stouffer" or "cai_sarkar": assumes independent p-values.
    With method="cauchy": assumes independent p-values, or correlated ones and a very small
    level.
    With method="brown": assumes one-sided normal statistics of known correlation; there is no
    proof of this.
    Source: Simes (1986); Fisher (1932); Liu and Xie (2020); Brown (1975); Kost and McDermott
    (2002); Cai and Sarkar (2008).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    method : str, default "simes"
        "simes", "bonferroni" and "cauchy" respond to a few small p-values; "fisher" and
        "stouffer" to many moderate ones; "cai_sarkar" lies between. "brown" is Fisher's method
        with an approximate allowance for `corr`. One p-value of 1 makes "cauchy" give 1.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    by : label or list of labels, optional
        The groups. By default, the whole table is one.
    weight : label, optional
        For "cauchy": a column of weights, 0 or more, chosen without looking at the p-values.
    share : float, default 0.5
        For "cai_sarkar": the share of the level that the smallest p-value gets; 1 gives Simes.
    corr : float, array or DataFrame, optional
        For "brown": the correlation of the statistics. A number is common to all pairs. A matrix
        applies within each group, an array in row order and a frame by the rows' labels.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        A row for each group, with ``tests`` (its rows that have a p-value) and ``p``, which is
        missing where there are none.

    See Also
    --------
    true_discoveries : True discoveries in chosen sets, by closed Simes tests.
    stagewise : Stagewise screening and confirmation.
    covariate_bh : Benjamini-Hochberg with weights learnt from a covariate.
    covariate_bonferroni : Bonferroni with weights learnt from a covariate.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Simes (1986). An improved Bonferroni procedure for multiple tests of significance.
       Biometrika 73, 751-754.
    .. [2] Fisher (1932). Statistical Methods for Research Workers, 4th edition. Oliver and
       Boyd.
    .. [3] Liu and Xie (2020). Cauchy combination test: a powerful test with analytic p-value
       calculation under arbitrary dependency structures. Journal of the American Statistical
       Association 115, 393-402.
    .. [4] Brown (1975). A method for combining non-independent, one-sided tests of
       significance. Biometrics 31, 987-992.
    .. [5] Kost and McDermott (2002). Combining dependent p-values. Statistics and Probability
       Letters 60, 183-190.
    .. [6] Cai and Sarkar (2008). Modified Simes' critical values under independence. Statistics
       and Probability Letters 78, 1362-1368.

    Examples
    --------
    >>> df = pd.DataFrame({"gene": list("aaabb"), "p": [0.004, 0.3, 0.5, 0.2, 0.4]})
    >>> df.mtp.combine(by="gene").mtp.bh()
          tests      p  p_adj  reject
    gene
    a         3  0.012  0.024    True
    b         2  0.400  0.400   False
    """

def compare(df: TableOrP, methods: Sequence[str] | Mapping[str, Mapping[str, Any]], *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False, **arguments: Any) -> pd.DataFrame:
    """Run several methods side by side.

    A guarantee holds for a method chosen in advance, not for the one that rejects most.

    Parameters
    ----------
    df : DataFrame
    methods : list of str, or dict
        Names as for `adjust`; or a dict from a label to its own arguments, among which
        ``"method"`` names the method if the label does not.
    p, alpha, by, prefix, overwrite
        As in every method.
    **arguments
        Passed to each of the methods that takes them. An argument that a method gained after the
        first release (`k` in `hochberg`) is not passed to it beside one that always had it
        (`holm`): put it into that method's own dict.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj_<method>`` and ``reject_<method>`` for each.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.04, 0.03]}).mtp.compare(["holm", "bh"])
          p  p_adj_holm  reject_holm  p_adj_bh  reject_bh
    0  0.04        0.06        False      0.04       True
    1  0.03        0.06        False      0.04       True
    """

def conditional_fdr(df: TableOrP, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, combine: Literal['minp', 'fisher', 'stouffer'] = 'minp', select: Literal['sidak', 'bonferroni', 'bh'] = 'sidak', k: int = 1, alpha_select: float | None = None, threshold: float | None = None, support: Label | None = 'auto', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Select families, then control the FDR within each, given that it was selected.

    Controls: conditional FDR. Assumes: independent p-values within each family, and the
    attainable values of discrete ones.
    The steps depend on alpha, so ``p_adj`` holds for this alpha only.
    With select="bh": assumes independent p-values, within and between families, and the
    attainable values of discrete ones.
    Source: Zhu (2017), Procedure 3.6.

    Independence matters: at a correlation of 0.5 within a family, the conditional FDR can pass
    0.7 at an alpha of 0.05. Use `benjamini_bogomolov` for correlated tests. Fix the selection
    rule before you see the data.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    family : label or list of labels
        The column that holds each row's family, such as its body system or pathway.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    combine : {"minp", "fisher", "stouffer"}, default "minp"
        How a family's p-values become one. "minp" is the smallest times their number.
    select : {"sidak", "bonferroni", "bh"}, default "sidak"
        The rule that selects families. Sidak's needs them to be independent of each other. So
        does "bh", which holds the FDR among the families at `alpha_select`, and takes no `k`.
    k : int, default 1
        Bound the chance of selecting `k` or more families that hold only true nulls.
    alpha_select : float, optional
        That bound. By default, `alpha`.
    threshold : float, optional
        A fixed cut in place of `select`, `k` and `alpha_select`: on the family's smallest
        p-value for "minp", else on ``family_p``. It bounds no error among families.
    support : label or None, default "auto"
        The column of attainable p-values, which discrete tests need to keep the guarantee.
        "auto" uses ``support`` if it is there. None treats p as continuous, as the paper does.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``family_p``, ``selected``, ``p_cond`` (the p-value given the
        selection; missing in other families), ``p_adj`` and ``reject``.

    See Also
    --------
    benjamini_bogomolov : Benjamini-Bogomolov.
    double_fdr : Double FDR.
    group_bh : Group Benjamini-Hochberg.
    p_filter : P-filter.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"system": list("aabb"), "p": [0.0001, 0.3, 0.04, 0.6]})
    >>> df.mtp.conditional_fdr(family="system", threshold=0.01)
      system       p  family_p  selected  p_cond  p_adj  reject
    0      a  0.0001    0.0002      True    0.01   0.02    True
    1      a  0.3000    0.0002      True    0.30   0.30   False
    2      b  0.0400    0.0800     False     NaN   1.00   False
    3      b  0.6000    0.0800     False     NaN   1.00   False
    """

def contrasts(estimates: Mapping[Any, float] | ArrayLike, covariance: pd.DataFrame | ArrayLike, matrix: pd.DataFrame | Mapping[Any, Any] | ArrayLike | None = None, dof: float | None = None) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Test linear combinations of a model's coefficients, and give their correlations.

    Labelled inputs are matched by their labels, and bare arrays by position. The p-values are
    two-sided and not adjusted: pass both results on to `max_t` or `simultaneous_ci`, with `dof`.

    Parameters
    ----------
    estimates : Series, dict or array
        The coefficients, such as statsmodels' ``fit.params``.
    covariance : DataFrame or array
        Their covariance matrix, such as ``fit.cov_params()``. A frame may hold further labels.
    matrix : DataFrame, dict or array, optional
        A row of weights for each contrast, or ``{name: {coefficient: weight}}``. A coefficient
        that is not named has the weight 0. By default each coefficient is tested by itself, the
        intercept too.
    dof : float, optional
        The residual degrees of freedom of a linear model. Normal statistics if None.

    Returns
    -------
    table : DataFrame
        A row for each contrast, with ``estimate``, ``se``, ``t``, ``dof`` (if given) and ``p``.
    corr : DataFrame
        The correlations of the contrasts, labelled like `table`.

    References
    ----------
    .. [1] Hothorn, Bretz and Westfall (2008). Simultaneous inference in general parametric
       models. Biometrical Journal 50, 346-363.

    Examples
    --------
    >>> estimates = pd.Series({"low": 1.0, "high": 3.0})
    >>> weights = {"high": {"high": 1}, "high - low": {"high": 1, "low": -1}}
    >>> table, corr = contrasts(estimates, [[1.0, 0.5], [0.5, 1.0]], weights, dof=30)
    >>> table.mtp.max_t(corr=corr, sides=2, dof=30).round(4)
                estimate   se    t   dof       p   p_adj  reject
    high             3.0  1.0  3.0  30.0  0.0054  0.0102    True
    high - low       2.0  1.0  2.0  30.0  0.0546  0.0546   False
    """

def correlated_holm(df: TableOrP, *, corr: Corr, sides: Literal[1, 2], dof: float | None = None, k: int = 1, bound: Literal['hunter', 'kounias', 'average'] = 'hunter', pair: Pair | None = None, published: bool = False, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Step down like Holm, less the chance that pairs of the remaining tests reject together.

    It rejects all that Holm's procedure does, and the more the stronger the correlations.

    Controls: FWER. Assumes: jointly normal or t statistics with the given correlations.
    With k > 1: k-FWER.
    With pair=: assumes jointly normal or t statistics with the given correlations, each testing
    that two means are equal.
    With published=True and k > 1: this form is known to exceed its level.
    Source: Yang (2009), chapters 3 and 4; Hunter (1976); Boros and Prekopa (1989).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    corr : float, array or DataFrame
        The correlation of the test statistics: one for all pairs, a matrix of up to 500 in row
        order, or a frame labelled like the index of `df`. It applies within each group.
    sides : {1, 2}
        Whether the p-values are one-sided (upper tail) or two-sided.
    dof : float, optional
        The degrees of freedom of t statistics that share one variance estimate. Normal if None.
    k : int, default 1
        Bound the chance of `k` or more false rejections.
    bound : {"hunter", "kounias", "average"}, default "hunter"
        The pairs that count for ``k=1``: those of the best spanning tree (the sharpest), of the
        best star, or of the average star. All agree under equal correlation.
    pair : two labels, optional
        The columns that name the two means, of at most 10, that each row compares. A step then
        covers only the sets of pairs that can all be equal (Shaffer 1986; Yang's Remark 3.4).
        It needs ``sides=2`` and ``k=1``.
    published : bool, default False
        For ``k > 1``, use Yang's Theorem 4.3 as printed, which does not control the k-FWER.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    seneta_chen : Seneta and Chen's step-down procedure.
    max_t : Max-T (Dunnett).
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
       Dissertation, Temple University.
    .. [2] Hunter (1976). An upper bound for the probability of a union. Journal of Applied
       Probability 13, 597-603.
    .. [3] Boros and Prekopa (1989). Closed form two-sided bounds for probabilities that at
       least r and exactly r out of n events occur. Mathematics of Operations Research 14,
       317-342.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.02, 0.03, 0.2]})
    >>> df.mtp.correlated_holm(corr=0.9, sides=2).round(4)
          p   p_adj  reject
    0  0.02  0.0383    True
    1  0.03  0.0431    True
    2  0.20  0.2000   False
    """

def covariate_bh(df: TableOrP, *, covariate: Label, p: Label | None = None, alpha: float = 0.05, by: Keys = None, adaptive: bool = False, tau: float = 0.1, lam: float = 0.5, folds: int = 5, fold: Label | None = None, seed: int = 0, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Run Benjamini-Hochberg with weights that favour the rows whose covariate is promising.

    This is independent hypothesis weighting (IHW). The rows are dealt into folds, and each fold's
    weights are learnt from the others. The guarantee holds for any number of tests. The numbers
    differ from those of R's IHW package, which learns its weights in another way.

    Controls: FDR. Assumes: independent p-values, and a covariate that is independent of the
    p-value under the null.
    Source: Ignatiadis and Huber (2021).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    covariate : label
        A column of numbers or of labels that bears on a test's power or promise, and not on its
        p-value under the null: a gene's mean count, a variant's sample size. Never an effect or a
        test statistic. Of numbers and ordered categoricals, only the ranks matter.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    adaptive : bool, default False
        Estimate the share of true nulls too, which finds more where many nulls are false. It is
        off by default because it can exceed alpha when the tests are correlated.
    tau : float, default 0.1
        Only rows with a p-value at or below `tau` can be rejected, and the weights are learnt
        without telling those p-values apart. Raise it if alpha is above it.
    lam : float, default 0.5
        With `adaptive`, the p-values above `lam` count towards the true nulls. At least `tau`.
    folds : int, default 5
        The number of random folds.
    fold : label, optional
        A column that names the folds instead, such as the chromosome, so that related tests
        share a fold.
    seed : int, default 0
        For the random folds. Fix it in advance: the best of several seeds has no guarantee.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``covariate_weight``, ``fold`` (from 1), ``p_adj`` and ``reject``.

    See Also
    --------
    stagewise : Stagewise screening and confirmation.
    covariate_bonferroni : Bonferroni with weights learnt from a covariate.
    true_discoveries : True discoveries in chosen sets, by closed Simes tests.
    combine : Combined p-values.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Ignatiadis and Huber (2021). Covariate powered cross-weighted multiple testing.
       Journal of the Royal Statistical Society B 83, 720-751.

    Examples
    --------
    >>> import pdmtp
    >>> genes = pdmtp.datasets.load("khan")
    >>> weighted = genes.mtp.covariate_bh(covariate="variance")
    >>> weights = weighted.sort_values("variance")["covariate_weight"]
    >>> bool(weights.iloc[0] < 1 < weights.iloc[-1])
    True
    """

def covariate_bonferroni(df: TableOrP, *, covariate: Label, p: Label | None = None, alpha: float = 0.05, by: Keys = None, folds: int = 5, fold: Label | None = None, seed: int = 0, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Run Bonferroni's procedure with weights that favour the rows whose covariate is promising.

    Each fold's weights are learnt from the others. Tests within a fold may depend on each other
    in any way, so for correlated tests name folds that keep them together.

    Controls: FWER. Assumes: independent folds, and a covariate that is independent of the
    p-value under the null.
    Source: Ignatiadis and Huber (2021).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    covariate : label
        A column of numbers or of labels that bears on a test's power or promise, and not on its
        p-value under the null. Never an effect or a test statistic.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    folds : int, default 5
        The number of random folds.
    fold : label, optional
        A column that names the folds instead, such as the chromosome.
    seed : int, default 0
        For the random folds. Fix it in advance: the best of several seeds has no guarantee.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``covariate_weight``, ``fold`` (from 1), ``p_adj`` and ``reject``.

    See Also
    --------
    covariate_bh : Benjamini-Hochberg with weights learnt from a covariate.
    stagewise : Stagewise screening and confirmation.
    true_discoveries : True discoveries in chosen sets, by closed Simes tests.
    combine : Combined p-values.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Ignatiadis and Huber (2021). Covariate powered cross-weighted multiple testing.
       Journal of the Royal Statistical Society B 83, 720-751.

    Examples
    --------
    >>> import pdmtp
    >>> genes = pdmtp.datasets.load("khan")
    >>> weighted = genes.mtp.covariate_bonferroni(covariate="variance")
    >>> bool(weighted["reject"].sum() > genes.mtp.bonferroni()["reject"].sum())
    True
    """

def discrete_bh(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', direction: Literal['up', 'down'] = 'up', adaptive: bool = False, dependence: Literal['independent', 'arbitrary'] = 'independent', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Test by the procedures HSU, HSD, AHSU and AHSD, which adapt BH to discrete tests.

    Step k compares a sum over the tests' null distributions at p with ``alpha * k``, and
    ``p_adj`` is alpha times the ratio of the two, made monotone.

    Controls: FDR. Assumes: independent p-values.
    The steps depend on alpha, so ``p_adj`` holds for this alpha only.
    With direction="down": p_adj holds for every alpha.
    With dependence="arbitrary": assumes any dependence; p_adj holds for every alpha.
    Source: Doehler, Durand and Roquain (2018); Doehler (2018).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.
    direction : {"up", "down"}, default "up"
        Step up from the largest p-value, or down from the smallest. Neither always rejects more.
    adaptive : bool, default False
        Sum only the m - k + 1 largest terms at step k. This rejects at least as much.
    dependence : {"independent", "arbitrary"}, default "independent"
        "arbitrary" is the discrete Benjamini-Yekutieli procedure. It steps up, is not adaptive,
        and rejects all that ``bh(dependence="arbitrary")`` does.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    roth : Roth's step-up procedure.
    fisher_exact : Fisher's exact test.
    tarone_holm : Tarone-Holm step-down procedure.
    binomial_exact : Exact binomial test.
    tarone : Tarone's modified Bonferroni procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Doehler, Durand and Roquain (2018). New FDR bounds for discrete and heterogeneous
       tests. Electronic Journal of Statistics 12, 1867-1900.
    .. [2] Doehler (2018). A discrete modification of the Benjamini-Yekutieli procedure.
       Econometrics and Statistics 5, 137-147.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
    >>> df.mtp.discrete_bh(direction="down")["p_adj"].round(4).tolist()
    [0.0101, 0.0259]
    """

def discrete_bonferroni(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Adjust each p-value to the sum of all tests' chances of one as small.

    It rejects all that Bonferroni's and Tarone's procedures do.

    Controls: FWER. Assumes: any dependence.
    Source: Zhu (2017), Procedures 2.1 and 2.2.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    discrete_sidak : Discrete Sidak.
    discrete_holm : Discrete Holm step-down procedure.
    discrete_hochberg : Discrete Hochberg step-up procedure.
    tarone : Tarone's modified Bonferroni procedure.
    tarone_holm : Tarone-Holm step-down procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
    >>> df.mtp.discrete_bonferroni()["p_adj"].round(4).tolist()
    [0.01, 0.05]
    """

def discrete_hochberg(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Step up, summing the remaining tests' chances of a p-value as small.

    It rejects all that Hochberg's procedure and `discrete_holm` do. Outside the two cases of
    Zhu's Theorems 2.3 and 2.4 it has no proof; `discrete_holm` always has one.

    Controls: FWER. Assumes: null p-values with one support and positive dependence (PRDS), or
    with two points each.
    The proof is partial: it covers only some cases.
    Source: Zhu (2017), Procedure 2.4.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    discrete_holm : Discrete Holm step-down procedure.
    tarone : Tarone's modified Bonferroni procedure.
    discrete_sidak : Discrete Sidak.
    tarone_holm : Tarone-Holm step-down procedure.
    discrete_bonferroni : Discrete Bonferroni.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.03, 0.04], "support": [[0.03, 1], [0.025, 0.04, 1]]})
    >>> df.mtp.discrete_hochberg()["p_adj"].round(4).tolist()
    [0.04, 0.04]
    """

def discrete_holm(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', weight: Label | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Step down, summing the remaining tests' chances of a p-value as small.

    It rejects all that Holm's procedure, `tarone_holm` and `discrete_bonferroni` do. With
    weights it steps in order of q = p / w, and test j adds its chance of a p-value of at most
    w_j q; a row of weight 0 is never rejected.

    Controls: FWER. Assumes: any dependence.
    Source: Zhu (2017), Procedure 2.3.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.
    weight : label, optional
        A column of weights, 0 or more and of any scale, chosen without looking at the p-values.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    discrete_sidak : Discrete Sidak.
    discrete_hochberg : Discrete Hochberg step-up procedure.
    discrete_bonferroni : Discrete Bonferroni.
    tarone : Tarone's modified Bonferroni procedure.
    tarone_holm : Tarone-Holm step-down procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.03, 0.04], "support": [[0.03, 1], [0.025, 0.04, 1]]})
    >>> df.mtp.discrete_holm()["p_adj"].round(4).tolist()
    [0.055, 0.055]
    """

def discrete_sidak(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', step: Literal['single', 'down'] = 'single', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Adjust each p-value to the chance that any of the independent tests gives one as small.

    It rejects all that Sidak's correction and `discrete_bonferroni` do.

    Controls: FWER. Assumes: independent p-values.
    Source: Sidak (1967); Zhu (2017).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.
    step : {"single", "down"}, default "single"
        "down" takes that chance over the remaining tests only, and rejects all that
        `discrete_holm` does too.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    discrete_bonferroni : Discrete Bonferroni.
    discrete_holm : Discrete Holm step-down procedure.
    discrete_hochberg : Discrete Hochberg step-up procedure.
    tarone : Tarone's modified Bonferroni procedure.
    tarone_holm : Tarone-Holm step-down procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Sidak (1967). Rectangular confidence regions for the means of multivariate normal
       distributions. Journal of the American Statistical Association 62, 626-633.
    .. [2] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
    >>> df.mtp.discrete_sidak()["p_adj"].round(4).tolist()
    [0.01, 0.0496]
    """

def disproportionality(df: pd.DataFrame, *, x1: Label, n1: Label | int, x2: Label, n2: Label | int, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Measure how much more often an event is reported with a drug than with all other drugs.

    It decides nothing. For signals, run `fisher_exact` on the same counts, then `discrete_bh`.

    Controls: per-interval error rate. Assumes: independent reports, and counts that are not
    small.
    Source: Evans, Waller and Davis (2001); Rothman, Lanes and Sacks (2004); Noren, Hopstadius
    and Bate (2013).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    x1, x2 : label
        The columns that count the reports with the event, for the drug and for all other drugs.
    n1, n2 : label or int
        All reports for the drug, and for all other drugs: a column, or one number for all rows.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``prr`` (the proportional reporting ratio), ``ror`` (the reporting
        odds ratio) and ``ic`` (the information component, a shrunken log2 of observed over
        expected reports), each with 95% limits in ``_low`` and ``_high``. The two ratios have Wald
        limits on the log scale, which are missing where a cell of the 2 x 2 table is 0.

    See Also
    --------
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Evans, Waller and Davis (2001). Use of proportional reporting ratios (PRRs) for
       signal generation from spontaneous adverse drug reaction reports. Pharmacoepidemiology
       and Drug Safety 10, 483-486.
    .. [2] Rothman, Lanes and Sacks (2004). The reporting odds ratio and its advantages over the
       proportional reporting ratio. Pharmacoepidemiology and Drug Safety 13, 519-523.
    .. [3] Noren, Hopstadius and Bate (2013). Shrinkage observed-to-expected ratios for robust
       and transparent large-scale pattern discovery. Statistical Methods in Medical Research
       22, 57-69.

    Examples
    --------
    >>> df = pd.DataFrame({"drug": [10], "others": [100]})
    >>> df.mtp.disproportionality(x1="drug", n1=200, x2="others", n2=10_000).round(2).iloc[:, 2:]
       prr  prr_low  prr_high   ror  ror_low  ror_high    ic  ic_low  ic_high
    0  5.0     2.65      9.43  5.21     2.68     10.14  1.98    0.95     2.74
    """

def double_fdr(df: TableOrP, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, version: Literal[2012, 2004] = 2012, alpha_select: float | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Select families by BH, then run BH within each, with no allowance for the selection.

    Controls: FDR. Assumes: independent p-values.
    There is no proof of this.
    The steps depend on alpha, so ``p_adj`` holds for this alpha only.
    Source: Mehrotra and Heyse (2004); Mehrotra and Adewale (2012); Zhu (2017), Procedures 3.2
    and 3.3.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    family : label or list of labels
        The column that holds each row's family.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    version : {2012, 2004}, default 2012
        A family's p-value is Simes' (2012), or its smallest (2004).
    alpha_select : float, optional
        The level of BH among the families. By default, `alpha`.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``family_p``, ``selected``, ``p_adj`` and ``reject``.

    See Also
    --------
    group_bh : Group Benjamini-Hochberg.
    p_filter : P-filter.
    benjamini_bogomolov : Benjamini-Bogomolov.
    conditional_fdr : Conditional FDR within selected families.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Mehrotra and Heyse (2004). Use of the false discovery rate for evaluating clinical
       safety data. Statistical Methods in Medical Research 13, 227-238.
    .. [2] Mehrotra and Adewale (2012). Flagging clinical adverse experiences: reducing false
       discoveries without materially compromising power for detecting true signals. Statistics
       in Medicine 31, 1918-1930.
    .. [3] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"system": list("aabb"), "p": [0.001, 0.04, 0.2, 0.6]})
    >>> df.mtp.double_fdr(family="system")["p_adj"].tolist()
    [0.002, 0.04, 1.0, 1.0]
    """

def dunnett(df: TableOrP, *, sides: Literal[1, 2] = 2, step: Literal['single', 'down'] = 'single', dof: Label | float | None = 'dof', p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Compare several groups with one control, by the joint distribution of their t statistics.

    This is `max_t` with the correlations that the sizes ``n1`` (of the control, ``group1``) and
    ``n2`` imply, as ``pairwise(control=...)`` gives them. It takes up to 200 groups, or 10,000 of
    one size.

    Controls: FWER. Assumes: independent normal means with one pooled variance.
    Source: Dunnett (1955); Dunnett and Tamhane (1991).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    sides : {1, 2}, default 2
        Whether the p-values are one-sided, all in the same direction, or two-sided.
    step : {"single", "down"}, default "single"
        Compare every row with all, or drop each rejected one before the next step, which rejects
        more but gives no limits.
    dof : label, float or None, default "dof"
        The degrees of freedom of the pooled variance, or None for normal statistics.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject``. If it has the columns ``estimate`` and
        ``se``, a two-sided single step also adds the limits ``ci_low`` and ``ci_high``.

    See Also
    --------
    pairwise : The table of comparisons, from the measurements.
    simultaneous_ci : One-sided limits, with the correlations of `many_to_one_corr`.
    tukey : Tukey's test of all pairs.
    shaffer : Shaffer's step-down procedure for all pairs.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Dunnett (1955). A multiple comparison procedure for comparing several treatments with
       a control. Journal of the American Statistical Association 50, 1096-1121.
    .. [2] Dunnett and Tamhane (1991). Step-down multiple tests for comparing treatments with a
       control in unbalanced one-way layouts. Statistics in Medicine 10, 939-947.

    Examples
    --------
    >>> data = pd.DataFrame({"dose": [0, 0, 5, 5, 10, 10], "y": [1, 3, 4, 6, 11, 13]})
    >>> result = data.mtp.pairwise(value="y", group="dose", control=0).mtp.dunnett()
    >>> result[["group2", "estimate", "ci_low", "ci_high", "p_adj"]].round(3)
       group2  estimate  ci_low  ci_high  p_adj
    0       5       3.0  -2.468    8.468  0.196
    1      10      10.0   4.532   15.468  0.010
    """

def enmn_logit(df: pd.DataFrame, *, counts: Labels, special: Labels, covariates: Labels = None, reference: Label | None = None, published: bool = False) -> EnmnFit:
    """Fit the extended negative multinomial logit model to inverse samples.

    Each row is a sample that went on until a set number of special events had been seen. The log
    of each category's probability over the reference's is linear in the covariates. With all
    categories special, this is the ordinary multinomial logit model.

    Assumes: independent trials, with the same probabilities throughout a sample. Tests and
    intervals are Wald's, for many trials, and are not adjusted for multiplicity.
    Source: Zhu (2017), chapter 4.

    Parameters
    ----------
    df : DataFrame
        One row for each sample.
    counts : list of labels
        The columns of counts, one for each category.
    special : label or list of labels
        Those of them whose events stop the sampling. Their sum is the row's k, which may vary.
    covariates : label or list of labels, optional
        Numeric or boolean columns. An intercept is always added.
    reference : label, optional
        The category with which the others are compared; by default the last of `counts`.
    published : bool, default False
        Use equation 4.4.6 as printed, whose standard errors are too small.

    Returns
    -------
    EnmnFit

    References
    ----------
    .. [1] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
       Dissertation, New Jersey Institute of Technology.
    .. [2] Dhar (1995). Extension of a negative multinomial model. Communications in Statistics
       - Theory and Methods 24, 39-57.

    Examples
    --------
    >>> df = pd.DataFrame({"dose": [0, 0, 1, 1], "mild": [28, 32, 9, 11], "severe": [5, 5, 5, 5]})
    >>> fit = enmn_logit(df, counts=["severe", "mild"], special="severe", covariates="dose")
    >>> fit.coefficients.round(3)
      category       term  estimate     se      p
    0   severe  intercept    -1.792  0.342  0.000
    1   severe       dose     1.099  0.516  0.033
    """

def fallback(df: TableOrP, *, weight: Label, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Test each row at its share of alpha, plus the level of the row above if that is rejected.

    The order of the rows must be fixed before the data are seen. A row of weight 0 can inherit a
    level, and the last row passes nothing back. A missing p-value acts as 1 and keeps its weight.

    Controls: FWER. Assumes: any dependence.
    Source: Wiens (2003).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    weight : label
        A column of weights, 0 or more and of any scale. They are scaled to sum to 1.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    fixed_sequence : Fixed sequence.
    gatekeeping : Serial, parallel and mixture gatekeeping.
    subfamilywise : Subfamilywise testing.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Wiens (2003). A fixed sequence Bonferroni procedure for testing multiple endpoints.
       Pharmaceutical Statistics 2, 211-215.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.2, 0.01, 0.02], "w": [2, 1, 1]})
    >>> df.mtp.fallback(weight="w")
          p  w  p_adj  reject
    0  0.20  2   0.40   False
    1  0.01  1   0.04    True
    2  0.02  1   0.04    True
    """

def fcp_ci(df: pd.DataFrame, *, estimate: Label, se: Label | float = 1.0, dof: Label | float | None = None, selected: Label | None = None, cutoff: float | None = None, alpha: float = 0.05, gamma: float = 0.1, by: Keys = None, dependence: Dependence = 'positive', alternative: Alternative = 'two-sided', conditional: bool = False, tail: Tail = 'both', independent_selection: bool = False, m: Label | int | None = None, r_min: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Give intervals for the selected rows, with at most `alpha` chance that over `gamma` miss.

    With R rows selected out of m, each interval has coverage 1 - alpha (floor(gamma R) + 1) / m.

    Controls: P(FCP > gamma). Assumes: independent estimates, or PRDS ones with selection and
    intervals on one and the same side.
    With dependence="arbitrary": assumes any dependence.
    With conditional=True and selected=: assumes a selection that is independent of the
    estimates.
    With conditional=True, selected= and dependence="independent": assumes independent
    estimates, and a selection that is independent of them.
    With conditional=True and cutoff=: assumes independent normal estimates with known standard
    errors.
    With conditional=True, cutoff= and any dependence but "independent": this form is known to
    exceed its level.
    Source: Zhang (2019), Procedures 2.1, 2.2, 3.1 and 3.2.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    estimate, se, dof, selected, cutoff : label or float
        The estimates and their selection, as in `fcr_ci`. Pass `selected` or `cutoff`.
    alpha : float, default 0.05
        The level at which the error rate is held.
    gamma : float, default 0.1
        The share of the intervals that may miss. With 0, all of them cover at once.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    dependence : {"positive", "independent", "arbitrary"}, default "positive"
        "arbitrary" gives Procedure 2.2, and the others 2.1. With `conditional`, "independent"
        gives Procedure 3.1, and the others 3.2.
    alternative, conditional, tail, independent_selection, m, r_min : optional
        As in `fcr_ci`.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``ci_low``, ``ci_high`` and ``ci_level``, as in `fcr_ci`.

    See Also
    --------
    fcr_ci : False coverage rate intervals.
    simultaneous_ci : Simultaneous confidence limits.
    top_ci : Intervals for the largest estimates.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Zhang (2019). Topics on High Dimensional Selective Inference. Dissertation, New
       Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"z": [4.2, 0.4, -3.2, 1.0]})
    >>> df.mtp.fcp_ci(estimate="z", cutoff=3).round(4)
         z  ci_low  ci_high  ci_level
    0  4.2  1.7023   6.6977    0.9875
    1  0.4     NaN      NaN       NaN
    2 -3.2 -5.6977  -0.7023    0.9875
    3  1.0     NaN      NaN       NaN
    """

def fcr_ci(df: pd.DataFrame, *, estimate: Label, se: Label | float = 1.0, dof: Label | float | None = None, selected: Label | None = None, cutoff: float | None = None, alpha: float = 0.05, by: Keys = None, dependence: Dependence = 'positive', alternative: Alternative = 'two-sided', conditional: bool = False, tail: Tail = 'both', independent_selection: bool = False, m: Label | int | None = None, r_min: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Give intervals for the selected rows, of which on average at most `alpha` miss.

    With R rows selected out of m, each interval has coverage 1 - alpha R / m.

    Controls: FCR. Assumes: independent estimates, or PRDS ones with selection and intervals on
    one and the same side.
    With dependence="arbitrary": assumes any dependence.
    With conditional=True and selected=: assumes a selection that is independent of the
    estimates.
    With conditional=True and cutoff=: assumes independent normal estimates with known standard
    errors.
    With conditional=True, cutoff= and any dependence but "independent": this form is known to
    exceed its level.
    Source: Benjamini and Yekutieli (2005); Weinstein, Fithian and Benjamini (2013).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    estimate : label
        The column of estimates. A row without one is left out, and does not count in m.
    se : label or float, default 1.0
        The standard errors.
    dof : label or float, optional
        The degrees of freedom of t intervals. By default the intervals are normal.
    selected : label, optional
        A boolean column that marks the selected rows, such as ``reject``.
    cutoff : float, optional
        In place of `selected`: select the rows with ``|estimate / se| >= cutoff``.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    dependence : {"positive", "independent", "arbitrary"}, default "positive"
        "arbitrary" divides alpha by 1 + 1/2 + ... + 1/m.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater" gives [low, inf), and "less" the reverse.
    conditional : bool, default False
        Let each interval cover given that its row was selected; m then plays no part. With
        `cutoff` these are truncated-normal intervals.
    tail : {"both", "upper", "lower"}, default "both"
        With `conditional` and `cutoff`: "upper" selects only ``estimate / se >= cutoff``, and
        "lower" only ``estimate / se <= -cutoff``. Near the cutoff, the intervals then reach very
        far to the other side; on it, they are the whole line.
    independent_selection : bool, default False
        State that `selected` is independent of the estimates, which `conditional` needs.
    m : int or label, optional
        The number of estimates made in each group, if the table shows only some of them.
    r_min : label or int, optional
        Used in place of R for a selection rule that is not simple: the fewest rows that can be
        selected along with a row, itself included, as its own data vary. After `bky` it is
        computed, and ``dependence="arbitrary"`` needs none.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``ci_low``, ``ci_high`` and ``ci_level`` (the coverage of each
        interval), all missing on the rows that are not selected.

    See Also
    --------
    top_ci : Intervals for the largest estimates.
    fcp_ci : False coverage proportion intervals.
    simultaneous_ci : Simultaneous confidence limits.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Benjamini and Yekutieli (2005). False discovery rate-adjusted multiple confidence
       intervals for selected parameters. Journal of the American Statistical Association 100,
       71-81.
    .. [2] Weinstein, Fithian and Benjamini (2013). Selection adjusted confidence intervals with
       more power to determine the sign. Journal of the American Statistical Association 108,
       165-176.

    Examples
    --------
    >>> genes = pd.DataFrame({"logFC": [2.1, 0.2, -1.6, 0.5], "p": [3e-5, 0.69, 0.0014, 0.32]})
    >>> genes.mtp.bh().mtp.fcr_ci(estimate="logFC", se=0.5, selected="reject").round(3)
       logFC      p  p_adj  reject  ci_low  ci_high  ci_level
    0    2.1  0.000  0.000    True   0.979    3.221     0.975
    1    0.2  0.690  0.690   False     NaN      NaN       NaN
    2   -1.6  0.001  0.003    True  -2.721   -0.479     0.975
    3    0.5  0.320  0.427   False     NaN      NaN       NaN
    """

def fdp(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, gamma: float = 0.1, dependence: Dependence = 'positive', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Bound the chance that more than a share `gamma` of the rejections are false.

    Controls: P(FDP > gamma). Assumes: independent or positively dependent (PRDS) p-values.
    With dependence="arbitrary": assumes any dependence.
    Source: Lehmann and Romano (2005).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    gamma : float, default 0.1
        The share of false rejections that is tolerated; 0 gives Holm's procedure.
    dependence : {"positive", "independent", "arbitrary"}, default "positive"
        "arbitrary" divides the constants by a harmonic sum; the other two are the same.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    benjamini_liu : Benjamini-Liu step-down procedure.
    bonferroni : Bonferroni.
    bky : Two-stage Benjamini-Krieger-Yekutieli.
    holm : Holm's step-down procedure.
    bh : Benjamini-Hochberg.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Lehmann and Romano (2005). Generalizations of the familywise error rate. Annals of
       Statistics 33, 1138-1154.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.01, 0.03, 0.5]}).mtp.fdp(gamma=0.5)["p_adj"].round(3).tolist()
    [0.03, 0.045, 0.5]
    """

def fisher_exact(df: pd.DataFrame, *, x1: Label, n1: Label | int, x2: Label, n2: Label | int, alternative: Alternative = 'two-sided', support: bool = True, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Compare two proportions in each row by Fisher's exact test.

    Controls: none. Assumes: independent subjects in two separate arms.
    Source: Fisher (1935).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    x1, x2 : label
        The columns that count the subjects with an event, in arm 1 and in arm 2.
    n1, n2 : label or int
        All subjects in each arm, with or without an event: a column, or one number for all rows.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater": arm 1's rate is higher. "two-sided" sums the outcomes that are no likelier
        than the observed one, as R does.
    support : bool, default True
        False adds only ``p``. Large counts then cost no more than small ones.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p`` and ``support``, the p-values that the row's margins allow.
        Both are missing where a count is.

    See Also
    --------
    binomial_exact : Exact binomial test.
    poisson_exact : Exact test of two Poisson rates.
    mantel_haenszel_exact : Exact Mantel-Haenszel test.
    discrete_bh : Discrete Benjamini-Hochberg.
    roth : Roth's step-up procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Fisher (1935). The logic of inductive inference. Journal of the Royal Statistical
       Society 98, 39-82.

    Examples
    --------
    >>> df = pd.DataFrame({"drug": [3, 0], "placebo": [0, 0]})
    >>> df.mtp.fisher_exact(x1="drug", n1=3, x2="placebo", n2=3)
       drug  placebo    p     support
    0     3        0  0.1  [0.1, 1.0]
    1     0        0  1.0       [1.0]
    """

def fixed_sequence(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Test the rows from the top, each at the full alpha, and stop at the first failure.

    The order must be fixed before the data are seen: never sort by p-value. A missing p-value
    acts as 1, and so ends the sequence.

    Controls: FWER. Assumes: any dependence.
    Source: Maurer, Hothorn and Lehmacher (1995).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    fallback : Fallback.
    gatekeeping : Serial, parallel and mixture gatekeeping.
    subfamilywise : Subfamilywise testing.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Maurer, Hothorn and Lehmacher (1995). Multiple comparisons in drug clinical trials
       and preclinical assays: a-priori ordered hypotheses. Biometrie in der
       chemisch-pharmazeutischen Industrie 6, 3-18.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.03, 0.01, 0.2, 0.001]}).mtp.fixed_sequence()
           p  p_adj  reject
    0  0.030   0.03    True
    1  0.010   0.03    True
    2  0.200   0.20   False
    3  0.001   0.20   False
    """

def gatekeeping(df: TableOrP, *, family: Label, p: Label | None = None, alpha: float = 0.05, by: Keys = None, kind: Literal['parallel', 'serial'] = 'parallel', component: FamilyComponent | Sequence[FamilyComponent] = 'holm', truncation: float | Sequence[float] = 0.5, retest: bool = False, order: Sequence[Label] | None = None, hypothesis: Label | None = None, requires: Mapping[Any, Sequence[Sequence[Name]]] | None = None, sequence: Label | None = None, mixture: Literal['standard', 'modified'] = 'standard', exhaustive: bool = False, graph: Graph | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Test ordered families, each at the level that the family before it passes on.

    With `requires`, `sequence` or `exhaustive`, the closed test of a mixture decides, for at most
    20 hypotheses; tree gatekeeping is its case with truncation 0. A missing p-value acts as 1.
    Without `graph`, a family that has no rows is no part of the strategy.

    Controls: FWER. Assumes: any dependence.
    With component="hochberg" or "hommel": assumes independent or positively dependent (PRDS)
    p-values within each family.
    Source: Dmitrienko, Tamhane and Wiens (2008); Dmitrienko, Kordzakhia and Tamhane (2011);
    Dmitrienko and Tamhane (2011); Dmitrienko, Kordzakhia and Brechenmacher (2016).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    family : label
        The column of families: numbers, an ordered categorical, or labels that `order` lists.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    kind : {"parallel", "serial"}, default "parallel"
        A parallel gate opens in part with each rejection, a serial gate only when its whole
        family is rejected. `truncation` and `retest` have no effect on serial gates.
    component : str or list of str, default "holm"
        The procedure within all families, or within each: "holm", "hochberg", "hommel",
        "bonferroni" (truncation 0), "all" or "fallback". "all" serves co-primary endpoints: each
        row gets its family's largest p-value, and the family passes on everything or nothing.
        "fallback" tests a family's n rows in row order, each at 1 / n of its level, plus
        ``truncation / n`` for each row of the rejected run just above it. A mixture takes only
        the first four. Truncated Hommel and fallback take families of up to 10,000 rows.
    truncation : float or list of floats, default 0.5
        From 0 (Bonferroni) to 1 (the whole component). If r of a family's n rows are rejected,
        and r < n, it passes on the part ``(1 - truncation) * r / n`` of its level. A number holds
        for all families but the last, which gets 1; a list has one for each, in testing order.
    retest : bool, default False
        Once all later families are wholly rejected, test a family again without truncation
        (Bonferroni by Holm), at the level that reached it.
    order : list of labels, optional
        The families in testing order.
    hypothesis : label, optional
        The column of the names that `requires` uses. By default the index.
    requires : dict, optional
        Logical restrictions, which point to earlier families. With ``{"H4": [["H1"], ["H2",
        "H3"]]}``, H4 can be rejected only with H1 and with one of H2 and H3.
    sequence : label, optional
        In place of `requires`, a column such as the dose: each row requires the row with the
        same label in the family before.
    mixture : {"standard", "modified"}, default "standard"
        The modified mixture, for `sequence` only, divides a family's level among its testable
        rows, and not among all of them.
    exhaustive : bool, default False
        Test the last family that has a level and a testable member in an intersection without
        truncation, so that it spends all that is left.
    graph : Graph, optional
        A graph whose nodes are the families, by name or else in testing order. Each starts with
        its weight, and passes on along its edges; a single `truncation` spares the families
        without an edge. Edges may lead back if all components are Holm or Bonferroni.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    fallback : Fallback.
    subfamilywise : Subfamilywise testing.
    fixed_sequence : Fixed sequence.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Dmitrienko, Tamhane and Wiens (2008). General multistage gatekeeping procedures.
       Biometrical Journal 50, 667-677.
    .. [2] Dmitrienko, Kordzakhia and Tamhane (2011). Multistage and mixture parallel
       gatekeeping procedures in clinical trials. Journal of Biopharmaceutical Statistics 21,
       726-747.
    .. [3] Dmitrienko and Tamhane (2011). Mixtures of multiple testing procedures for
       gatekeeping applications in clinical trials. Statistics in Medicine 30, 1473-1488.
    .. [4] Dmitrienko, Kordzakhia and Brechenmacher (2016). Mixture-based gatekeeping procedures
       for multiplicity problems with multiple sequences of hypotheses. Journal of
       Biopharmaceutical Statistics 26, 758-780.

    Examples
    --------
    >>> trial = pd.DataFrame({"tier": [1, 1, 2, 2], "p": [0.01, 0.3, 0.004, 0.02]})
    >>> trial.mtp.gatekeeping(family="tier")
       tier      p  p_adj  reject
    0     1  0.010  0.020    True
    1     1  0.300  0.400   False
    2     2  0.004  0.032    True
    3     2  0.020  0.080   False

    With two doses, each secondary endpoint waits for the primary one of its own dose:

    >>> doses = trial.assign(dose=["high", "low", "high", "low"])
    >>> doses.mtp.gatekeeping(family="tier", sequence="dose")["p_adj"].round(3).tolist()
    [0.02, 0.4, 0.02, 0.4]
    """

def graphical(df: TableOrP, *, graph: Graph | Sequence[Graph], p: Label | None = None, alpha: float = 0.05, by: Keys = None, hypothesis: Label | None = None, test: Tests = 'bonferroni', groups: NameGroups | None = None, corr: Corr | None = None, shares: Sequence[float] | None = None, co_primary: bool = False, published: bool = False, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Test hypotheses by a graph, which passes the level of each rejected one on to others.

    Each round rejects all that are significant at their local levels, and then updates the
    graph. Logical restrictions, and tests other than Bonferroni's, are decided by the closed
    test, for at most 20 hypotheses. A missing p-value acts as 1.

    Controls: FWER. Assumes: any dependence.
    With test="simes" or "hochberg": assumes independent or positively dependent (PRDS) p-values
    in each Simes or Hochberg group.
    With test="parametric": assumes one-sided normal statistics with the correlations corr in
    each parametric group.
    With both kinds of test: assumes independent or positively dependent (PRDS) p-values in each
    Simes or Hochberg group, and one-sided normal statistics with the correlations corr in each
    parametric group.
    With a printed algorithm: p_adj holds for one alpha.
    With published=True and a graph with edges or requirements: this form is known to exceed its
    level.
    Source: Bretz et al. (2009, 2011); Yu (2018).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    graph : Graph or list of Graph
        The strategy. A list, with `shares`, is an entangled graph.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    hypothesis : label, optional
        The column of the hypotheses' names. By default the index, or, for an unnamed graph, the
        order of the rows.
    test : {"bonferroni", "simes", "hochberg", "parametric"} or a list, default "bonferroni"
        The weighted test within each group; Bonferroni's inequality combines the groups.
        Hochberg's needs equal weights within its group in every intersection.
    groups : list of lists of names, optional
        Each hypothesis in exactly one group. By default all form one group.
    corr : number, matrix or DataFrame, optional
        For parametric tests: the statistics' correlations, in the graph's order or labelled.
        Entries outside the parametric groups may be missing.
    shares : list of float, optional
        The share of alpha for each graph of a list; they sum to at most 1.
    co_primary : bool, default False
        Let the rows that share a hypothesis form one node, which has their largest p-value:
        endpoints that must all succeed. Such a node cannot be in a parametric group.
    published : bool, default False
        Run Yu's Algorithm 1, or with restrictions Algorithm 3, as printed.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj``, ``reject``, ``step`` (the round that rejected the row,
        from 1) and ``level`` (its local level then, or at the end). The last two are missing
        where the closed test decides.

    See Also
    --------
    Graph.steps : The graph as it stood at each step.
    intersections : Why the closed test decided as it did.
    combination_test : Two-stage combination test.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Bretz, Maurer, Brannath and Posch (2009). A graphical approach to sequentially
       rejective multiple test procedures. Statistics in Medicine 28, 586-604.
    .. [2] Bretz, Posch, Glimm, Klinglmueller, Maurer and Rohmeyer (2011). Graphical approaches
       for multiple comparison procedures using weighted Bonferroni, Simes, or parametric tests.
       Biometrical Journal 53, 894-913.
    .. [3] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> graph = Graph.successive(["high", "low"], ["high 2nd", "low 2nd"])
    >>> df = pd.DataFrame({"p": [0.005, 0.02, 0.01, 0.3]}, index=graph.names)
    >>> df.mtp.graphical(graph=graph, alpha=0.025)
                  p  step   level  p_adj  reject
    high      0.005     1  0.0125   0.01    True
    low       0.020     3  0.0250   0.02    True
    high 2nd  0.010     2  0.0125   0.02    True
    low 2nd   0.300  <NA>  0.0250   0.30   False
    """

def group_bh(df: TableOrP, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Weight each family by its estimated share of false nulls, then run BH over all rows.

    Controls: FDR. Assumes: independent or weakly dependent p-values, in large families with
    many false nulls.
    This holds only in the limit of many tests.
    The steps depend on alpha, so ``p_adj`` holds for this alpha only.
    Source: Hu, Zhao and Zhou (2010); Zhu (2017), Procedure 3.5.

    Where false nulls are rare, the FDR can be far above alpha: 0.62 for 20 families of true
    nulls at an alpha of 0.05. `p_filter` has no such limit.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    family : label or list of labels
        The column that holds each row's family.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``selected`` (the family has weight: BH within it rejects a row at
        ``alpha / (1 + alpha)``), ``p_adj`` and ``reject``. Where that rejects a whole family, the
        weight is infinite, and ``p_adj`` is that of this first stage.

    See Also
    --------
    double_fdr : Double FDR.
    p_filter : P-filter.
    benjamini_bogomolov : Benjamini-Bogomolov.
    conditional_fdr : Conditional FDR within selected families.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Hu, Zhao and Zhou (2010). False discovery rate control with groups. Journal of the
       American Statistical Association 105, 1215-1227.
    .. [2] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"pathway": list("aaabb"), "p": [0.002, 0.02, 0.5, 0.2, 0.6]})
    >>> df.mtp.group_bh(family="pathway")["p_adj"].round(4).tolist()
    [0.0021, 0.0105, 0.175, 1.0, 1.0]
    """

def group_sequential(df: TableOrP, *, analysis: Label, information: Label, graph: Graph | None = None, hypothesis: Label | None = None, planned: Label | float | None = None, spending_time: Label | None = None, final: Label | None = None, spending: Spending = 'obrien_fleming', look_back: bool | Mapping[Any, bool] = False, order: Sequence[Label] | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Test hypotheses at interim and final analyses, by a graph and spending functions.

    A row is one hypothesis at one analysis, with the nominal one-sided p-value of all data so
    far. Run a two-sided protocol at 0.05 with alpha=0.025. The last row is never taken to be
    final. Without a row a hypothesis is not tested, and its unspent error carries on. A row with
    a missing p-value spends its share and gets its bound: that is how to enter a coming analysis.

    Controls: FWER. Assumes: one-sided normal statistics with independent increments and
    analyses timed without regard to the effects, under any dependence between hypotheses.
    Source: Maurer and Bretz (2013); Lan and DeMets (1983).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis at each analysis. It is not changed.
    analysis : label
        The column that tells the analyses apart, at most 20: numbers, dates or an ordered
        categorical, shared by all hypotheses.
    information : label
        The column of events, subjects or 1 / variance so far. Only the ratios within a hypothesis
        matter; they give the correlations of its statistics.
    graph : Graph, optional
        The strategy, without logical restrictions. By default the rows are of one hypothesis.
    hypothesis : label, optional
        The column of the hypotheses' names. By default the index, or, for an unnamed graph, the
        order of the rows within each analysis.
    planned : label or number, optional
        The information planned for the final analysis. The spending time is the information over
        this, capped at 1. Either this or `spending_time` is required.
    spending_time : label, optional
        A column of spending times, above 0 and at most 1, such as calendar time.
    final : label, optional
        A boolean column that marks a final analysis, where the spending time is 1 even if the
        information fell short.
    spending : str, function or dict, default "obrien_fleming"
        The spending function: "obrien_fleming", "pocock", "hsd(-4)" with any number, "power(3)"
        with any number above 0, or one of these for each hypothesis.

        A function ``f(level, s)`` gives the error spent by the spending time s. It must spend the
        whole level at s = 1, and no less at any analysis as the level rises to 0.3.
    look_back : bool or dict, default False
        When a hypothesis's level rises, also hold its earlier p-values against their new bounds.
        It can be set for each hypothesis.
    order : list, optional
        The analyses from first to last, which text labels need.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with these columns. A row's *span* runs from its analysis to just before
        the hypothesis's next row with a p-value, so its last such row is the verdict.

        - ``p_repeated``: the smallest level whose bound the p-value meets.
        - ``p_sequential``: the smallest ``p_repeated`` of the hypothesis so far.
        - ``level``: its share of alpha when it was rejected, if that is by the end of the span;
          or else at the end of the row's analysis (with `look_back`, of the span).
        - ``bound``: the nominal p-value that this analysis needs at that level.
        - ``rejected_at``: the analysis that rejected the hypothesis, on all of its rows.
        - ``p_adj``, ``reject``: the smallest alpha that rejects it by the end of the span, and
          whether `alpha` does.

    See Also
    --------
    sequential_bounds : The bounds at every level that a hypothesis can reach, for the protocol.
    graphical : The same test at a single analysis.
    bonferroni : Bonferroni.
    holm : Holm's step-down procedure.
    sidak : Sidak.
    holm_sidak : Holm-Sidak step-down procedure.
    hochberg : Hochberg's step-up procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Maurer and Bretz (2013). Multiple testing in group sequential trials using graphical
       approaches. Statistics in Biopharmaceutical Research 5, 311-320.
    .. [2] Lan and DeMets (1983). Discrete sequential boundaries for clinical trials. Biometrika
       70, 659-663.

    Examples
    --------
    >>> looks = pd.DataFrame(
    ...     {
    ...         "endpoint": ["pfs", "os", "pfs", "os"],
    ...         "look": [1, 1, 2, 2],
    ...         "events": [200, 110, 300, 190],
    ...         "planned": [300, 280, 300, 280],
    ...         "p": [0.004, 0.09, 0.002, 0.011],
    ...     }
    ... )
    >>> result = looks.mtp.group_sequential(
    ...     graph=Graph.holm(["pfs", "os"]),
    ...     hypothesis="endpoint",
    ...     analysis="look",
    ...     information="events",
    ...     planned="planned",
    ...     alpha=0.025,
    ... )
    >>> result[["endpoint", "look", "p", "level", "bound", "reject"]].round(4)
      endpoint  look      p   level   bound  reject
    0      pfs     1  0.004  0.0125  0.0022   False
    1       os     1  0.090  0.0125  0.0001   False
    2      pfs     2  0.002  0.0125  0.0118    True
    3       os     2  0.011  0.0250  0.0064   False
    """

def hochberg(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, corr: float | None = None, sides: Literal[1, 2] | None = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Adjust p-values by Hochberg's step-up procedure, which rejects all that Holm's does.

    With ``k > 1`` it is Sarkar's procedure: step i takes C(m - max(i, k) + k, k) times the chance
    that k null p-values are all as small as its own. ``p_adj`` can then be below ``p``, and
    positive dependence that `corr` does not state breaks the guarantee.

    Controls: FWER. Assumes: independent or positively dependent (PRDS) p-values.
    With k > 1: k-FWER; assumes independent p-values.
    With k > 1 and corr=: assumes jointly normal statistics with the given correlation.
    Source: Hochberg (1988); Sarkar (2008).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    k : int, default 1
        Bound the chance of `k` or more false rejections.
    corr : float, optional
        For ``k > 1``: the correlation, 0 or more, that all pairs of the normal statistics share.
        By default they are independent.
    sides : {1, 2}, optional
        Whether the p-values are one-sided or two-sided, which `corr` needs.
    m : int or label, optional
        The number of tests made in each group, if the table shows only the smallest p-values. A
        column gives each `by` group its own number.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    holm_sidak : Holm-Sidak step-down procedure.
    hommel : Hommel's procedure.
    sidak : Sidak.
    rom : Rom's step-up procedure.
    holm : Holm's step-down procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Hochberg (1988). A sharper Bonferroni procedure for multiple tests of significance.
       Biometrika 75, 800-802.
    .. [2] Sarkar (2008). Generalizing Simes' test and Hochberg's stepup procedure. Annals of
       Statistics 36, 337-363.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.04, 0.01, 0.03]}).mtp.hochberg()["p_adj"].round(2).tolist()
    [0.04, 0.03, 0.04]
    >>> df = pd.DataFrame({"p": [0.001, 0.02, 0.06, 0.1, 0.4]})
    >>> df.mtp.hochberg(k=2)["p_adj"].round(5).tolist()
    [1e-05, 0.004, 0.0216, 0.03, 0.16]
    """

def holm(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, weight: Label | None = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Adjust p-values by Holm's step-down procedure, which rejects all that Bonferroni does.

    Controls: FWER. Assumes: any dependence.
    With k > 1: k-FWER.
    Source: Holm (1979); Lehmann and Romano (2005).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    k : int, default 1
        Bound the chance of `k` or more false rejections.
    weight : label, optional
        A column of weights, 0 or more and of any scale, chosen without looking at the p-values.
        For ``k=1`` only.
    m : int or label, optional
        The number of tests made in each group, if the table shows only the smallest p-values. A
        column gives each `by` group its own number.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    bonferroni : Bonferroni.
    sidak : Sidak.
    holm_sidak : Holm-Sidak step-down procedure.
    hochberg : Hochberg's step-up procedure.
    hommel : Hommel's procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Holm (1979). A simple sequentially rejective multiple test procedure. Scandinavian
       Journal of Statistics 6, 65-70.
    .. [2] Lehmann and Romano (2005). Generalizations of the familywise error rate. Annals of
       Statistics 33, 1138-1154.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.04, 0.01, 0.03]})
    >>> df.mtp.holm()
          p  p_adj  reject
    0  0.04   0.06   False
    1  0.01   0.03    True
    2  0.03   0.06   False
    """

def holm_sidak(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Adjust p-values by stepping down with Sidak's correction.

    Controls: FWER. Assumes: independent or positively orthant dependent p-values, as of two-
    sided normal tests.
    With k > 1: k-FWER; assumes independent p-values.
    Source: Holland and Copenhaver (1987); Guo and Romano (2007).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    k : int, default 1
        Bound the chance of `k` or more false rejections.
    m : int or label, optional
        The number of tests made in each group, if the table shows only the smallest p-values. A
        column gives each `by` group its own number.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    sidak : Sidak.
    hochberg : Hochberg's step-up procedure.
    holm : Holm's step-down procedure.
    hommel : Hommel's procedure.
    bonferroni : Bonferroni.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Holland and Copenhaver (1987). An improved sequentially rejective Bonferroni test
       procedure. Biometrics 43, 417-423.
    .. [2] Guo and Romano (2007). A generalized Sidak-Holm procedure and control of generalized
       error rates under independence. Statistical Applications in Genetics and Molecular
       Biology 6, article 3.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.01, 0.2]}).mtp.holm_sidak()["p_adj"].round(4).tolist()
    [0.0199, 0.2]
    """

def hommel(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Adjust p-values by Hommel's closed Simes test, which rejects all that Hochberg's does.

    Controls: FWER. Assumes: independent or positively dependent (PRDS) p-values.
    Source: Hommel (1988); Meijer, Krebs and Goeman (2019).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    m : int or label, optional
        The number of tests made in each group, if the table shows only the smallest p-values. A
        column gives each `by` group its own number.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    hochberg : Hochberg's step-up procedure.
    rom : Rom's step-up procedure.
    holm_sidak : Holm-Sidak step-down procedure.
    sidak : Sidak.
    holm : Holm's step-down procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Hommel (1988). A stagewise rejective multiple test procedure based on a modified
       Bonferroni test. Biometrika 75, 383-386.
    .. [2] Meijer, Krebs and Goeman (2019). Hommel's procedure in linear time. Biometrical
       Journal 61, 73-82.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.02, 0.03, 0.06]}).mtp.hommel()["p_adj"].round(3).tolist()
    [0.045, 0.06, 0.06]
    """

def intersections(df: pd.DataFrame, *, hypothesis: Label | None = None, label: Label | None = None) -> pd.DataFrame:
    """List the intersections of the last closed test, which shows why it decided as it did.

    A closed test rejects a hypothesis if it rejects every intersection that holds it, so
    ``p_adj`` is the largest of their p-values. This explains `graphical`, `gatekeeping`,
    `combination_test`, `holm`, `hochberg` and `hommel`, for up to 20 hypotheses in a group. It
    runs the test again from the result's record, and so needs all the rows of a group, unedited.

    Parameters
    ----------
    df : DataFrame
        A result, as it was returned or read back from Parquet.
    hypothesis : name, optional
        Keep the intersections that hold this hypothesis, the decisive one first: by falling
        p-value, and the smaller first among equals.
    label : label, optional
        A column that names the rows. By default, the names that the test used, or the index.

    Returns
    -------
    DataFrame
        A row for each intersection, with ``hypotheses`` (a tuple of names), ``p`` and ``reject``.
        Before these stand the `by=` columns, and after `compare` the ``method``.

    References
    ----------
    .. [1] Marcus, Peritz and Gabriel (1976). On closed testing procedures with special
       reference to ordered analysis of variance. Biometrika 63, 655-660.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.02, 0.03, 0.3]}, index=["pain", "sleep", "mood"])
    >>> df.mtp.hommel().mtp.intersections(hypothesis="sleep")
                hypotheses      p  reject
    0        (sleep, mood)  0.060   False
    1  (pain, sleep, mood)  0.045    True
    2             (sleep,)  0.030    True
    3        (pain, sleep)  0.030    True
    """

def inverse_samples(df: pd.DataFrame, *, category: Label, special: Labels, k: int = 1, covariates: Labels = None, by: Keys = None) -> pd.DataFrame:
    """Cut a sequence of observations into samples, each ending at its `k`-th special event.

    The rows are taken in their order. Those after the last finished sample are left out, with a
    warning. Source: Zhu (2017), section 4.2.3.

    Parameters
    ----------
    df : DataFrame
        One row for each observation. Shuffle a table that is sorted by category first.
    category : label
        The column that says into which category each observation fell.
    special : label or list of labels
        The values of that column that count towards `k`.
    k : int, default 1
    covariates : label or list of labels, optional
        Numeric columns that are constant within each sample, as those of the `by` groups are. One
        that varies is averaged, with a warning: the tests of `enmn_logit` are then invalid.
    by : label or list of labels, optional
        Cut each group of rows by itself.

    Returns
    -------
    DataFrame
        One row for each sample: the `by` columns, a column of counts named after each category,
        and the mean of each covariate. It is ready for `enmn_logit`.

    References
    ----------
    .. [1] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"event": ["mild", "mild", "severe", "severe"], "dose": [5, 5, 5, 10]})
    >>> inverse_samples(df, category="event", special="severe", covariates="dose")
       mild  severe  dose
    0     2       1   5.0
    1     0       1  10.0
    """

def letters(df: pd.DataFrame, *, pair: Pair = ..., reject: Label | None = None, by: Keys = None) -> pd.DataFrame:
    """Give each group letters, so that two share one exactly when their pair is not rejected.

    A shared letter does not show that two groups are equal, only that the test did not tell them
    apart. After `pairwise`, the letters run from the highest mean down; otherwise from the first
    group on. Past z come A to Z, and then a1, b1, ..., with spaces between them.

    Parameters
    ----------
    df : DataFrame
        A row for every pair of groups, with the decision of any method.
    pair : pair of labels, default ("group1", "group2")
        The columns of the two groups that a row compares. If the table lacks the default ones,
        those that the method was given.
    reject : label, optional
        The column of decisions. By default that of the last method, or else ``reject``.
    by : label or list of labels, optional
        Give each group of rows its own letters. By default, as the method was run.

    Returns
    -------
    DataFrame
        The column ``letters``, indexed by the `by` columns and ``group``.

    References
    ----------
    .. [1] Piepho (2004). An algorithm for a letter-based representation of all-pairwise
       comparisons. Journal of Computational and Graphical Statistics 13, 456-466.

    Examples
    --------
    >>> data = pd.DataFrame({"feed": list("xxyyzz"), "weight": [1, 3, 5, 7, 9, 11]})
    >>> result = data.mtp.pairwise(value="weight", group="feed").mtp.tukey()
    >>> result.mtp.letters()["letters"].to_dict()
    {'x': 'b', 'y': 'ab', 'z': 'a'}
    """

def mantel_haenszel_exact(df: pd.DataFrame, *, strata: Label = 'strata', alternative: Alternative = 'two-sided', support: bool = True, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Compare two proportions within strata, such as sites or studies, by an exact test.

    Given the margins of every stratum, the events in arm 1 are a sum of hypergeometric counts.
    With one stratum this is `fisher_exact`. Effects in opposite directions can cancel.

    Controls: none. Assumes: independent subjects in two separate arms, within each stratum.
    Source: Mantel and Haenszel (1959); Birch (1964).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    strata : label, default "strata"
        The column with each row's tables, ``[[x1, n1, x2, n2], ...]``, as lists or as the JSON
        text that `adverse_event_table` writes.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater": arm 1's rate is higher. "two-sided" sums the outcomes that are no likelier
        than the observed one, as R's ``mantelhaen.test(exact=TRUE)`` does.
    support : bool, default True
        False adds only ``p``.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p`` and ``support``, the p-values that the row's margins allow.
        Both are missing where a row has no table.

    See Also
    --------
    poisson_exact : Exact test of two Poisson rates.
    binomial_exact : Exact binomial test.
    fisher_exact : Fisher's exact test.
    discrete_bh : Discrete Benjamini-Hochberg.
    roth : Roth's step-up procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Mantel and Haenszel (1959). Statistical aspects of the analysis of data from
       retrospective studies of disease. Journal of the National Cancer Institute 22, 719-748.
    .. [2] Birch (1964). The detection of partial association, I: the 2 x 2 case. Journal of the
       Royal Statistical Society B 26, 313-324.

    Examples
    --------
    >>> df = pd.DataFrame({"strata": ["[[11, 40, 6, 53], [15, 44, 2, 33]]"]})
    >>> df.mtp.mantel_haenszel_exact()["p"].round(6).tolist()
    [0.000829]
    """

def max_t(df: TableOrP, *, corr: Corr, sides: Literal[1, 2], dof: float | None = None, step: Literal['down', 'single', 'up'] | int = 'down', pair: Pair | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Adjust p-values by the joint distribution of the statistics, as Dunnett's test does.

    An adjusted value is the chance, under the null, that the largest of the statistics that
    remain is as extreme. It is accurate to about 1e-8 for one correlation of 0 or more (up to
    10,000 rows) and for products of loadings, as from `many_to_one_corr` (up to 200). Other
    matrices (up to 50) are integrated on fixed points: repeatably, and to about 1e-4.

    Controls: FWER. Assumes: jointly normal or t statistics with the given correlations.
    With pair=: assumes jointly normal or t statistics with the given correlations, each testing
    that two means are equal.
    Source: Dunnett (1955); Dunnett and Tamhane (1991, 1992); Tamhane et al. (1998); Genz
    (1992).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    corr : float, array or DataFrame
        The correlation of the test statistics: one for all pairs, a matrix in row order, or a
        frame labelled like the index of `df`. It applies within each group.
    sides : {1, 2}
        Whether the p-values are one-sided (upper tail) or two-sided.
    dof : float, optional
        The degrees of freedom of t statistics that share one variance estimate. Normal if None.
    step : {"down", "single", "up"} or int, default "down"
        "down" drops each rejected hypothesis before the next step, and "single" compares every
        one with all. "up" starts from the largest p-value, and a number r from the r-th largest:
        if that passes, it is rejected with all smaller ones and the larger ones are tried in
        turn; if not, the smaller ones are tried until one passes. These two need one correlation
        of 0 or more and at most 50 rows, and are accurate to about 1e-5. With `dof`, their
        time grows to many seconds near that limit.
    pair : two labels, optional
        The columns that name the two means, of at most 10, that each row compares. A step then
        covers only the sets of pairs that can all be equal (Shaffer 1986). It needs ``sides=2``
        and ``step="down"``.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    correlated_holm : Holm's procedure with known correlations.
    seneta_chen : Seneta and Chen's step-down procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Dunnett (1955). A multiple comparison procedure for comparing several treatments with
       a control. Journal of the American Statistical Association 50, 1096-1121.
    .. [2] Dunnett and Tamhane (1991). Step-down multiple tests for comparing treatments with a
       control in unbalanced one-way layouts. Statistics in Medicine 10, 939-947.
    .. [3] Dunnett and Tamhane (1992). A step-up multiple test procedure. Journal of the
       American Statistical Association 87, 162-170.
    .. [4] Tamhane, Liu and Dunnett (1998). A generalized step-up-down multiple test procedure.
       Canadian Journal of Statistics 26, 353-363.
    .. [5] Genz (1992). Numerical computation of multivariate normal probabilities. Journal of
       Computational and Graphical Statistics 1, 141-149.

    Examples
    --------
    >>> doses = pd.DataFrame({"p": [0.21, 0.027, 0.004]}, index=["low", "mid", "high"])
    >>> doses.mtp.max_t(corr=0.5, sides=2, dof=76).round(4)
              p   p_adj  reject
    low   0.210  0.2100   False
    mid   0.027  0.0498    True
    high  0.004  0.0111    True
    """

def p_filter(df: TableOrP, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, alpha_select: float | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Control the FDR among all rows and the FDR among the families at the same time.

    Controls: FDR. Assumes: independent or positively dependent (PRDS) p-values.
    The steps depend on alpha, so ``p_adj`` holds for this alpha only.
    Source: Barber and Ramdas (2017).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    family : label or list of labels
        The column that holds each row's family.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    alpha_select : float, optional
        The level of the FDR among the selected families. By default, `alpha`.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``selected`` (the family holds a rejection), ``p_adj`` and
        ``reject``.

    See Also
    --------
    group_bh : Group Benjamini-Hochberg.
    double_fdr : Double FDR.
    benjamini_bogomolov : Benjamini-Bogomolov.
    conditional_fdr : Conditional FDR within selected families.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Barber and Ramdas (2017). The p-filter: multilayer false discovery rate control for
       grouped hypotheses. Journal of the Royal Statistical Society B 79, 1247-1268.

    Examples
    --------
    >>> df = pd.DataFrame({"pathway": list("aabb"), "p": [0.001, 0.02, 0.03, 0.6]})
    >>> df.mtp.p_filter(family="pathway")["p_adj"].tolist()
    [0.004, 0.04, 1.0, 1.0]
    """

def p_from(df: pd.DataFrame, *, statistic: Label, scale: Scale, dof: Label | float | None = None, alternative: Alternative = 'two-sided', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Add raw p-values from a test statistic, or from a logarithm of p.

    The next method takes the new column, even if the table has another with a like name.

    Controls: none. Assumes: the stated scale or null distribution.
    Source: Student (1908); Pearson (1900).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    statistic : label
        The column to convert. A missing value gives a missing p-value.
    scale : {"-log10", "log10", "-ln", "ln", "phred", "z", "t", "chi2"}
        What it holds. "phred" is -10 log10(p), and "chi2" takes the upper tail.
    dof : label or float, optional
        The degrees of freedom, which "t" and "chi2" need.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The sides of a z or t test.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p``. Below about 1e-308 it is 0.

    See Also
    --------
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Student (1908). The probable error of a mean. Biometrika 6, 1-25.
    .. [2] Pearson (1900). On the criterion that a given system of deviations from the probable
       in the case of a correlated system of variables is such that it can be reasonably
       supposed to have arisen from random sampling. Philosophical Magazine 50, 157-175.

    Examples
    --------
    >>> peaks = pd.DataFrame({"-10*log10(pvalue)": [30.0, 10.0]})
    >>> peaks.mtp.p_from(statistic="-10*log10(pvalue)", scale="phred")["p"].round(4).tolist()
    [0.001, 0.1]
    """

def pairwise(data: pd.DataFrame, value: Label, group: Label, *, control: Label | None = None, equal_var: bool = True, alternative: Alternative = 'two-sided', by: Keys = None) -> pd.DataFrame:
    """Compare the means of groups by t tests: all pairs, or each group with a control.

    The p-values are not adjusted: follow with `tukey`, `dunnett`, `shaffer` or `holm`. The
    measurements are taken to be independent and normal, so the groups must not share subjects.

    Parameters
    ----------
    data : DataFrame
        One row for each measurement. Rows without a value or a group are left out.
    value : label
        The column of measurements.
    group : label
        The column of groups. They are taken in sorted order, or in that of a categorical.
    control : label, optional
        Compare every other group with this one only.
    equal_var : bool, default True
        Pool the variance over all groups, as an analysis of variance does. False gives Welch's
        tests, each from its two groups alone.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater" says that the mean of ``group2`` is the higher.
    by : label or list of labels, optional
        Treat each group of rows by itself.

    Returns
    -------
    DataFrame
        A row for each pair, in the order 1-2, 1-3, ..., 2-3: the `by` columns, ``group1`` (the
        control, if there is one), ``group2``, their counts ``n1`` and ``n2``, ``estimate`` (the
        mean of ``group2`` less that of ``group1``), ``se``, ``t``, ``dof`` and ``p``.

    References
    ----------
    .. [1] Welch (1947). The generalization of 'Student's' problem when several different
       population variances are involved. Biometrika 34, 28-35.

    Examples
    --------
    >>> data = pd.DataFrame({"feed": list("aabbcc"), "weight": [1, 3, 4, 6, 11, 13]})
    >>> pairwise(data, value="weight", group="feed").round(4)
      group1 group2  n1  n2  estimate      se       t  dof       p
    0      a      b   2   2       3.0  1.4142  2.1213  3.0  0.1240
    1      a      c   2   2      10.0  1.4142  7.0711  3.0  0.0058
    2      b      c   2   2       7.0  1.4142  4.9497  3.0  0.0158
    """

def poisson_exact(df: pd.DataFrame, *, x1: Label, x2: Label, t1: Label | float = 1, t2: Label | float = 1, alternative: Alternative = 'two-sided', support: bool = True, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Compare two rates in each row: given their sum, x1 is binomial with chance t1 / (t1 + t2).

    Controls: none. Assumes: two independent Poisson counts.
    Source: Przyborowski and Wilenski (1940).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    x1, x2 : label
        The columns that count the events.
    t1, t2 : label or float, default 1
        The exposures, such as years at risk: a column, or one number for all rows.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater": the first rate is higher. "two-sided" sums the outcomes that are no likelier
        than the observed one, as R does.
    support : bool, default True
        False adds only ``p``. Large counts then cost no more than small ones.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p`` and ``support``, the p-values that the row's sum allows.
        Both are missing where an input is.

    See Also
    --------
    binomial_exact : Exact binomial test.
    mantel_haenszel_exact : Exact Mantel-Haenszel test.
    fisher_exact : Fisher's exact test.
    discrete_bh : Discrete Benjamini-Hochberg.
    roth : Roth's step-up procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Przyborowski and Wilenski (1940). Homogeneity of results in testing samples from
       Poisson series. Biometrika 31, 313-323.

    Examples
    --------
    >>> df = pd.DataFrame({"drug": [2], "placebo": [0]})
    >>> df.mtp.poisson_exact(x1="drug", x2="placebo", t1=100, t2=400, alternative="greater")
       drug  placebo     p            support
    0     2        0  0.04  [0.04, 0.36, 1.0]
    """

def qvalue(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, lam: float | Literal['smooth'] = 0.5, pi0: float | None = None, local: bool = False, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Give Storey's q-values: Benjamini-Hochberg's, times the estimated share of true nulls.

    Controls: FDR. Assumes: independent or weakly dependent p-values.
    This holds only in the limit of many tests.
    With pi0=: assumes independent or positively dependent (PRDS) p-values, and a share of true
    nulls of at most pi0; proved.
    Source: Storey (2002); Storey and Tibshirani (2003).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    lam : float or "smooth", default 0.5
        The share of true nulls is estimated from the p-values at or above `lam`. "smooth", the
        default of Bioconductor's qvalue, fits a spline over 0.05, 0.10, ..., 0.95. Where the
        estimate is not positive, the share is taken as 1, with a warning.
    pi0 : float, optional
        The share of true nulls, in place of the estimate. `summary` gives the one that was used.
    local : bool, default False
        Add ``lfdr``, the local false discovery rate: the chance that a row with this p-value is a
        true null. It is an estimate that needs hundreds of tests, and decides nothing.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``lfdr`` if asked for, ``p_adj`` (the q-value) and ``reject``.

    See Also
    --------
    adaptive_bh : Adaptive Benjamini-Hochberg.
    benjamini_liu : Benjamini-Liu step-down procedure.
    bky : Two-stage Benjamini-Krieger-Yekutieli.
    bh : Benjamini-Hochberg.
    unadjusted : No adjustment.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Storey (2002). A direct approach to false discovery rates. Journal of the Royal
       Statistical Society B 64, 479-498.
    .. [2] Storey and Tibshirani (2003). Statistical significance for genomewide studies.
       Proceedings of the National Academy of Sciences 100, 9440-9445.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.01, 0.02, 0.3, 0.8]}).mtp.qvalue()["p_adj"].round(2).tolist()
    [0.02, 0.02, 0.2, 0.4]
    """

def rejected(df: TableOrP, method: str, **arguments: Any) -> pd.DataFrame:
    """Run a method by its name, and give only the rows that it rejects.

    The result remembers how many tests were made in each group, so that `summary`, `report` and
    `fcr_ci` count the whole table.

    Parameters
    ----------
    df : DataFrame
    method : str
        A name as for `adjust`.
    **arguments
        The method's own arguments.

    Returns
    -------
    DataFrame
        The rejected rows in the table's order, with the columns and values that `adjust` gives.

    Examples
    --------
    >>> found = pd.DataFrame({"p": [0.3, 0.001, 0.8]}).mtp.rejected("bh")
    >>> found
           p  p_adj  reject
    1  0.001  0.003    True
    >>> found.mtp.summary()[["tests", "rejected"]]
              tests  rejected
    all rows      3         1
    """

def rom(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Test by Rom's step-up procedure: Hochberg's, with constants that spend all of alpha.

    Controls: FWER. Assumes: independent p-values.
    The steps depend on alpha, so ``p_adj`` holds for this alpha only.
    Source: Rom (1990).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    hommel : Hommel's procedure.
    hochberg : Hochberg's step-up procedure.
    holm_sidak : Holm-Sidak step-down procedure.
    sidak : Sidak.
    holm : Holm's step-down procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Rom (1990). A sequentially rejective test procedure based on a modified Bonferroni
       inequality. Biometrika 77, 663-665.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.0168, 0.3, 0.6]}).mtp.rom()["reject"].tolist()
    [True, False, False]
    """

def roth(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Test by Roth's two stages of Hochberg's procedure, on the tests that can attain its levels.

    It rejects all that Hochberg's procedure does, but may reject less at a larger alpha.

    Controls: FWER. Assumes: independent or positively dependent (PRDS) p-values.
    The steps depend on alpha, so ``p_adj`` holds for this alpha only.
    Source: Roth (1999); Zhu (2017), Procedure 1.5.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    tarone_holm : Tarone-Holm step-down procedure.
    tarone : Tarone's modified Bonferroni procedure.
    discrete_hochberg : Discrete Hochberg step-up procedure.
    discrete_holm : Discrete Holm step-down procedure.
    discrete_sidak : Discrete Sidak.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Roth (1999). Multiple comparison procedures for discrete test statistics. Journal of
       Statistical Planning and Inference 82, 101-117.
    .. [2] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.04, 0.3], "support": [[0.04, 1], [0.06, 0.3, 1]]})
    >>> df.mtp.roth()["reject"].tolist()
    [True, False]
    """

def safety_review(adae: pd.DataFrame, adsl: pd.DataFrame, *, treatment: Hashable | Iterable[Hashable] | Mapping[Any, Any], control: Hashable, method: str = 'discrete_holm', alpha: float = 0.05, alternative: Alternative = 'two-sided', min_subjects: int = 1, arm: Label = 'TRT01A', subject: Label = 'USUBJID', body_system: Label | None = 'AEBODSYS', term: Label = 'AEDECOD', population: Label | None = 'SAFFL', emergent: Label | None = 'TRTEMFL', totals: bool = True, overview: Mapping[str, Conditions] | None = None, events: Conditions | None = None, strata: Label | None = None, exposure: Label | None = None, onset: Label | None = None, record_arm: Label | None = 'TRTA', **arguments: Any) -> pd.DataFrame:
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

    References
    ----------
    .. [1] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
       Dissertation, New Jersey Institute of Technology.
    .. [2] Miettinen and Nurminen (1985). Comparative analysis of two rates. Statistics in
       Medicine 4, 213-226.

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

def selective_gatekeeping(df: TableOrP, *, selection: Label, threshold: float | None = None, top: int | float | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, then: kernels.SecondStage = 'holm', lam: float = 0.5, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Test the selected rows by Bonferroni, and the others with the level that this frees.

    If r of s selected rows are rejected, the others are tested at ``alpha * r / s``.

    Select by a statistic that says nothing about the p-value of a true null, such as the overall
    variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
    the effect, breaks the guarantee.

    Controls: FWER. Assumes: null p-values independent of all selection statistics.
    With then="hochberg", "hommel" or "adaptive_bonferroni": assumes independent rows, and null
    p-values independent of the selection statistic.
    Source: Yu (2018), Definition 3 and section 5.3.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    selection : label
        The column of selection statistics; larger is more promising.
    threshold : float, optional
        Select the rows with ``selection > threshold``.
    top : int or float, optional
        Or select this count (an int) or fraction (a float) of the rows, and all that tie with them.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    then : {"holm", "bonferroni", "hochberg", "hommel", "adaptive_bonferroni"}, default "holm"
        The procedure for the rows that are not selected.
    lam : float, default 0.5
        For "adaptive_bonferroni": with Q of those rows above `lam`, the true nulls among them are
        estimated as ``(Q + 1) / (1 - lam)``.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``selected``, ``p_adj`` and ``reject``.

    See Also
    --------
    two_stage_bonferroni : Two-stage Bonferroni.
    weighted_selective : Data-driven weighted selection.
    adaptive_holm : Adaptive Holm.
    blockwise_bonferroni : Blockwise adaptive Bonferroni.
    adaptive_bonferroni : Adaptive Bonferroni.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
    >>> df.mtp.selective_gatekeeping(selection="variance", top=2)["p_adj"].round(3).tolist()
    [0.02, 0.6, 0.02, 0.6]
    """

def seneta_chen(df: TableOrP, *, corr: Corr, sides: Literal[1, 2], dof: float | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Sharpen Holm's procedure by the chances of pairs, up to Holm's next critical value.

    With n hypotheses left, the critical value is min((alpha + gamma) / n, alpha / (n - 1)), where
    gamma is the largest sum, over the partners of one hypothesis, of the chance that both
    p-values are below alpha / n.

    Controls: FWER. Assumes: jointly normal or t statistics with the given correlations.
    Source: Seneta and Chen (2005); Yang (2009), section 3.3.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    corr : float, array or DataFrame
        The correlation of the test statistics: one for all pairs, a matrix of up to 500 in row
        order, or a frame labelled like the index of `df`. It applies within each group.
    sides : {1, 2}
        Whether the p-values are one-sided (upper tail) or two-sided.
    dof : float, optional
        The degrees of freedom of t statistics that share one variance estimate. Normal if None.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    correlated_holm : Holm's procedure with known correlations.
    max_t : Max-T (Dunnett).
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Seneta and Chen (2005). Simple stepwise tests of hypotheses and multiple comparisons.
       International Statistical Review 73, 21-34.
    .. [2] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
       Dissertation, Temple University.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.018, 0.027, 0.2]})
    >>> df.mtp.seneta_chen(corr=0.5, sides=1).round(4)
           p   p_adj  reject
    0  0.018  0.0489    True
    1  0.027  0.0494    True
    2  0.200  0.2000   False
    """

def sequential_bounds(df: pd.DataFrame, *, analysis: Label, information: Label, graph: Graph | None = None, hypothesis: Label | None = None, planned: Label | float | None = None, spending_time: Label | None = None, final: Label | None = None, spending: Spending = 'obrien_fleming', order: Sequence[Label] | None = None, alpha: float = 0.05, by: Keys = None) -> pd.DataFrame:
    """Give the bounds of every analysis, at each level that a hypothesis can reach in the graph.

    This is the protocol's table, and needs no p-values. The bounds are one-sided. They hold for the
    information in the plan; `group_sequential` computes them again from what was observed.

    Parameters
    ----------
    df : DataFrame
        The plan: one row for each hypothesis at each analysis.
    analysis : label
        The column that tells the analyses apart: numbers, dates or an ordered categorical.
    information : label
        The column of events, subjects or 1 / variance that are expected by each analysis.
    graph : Graph, optional
        The strategy, of at most 20 hypotheses. By default the rows are of one hypothesis.
    hypothesis : label, optional
        The column of the hypotheses' names, as in `group_sequential`.
    planned : label or number, optional
        The information at the final analysis. Either this or `spending_time` is required.
    spending_time : label, optional
        A column of spending times, above 0 and at most 1.
    final : label, optional
        A boolean column that marks the analyses whose spending time is 1.
    spending : str, function or dict, default "obrien_fleming"
        The spending function: "obrien_fleming", "pocock", "hsd(-4)" with any number, "power(3)"
        with any number above 0, or one of these for each hypothesis.

        A function ``f(level, s)`` is taken as in `group_sequential`.
    order : list, optional
        The analyses from first to last, which text labels need.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.

    Returns
    -------
    DataFrame
        A row for each hypothesis, each positive level from the lowest up, and each analysis, at
        most 200,000 in all: the `by` columns, ``hypothesis``, ``level``, ``analysis``,
        ``spending_time``, ``spent`` (the error spent by then), ``z`` (the critical value) and
        ``bound`` (the same as a nominal p-value).

    See Also
    --------
    group_sequential : The test itself.

    References
    ----------
    .. [1] Maurer and Bretz (2013). Multiple testing in group sequential trials using graphical
       approaches. Statistics in Biopharmaceutical Research 5, 311-320.
    .. [2] Lan and DeMets (1983). Discrete sequential boundaries for clinical trials. Biometrika
       70, 659-663.

    Examples
    --------
    >>> plan = pd.DataFrame({"look": [1, 2, 3], "events": [100, 200, 300]})
    >>> sequential_bounds(
    ...     plan, analysis="look", information="events", planned=300, alpha=0.025
    ... ).round(4)
      hypothesis  level  analysis  spending_time   spent       z   bound
    0         H1  0.025         1         0.3333  0.0001  3.7103  0.0001
    1         H1  0.025         2         0.6667  0.0060  2.5114  0.0060
    2         H1  0.025         3         1.0000  0.0250  1.9930  0.0231
    """

def shaffer(df: TableOrP, *, pair: Pair = ('group1', 'group2'), dynamic: bool = False, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Step down like Holm, but count only the pairs that can all be equal at once.

    If two groups differ, a third cannot equal both. So after a first rejection among four groups,
    three of the six null hypotheses can be true, and not five. The tests may be of any kind, if
    each null hypothesis says that two groups are equal in the same respect.

    Every pair of the table's labels counts, and one that is absent or has no p-value acts as
    p = 1. For a few chosen pairs, `holm` rejects more.

    Controls: FWER. Assumes: two-sided tests of the equality of pairs, of any dependence.
    Source: Shaffer (1986); Yang (2009), section 2.3.2.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    pair : pair of labels, default ("group1", "group2")
        The columns of the two groups that a row compares. There may be up to 1,000 groups.
    dynamic : bool, default False
        Use which pairs have been rejected, and not only how many. This rejects more, and takes
        up to 10 groups.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    dunnett : Dunnett's comparisons with a control.
    tukey : Tukey's test of all pairs.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Shaffer (1986). Modified sequentially rejective multiple test procedures. Journal of
       the American Statistical Association 81, 826-831.
    .. [2] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
       Dissertation, Temple University.

    Examples
    --------
    >>> df = pd.DataFrame({"group1": list("aab"), "group2": list("bcc"), "p": [0.04, 0.01, 0.3]})
    >>> df.mtp.shaffer()
      group1 group2     p  p_adj  reject
    0      a      b  0.04   0.04    True
    1      a      c  0.01   0.03    True
    2      b      c  0.30   0.30   False
    """

def sidak(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Adjust p-values by Sidak's correction, 1 - (1 - p) ** m.

    Controls: FWER. Assumes: independent or positively orthant dependent p-values, as of two-
    sided normal tests.
    With k > 1: k-FWER; assumes independent p-values.
    Source: Sidak (1967); Guo and Romano (2007).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    k : int, default 1
        Bound the chance of `k` or more false rejections.
    m : int or label, optional
        The number of tests made in each group, if the table shows only the smallest p-values. A
        column gives each `by` group its own number.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    holm : Holm's step-down procedure.
    holm_sidak : Holm-Sidak step-down procedure.
    bonferroni : Bonferroni.
    hochberg : Hochberg's step-up procedure.
    hommel : Hommel's procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Sidak (1967). Rectangular confidence regions for the means of multivariate normal
       distributions. Journal of the American Statistical Association 62, 626-633.
    .. [2] Guo and Romano (2007). A generalized Sidak-Holm procedure and control of generalized
       error rates under independence. Statistical Applications in Genetics and Molecular
       Biology 6, article 3.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.01, 0.2]}).mtp.sidak()["p_adj"].round(4).tolist()
    [0.0199, 0.36]
    """

def simultaneous_ci(df: pd.DataFrame, *, estimate: Label, se: Label | float = 1.0, dof: Label | float | None = None, null: Label | float = 0.0, alternative: Alternative = 'greater', method: Literal['bonferroni', 'holm', 'fixed_sequence', 'fallback', 'graphical', 'max_t'] = 'holm', weight: Label | None = None, graph: Graph | None = None, hypothesis: Label | None = None, corr: Corr | None = None, step: Literal['down', 'single'] = 'down', alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Test the rows, and give confidence limits that all hold together and agree with the test.

    The p-values follow from (estimate - null) / se, so an interval excludes its null value
    exactly when its row is rejected, and the familywise error rate is held at alpha too. The
    intervals are open: a lower limit of 0 says that the effect is above 0.

    A stepwise method pays for its power with its limits. Unless every row is rejected, a rejected
    row's limit is just its null value. For limits that tell how large each effect is, use
    ``method="bonferroni"``, or ``method="max_t"`` with ``step="single"``.

    Controls: joint non-coverage. Assumes: normal or t estimates, of any dependence.
    With method="max_t": assumes jointly normal estimates with the given correlations; for t, a
    pooled variance.
    Source: Strassburger and Bretz (2008); Guilbaud (2008).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    estimate : label
        The column of estimates; give ratios as logarithms. A row without one has no limits. It is
        left out, except in a sequence, a fallback or a graph, where it acts as p = 1.
    se : label or float, default 1.0
        Their standard errors.
    dof : label or float, optional
        The degrees of freedom of t statistics; normal if None. "max_t" takes them to share one
        estimate of the variance, as the contrasts of one model do and separate endpoints do not.
    null : label or float, default 0.0
        The value that the null hypothesis states, such as a non-inferiority margin, with its sign.
    alternative : {"greater", "less", "two-sided"}, default "greater"
        "greater" gives lower limits, and "less" upper ones. Two-sided intervals need a
        single-step method.
    method : str, default "holm"
        The procedure that decides, as in the method of that name: "bonferroni", "holm",
        "fixed_sequence", "fallback", "graphical" or "max_t".
    weight : label, optional
        A column of weights, 0 or more and of any scale, chosen without looking at the p-values.
        For "bonferroni" and "holm"; "fallback" needs it.
    graph : Graph, optional
        For "graphical": one graph, without logical restrictions.
    hypothesis : label, optional
        For "graphical": the column of the hypotheses' names. By default the index.
    corr : float, array or DataFrame, optional
        For "max_t": the correlation of the estimates, as in `max_t`.
    step : {"down", "single"}, default "down"
        For "max_t": step down, or compare every row with all.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``ci_low``, ``ci_high``, ``p_adj`` and ``reject``. A limit is
        infinite on the side that is not tested, and in a row that no level reaches.

    See Also
    --------
    fcp_ci : False coverage proportion intervals.
    fcr_ci : False coverage rate intervals.
    top_ci : Intervals for the largest estimates.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Strassburger and Bretz (2008). Compatible simultaneous lower confidence bounds for
       the Holm procedure and other Bonferroni-based closed tests. Statistics in Medicine 27,
       4914-4927.
    .. [2] Guilbaud (2008). Simultaneous confidence regions corresponding to Holm's step-down
       procedure and other closed-testing procedures. Biometrical Journal 50, 678-692.

    Examples
    --------
    >>> df = pd.DataFrame({"diff": [3.0, 0.5, -1.2], "se": [1.0, 0.6, 0.8]})
    >>> df.mtp.simultaneous_ci(estimate="diff", se="se", null=-1, alpha=0.025).round(4)
       diff   se  ci_low  ci_high   p_adj  reject
    0   3.0  1.0  -1.000      inf  0.0001    True
    1   0.5  0.6  -1.000      inf  0.0124    True
    2  -1.2  0.8  -2.768      inf  0.5987   False
    """

def stagewise(df: TableOrP, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, screen: Label | None = None, within: Literal['holm', 'none'] = 'holm', false_at_least: int = 1, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Screen families, such as genes, by BH, and then find which of their rows have an effect.

    This is the procedure of R's stageR. If R of G families pass the screen, each is tested at the
    familywise level alpha R / G. The overall FDR is the expected share of the selected families
    that hold a false rejection.

    Controls: overall FDR. Assumes: independent families, each with a valid test that all its
    nulls are true (Simes' test needs independent or positively dependent p-values).
    The steps depend on alpha, so ``p_adj`` holds for this alpha only.
    With false_at_least=0: assumes independent families, with any dependence within each.
    With false_at_least > 1: assumes independent families, each with a valid test that all its
    nulls are true (Simes' test needs independent or positively dependent p-values), and no
    false null in a family or at least false_at_least of them.
    With within="none": assumes independent families, each with a valid test that all its nulls
    are true (Simes' test needs independent or positively dependent p-values), and at most one
    true null in a family that has a false one.
    Source: Heller et al. (2009); Van den Berge et al. (2017).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    family : label or list of labels
        The column that holds each row's family.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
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

    See Also
    --------
    true_discoveries : True discoveries in chosen sets, by closed Simes tests.
    covariate_bh : Benjamini-Hochberg with weights learnt from a covariate.
    combine : Combined p-values.
    covariate_bonferroni : Bonferroni with weights learnt from a covariate.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Heller, Manduchi, Grant and Ewens (2009). A flexible two-stage procedure for
       identifying gene sets that are differentially expressed. Bioinformatics 25, 1019-1025.
    .. [2] Van den Berge, Soneson, Robinson and Clement (2017). stageR: a general stage-wise
       method for controlling the gene-level false discovery rate in differential expression and
       differential transcript usage. Genome Biology 18, 151.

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

def subfamilywise(df: TableOrP, *, family: Label, p: Label | None = None, alpha: float = 0.05, by: Keys = None, variant: SubfamilyVariant = 'improved', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Reject the best hypothesis of each subfamily in turn, up to the first failure.

    The level starts at alpha. A subfamily of m rows with the smallest p-value q has that row
    rejected (the first, if several tie) when ``m * q`` is at most the level, which then falls by
    ``(m - 1) * q``. Its other rows get ``p_adj`` 1. A missing p-value acts as 1.

    Controls: FWER. Assumes: the p-values of true nulls are independent of those of false nulls.
    Source: Webb and Petitjean (2016); Webb and van der Laan (2017).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    family : label
        The column of subfamilies, which are tested in order of appearance, so the rows must not be
        sorted by p. Numbers or an ordered categorical in another order get a warning.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    variant : {"improved", "2016"}, default "improved"
        With "2016" the level falls by ``m * q``, which never rejects more.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    SubfamilyTester : The same test, one subfamily at a time.
    gatekeeping : Serial, parallel and mixture gatekeeping.
    fallback : Fallback.
    fixed_sequence : Fixed sequence.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Webb and Petitjean (2016). A multiple test correction for streams and cascades of
       statistical hypothesis tests. Proceedings of the ACM SIGKDD Conference on Knowledge
       Discovery and Data Mining, 1255-1264.
    .. [2] Webb and van der Laan (2017). arXiv:1702.04025.

    Examples
    --------
    >>> df = pd.DataFrame({"step": [1, 1, 1, 2, 2], "p": [0.3, 0.01, 0.02, 0.012, 0.5]})
    >>> df.mtp.subfamilywise(family="step")["p_adj"].round(3).tolist()
    [1.0, 0.03, 1.0, 0.044, 1.0]
    """

def tarone(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Multiply each p-value by the number of tests that can attain one as small.

    This is the form T*, which rejects more as alpha grows, and all that Tarone's first form does.

    Controls: FWER. Assumes: any dependence.
    Source: Tarone (1990); Hommel and Krummenauer (1998).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    discrete_hochberg : Discrete Hochberg step-up procedure.
    tarone_holm : Tarone-Holm step-down procedure.
    discrete_holm : Discrete Holm step-down procedure.
    roth : Roth's step-up procedure.
    discrete_sidak : Discrete Sidak.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Tarone (1990). A modified Bonferroni method for discrete data. Biometrics 46,
       515-522.
    .. [2] Hommel and Krummenauer (1998). Improvements and modifications of Tarone's multiple
       test procedure for discrete data. Biometrics 54, 673-681.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
    >>> df.mtp.tarone()["p_adj"].round(4).tolist()
    [0.01, 0.08]
    """

def tarone_holm(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Step down, counting the remaining tests that can attain a p-value as small (TH*).

    Controls: FWER. Assumes: any dependence.
    Source: Hommel and Krummenauer (1998).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    tarone : Tarone's modified Bonferroni procedure.
    roth : Roth's step-up procedure.
    discrete_hochberg : Discrete Hochberg step-up procedure.
    discrete_holm : Discrete Holm step-down procedure.
    discrete_sidak : Discrete Sidak.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Hommel and Krummenauer (1998). Improvements and modifications of Tarone's multiple
       test procedure for discrete data. Biometrics 54, 673-681.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
    >>> df.mtp.tarone_holm()["p_adj"].round(4).tolist()
    [0.01, 0.04]
    """

def top_ci(df: pd.DataFrame, *, estimate: Label, top: int | float, se: Label | float = 1.0, dof: Label | float | None = None, alpha: float = 0.05, by: Keys = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Give intervals for the rows with the largest estimate / se, which all cover at once.

    The largest of m estimates tend to be too large, not too small. So an interval reaches
    z(alpha / 2m) standard errors below its estimate, and only z(alpha / 2 top) above.

    Controls: P(any selected interval misses). Assumes: independent estimates with known
    standard errors.
    With dof=: assumes independent estimates whose standard errors share one variance estimate.
    Source: Benjamini, Hechtlinger and Stark (2019).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    estimate : label
        The column of estimates. A row without one is left out, and does not count in m. For the
        smallest, change the signs.
    top : int or float
        Select this count (an int) or fraction (a float) of the rows, and all that tie with them.
        Fix it before you see the estimates.
    se : label or float, default 1.0
        The standard errors.
    dof : label or float, optional
        The degrees of freedom of a variance estimate that all rows of a group share. If each row
        has its own, use `fcp_ci` with ``gamma=0``: the ranking then favours standard errors that
        are too small. With `dof`, standard errors that differ get a warning for this reason.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    m : int or label, optional
        The number of estimates made in each group, if the table shows only the largest.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``selected``, and ``ci_low`` and ``ci_high`` on the selected rows.

    See Also
    --------
    fcr_ci : False coverage rate intervals.
    fcp_ci : False coverage proportion intervals.
    simultaneous_ci : Simultaneous confidence limits.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Benjamini, Hechtlinger and Stark (2019). Confidence intervals for selected
       parameters. arXiv:1906.00505.

    Examples
    --------
    >>> pd.DataFrame({"gain": [4.2, 0.4, -3.2, 1.0]}).mtp.top_ci(estimate="gain", top=1).round(3)
       gain  selected  ci_low  ci_high
    0   4.2      True   1.702     6.16
    1   0.4     False     NaN      NaN
    2  -3.2     False     NaN      NaN
    3   1.0     False     NaN      NaN
    """

def true_discoveries(df: TableOrP, *, selected: Label | None = None, family: Keys = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, dependence: Dependence = 'positive', m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Give a lower confidence bound on the number of false nulls in any set of rows.

    With chance 1 - alpha the bounds hold for all sets at once, in this call and in any other on
    the same table. So a set may be picked from a volcano plot, where the guarantee of
    Benjamini-Hochberg is lost. Pass the whole table and mark the set: never filter the rows.

    Controls: P(any bound too high). Assumes: independent or positively dependent (PRDS)
    p-values.
    With dependence="arbitrary": assumes any dependence.
    Source: Goeman and Solari (2011); Goeman, Meijer, Krebs and Solari (2019).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    selected : label, optional
        A boolean column that marks the set. By default, all rows.
    family : label or list of labels, optional
        A column whose labels name several sets, such as clusters. With `selected`, each set is
        the marked rows of a family.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    dependence : {"positive", "independent", "arbitrary"}, default "positive"
        "arbitrary" divides Simes' constants by a harmonic sum; the other two are the same.
    m : int or label, optional
        The number of tests made in each group, if the table shows only the smallest p-values. A
        column gives each `by` group its own number.

    Returns
    -------
    DataFrame
        A row for each set in each `by` group, with ``tests`` (its rows that have a p-value),
        ``true_at_least``, and their ratio ``tdp_at_least``, which is missing for an empty set.

    See Also
    --------
    combine : Combined p-values.
    stagewise : Stagewise screening and confirmation.
    covariate_bh : Benjamini-Hochberg with weights learnt from a covariate.
    covariate_bonferroni : Bonferroni with weights learnt from a covariate.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Goeman and Solari (2011). Multiple testing for exploratory research. Statistical
       Science 26, 584-597.
    .. [2] Goeman, Meijer, Krebs and Solari (2019). Simultaneous control of all false discovery
       proportions in large-scale multiple hypothesis testing. Biometrika 106, 841-856.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.001, 0.02, 0.03, 0.7], "up": [True, True, True, False]})
    >>> df.mtp.true_discoveries(selected="up").round(2)
        tests  true_at_least  tdp_at_least
    up      3              2          0.67
    """

def tukey(df: TableOrP, *, pair: Pair = ('group1', 'group2'), dof: Label | float | None = 'dof', p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Compare all pairs of means by the studentized range: Tukey's honest significant difference.

    Each row's t statistic follows from its two-sided p-value. The range is that of as many means
    as the table has labels, up to 1,000, even if some pairs are absent. With unequal sizes this
    is the Tukey-Kramer test, and on Welch's tests it is Games and Howell's.

    Controls: FWER. Assumes: independent normal means with one pooled variance.
    With Welch's rows (Games-Howell): assumes independent normal means; there is no proof of
    this.
    Source: Tukey (1953); Kramer (1956); Hayter (1984); Games and Howell (1976).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    pair : pair of labels, default ("group1", "group2")
        The columns of the two groups that a row compares.
    dof : label, float or None, default "dof"
        The degrees of freedom of the t tests, or None for normal statistics.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject``. If it has the columns ``estimate`` and
        ``se``, also the simultaneous limits ``ci_low`` and ``ci_high``.

    See Also
    --------
    pairwise : The table of pairs, from the measurements.
    letters : The result as letters, which groups share unless they differ.
    dunnett : Dunnett's comparisons with a control.
    shaffer : Shaffer's step-down procedure for all pairs.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Tukey (1953). The Problem of Multiple Comparisons. Manuscript, Princeton University.
    .. [2] Kramer (1956). Extension of multiple range tests to group means with unequal numbers
       of replications. Biometrics 12, 307-310.
    .. [3] Hayter (1984). A proof of the conjecture that the Tukey-Kramer multiple comparisons
       procedure is conservative. Annals of Statistics 12, 61-75.
    .. [4] Games and Howell (1976). Pairwise multiple comparison procedures with unequal N's
       and/or variances: a Monte Carlo study. Journal of Educational Statistics 1, 113-125.

    Examples
    --------
    >>> data = pd.DataFrame({"feed": list("aabbcc"), "weight": [1, 3, 4, 6, 11, 13]})
    >>> result = data.mtp.pairwise(value="weight", group="feed").mtp.tukey()
    >>> result[["group1", "group2", "estimate", "ci_low", "ci_high", "p_adj"]].round(3)
      group1 group2  estimate  ci_low  ci_high  p_adj
    0      a      b       3.0   -2.91     8.91  0.233
    1      a      c      10.0    4.09    15.91  0.012
    2      b      c       7.0    1.09    12.91  0.032
    """

def two_stage_bonferroni(df: TableOrP, *, selection: Label, threshold: float | None = None, top: int | float | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, adaptive: bool = False, lam: float = 0.5, published: bool = False, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Select the promising rows, and correct for those only. The others get ``p_adj`` 1.

    Select by a statistic that says nothing about the p-value of a true null, such as the overall
    variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
    the effect, breaks the guarantee.

    Controls: FWER. Assumes: null p-values independent of all selection statistics.
    With adaptive=True: assumes independent rows, and null p-values independent of the selection
    statistic.
    With published=True and adaptive=True: this form is known to exceed its level.
    Source: Yu (2018), Definition 2.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    selection : label
        The column of selection statistics; larger is more promising.
    threshold : float, optional
        Select the rows with ``selection > threshold``.
    top : int or float, optional
        Or select this count (an int) or fraction (a float) of the rows, and all that tie with them.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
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

    See Also
    --------
    adaptive_holm : Adaptive Holm.
    selective_gatekeeping : Selective parallel gatekeeping.
    adaptive_bonferroni : Adaptive Bonferroni.
    weighted_selective : Data-driven weighted selection.
    blockwise_bonferroni : Blockwise adaptive Bonferroni.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
    >>> df.mtp.two_stage_bonferroni(selection="variance", top=2)["p_adj"].round(3).tolist()
    [0.02, 0.6, 1.0, 1.0]
    """

def unadjusted(df: TableOrP, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Test each row at alpha, with no regard for the others: R's "none", a baseline to compare.

    Controls: per-comparison error rate. Assumes: any dependence.
    Source: Hochberg and Tamhane (1987).

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

    See Also
    --------
    rom : Rom's step-up procedure.
    adaptive_bh : Adaptive Benjamini-Hochberg.
    hommel : Hommel's procedure.
    qvalue : Storey's q-values.
    hochberg : Hochberg's step-up procedure.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Hochberg and Tamhane (1987). Multiple Comparison Procedures. Wiley.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.04, 0.3]}).mtp.unadjusted()["reject"].tolist()
    [True, False]
    """

def weighted_selective(df: TableOrP, *, selection_p: Label, selection_level: float, p: Label | None = None, alpha: float = 0.05, by: Keys = None, lam: float = 0.5, published: bool = False, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
    """Share alpha between the selected rows and the others, as their selection p-values suggest.

    Each of the two sets gets a part of alpha in proportion to its estimated share of false nulls,
    and is tested by adaptive Bonferroni. With nothing selected, nothing is rejected.

    Select by a statistic that says nothing about the p-value of a true null, such as the overall
    variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
    the effect, breaks the guarantee.

    Controls: FWER. Assumes: independent rows, and null p-values independent of the selection
    statistic.
    With published=True: this form is known to exceed its level.
    Source: Yu (2018), Definition 4.

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
        list or an array of them will do.
    selection_p : label
        The column of the selection statistic's own p-values; smaller is more promising.
    selection_level : float
        Select the rows with ``selection_p < selection_level``.
    p : label, optional
        The column of raw p-values. By default, the one whose name says so.
    alpha : float, default 0.05
        The level at which the error rate is held.
    by : label or list of labels, optional
        Treat each group of rows by itself.
    prefix : str, default ""
        Put in front of the names of the new columns.
    overwrite : bool, default False
        Replace columns of those names even if pdmtp did not add them.
    lam : float, default 0.5
        With Q p-values above `lam`, the true nulls are estimated as ``(Q + 1) / (1 - lam)``.
    published : bool, default False
        Leave out the ``+ 1``, as Yu does. The FWER can then be three times alpha.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``selected``, ``p_adj`` and ``reject``.

    See Also
    --------
    selective_gatekeeping : Selective parallel gatekeeping.
    blockwise_bonferroni : Blockwise adaptive Bonferroni.
    two_stage_bonferroni : Two-stage Bonferroni.
    blockwise_gatekeeping : Blockwise parallel gatekeeping.
    adaptive_holm : Adaptive Holm.
    methods : Every method, with its error rate and assumptions.

    References
    ----------
    .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
       Dissertation, New Jersey Institute of Technology.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.02, 0.004, 0.6], "sp": [0.01, 0.04, 0.7, 0.9]})
    >>> df.mtp.weighted_selective(selection_p="sp", selection_level=0.1)["p_adj"].round(3).tolist()
    [0.02, 0.04, 1.0, 1.0]
    """

def westfall_young(data: pd.DataFrame, groups: SampleGroups | None = None, *, permutations: int = 10000, seed: int | None = 0, alpha: float = 0.05, k: int = 1) -> pd.DataFrame:
    """Adjust two-sided t tests by step-down max-T, permuting the samples.

    Controls: FWER, under any dependence among the features. Assumes: that the samples are
    exchangeable in the features whose null hypothesis is true, missing values included; with one
    group, that those features are jointly symmetric about 0.
    With k > 1: k-FWER.
    Source: Westfall and Young (1993); Korn et al. (2004).

    Parameters
    ----------
    data : DataFrame
        A row for each feature and a column for each sample. Missing values are left out.
    groups : list, Series, dict or str, optional
        One of two labels for each sample, as for `t_tests`. Without it, the signs of whole
        samples are flipped, which tests paired differences.
    permutations : int, default 10000
        How many to draw, at most 1e7. If there are no more than this, each is used once and
        the result is exact.
    seed : int, default 0
        The same seed draws the same permutations.
    alpha : float, default 0.05
        The level at which the error rate is held.
    k : int, default 1
        Bound the chance of `k` or more false rejections, by the k-th largest statistic among the
        remaining rows and the least favourable k - 1 earlier ones. Once there are over 1,000 such
        choices, all earlier rows count, which is safe but rejects less. The first k - 1 rows are
        not rejected for free, and a `k` above the number of rows acts as that number.

    Returns
    -------
    DataFrame
        With the index of `data`: ``estimate``, ``t``, ``p`` (the row's own permutation p-value),
        ``p_adj`` and ``reject``. A row with no ``t`` (constant, or too few values) has no ``p``.

    References
    ----------
    .. [1] Westfall and Young (1993). Resampling-Based Multiple Testing: Examples and Methods
       for p-Value Adjustment. Wiley.
    .. [2] Korn, Troendle, McShane and Simon (2004). Controlling the number of false
       discoveries: application to high-dimensional genomic data. Journal of Statistical
       Planning and Inference 124, 379-398.

    Examples
    --------
    >>> data = pd.DataFrame([[1, 2, 3, 2, 7, 8, 9, 8], [4, 6, 5, 3, 5, 4, 7, 6]], index=["a", "b"])
    >>> westfall_young(data, [0, 0, 0, 0, 1, 1, 1, 1]).round(3)
       estimate       t      p  p_adj  reject
    a       6.0  10.392  0.029  0.029    True
    b       1.0   1.095  0.457  0.457   False
    """

class AccessorMethods:
    def adaptive_bh(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, lam: float = 0.5, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Run Benjamini-Hochberg with an estimate of the number of true nulls in place of m.

        It finds more than `bh` where many nulls are false. Unlike that of `qvalue`, its guarantee
        holds for any number of tests. It can exceed alpha if they are correlated.

        Controls: FDR. Assumes: independent p-values.
        Source: Storey, Taylor and Siegmund (2004); Yang (2009), section 5.1.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        lam : float, default 0.5
            The true nulls are estimated as one more than the number of p-values above `lam`, over
            1 - `lam`. Those rows cannot be rejected. `summary` gives the estimate as the share
            ``pi0``, which may exceed 1.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        qvalue : Storey's q-values.
        benjamini_liu : Benjamini-Liu step-down procedure.
        bky : Two-stage Benjamini-Krieger-Yekutieli.
        bh : Benjamini-Hochberg.
        unadjusted : No adjustment.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Storey, Taylor and Siegmund (2004). Strong control, conservative point estimation and
           simultaneous conservative consistency of false discovery rates: a unified approach.
           Journal of the Royal Statistical Society B 66, 187-205.
        .. [2] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
           Dissertation, Temple University.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.001, 0.01, 0.02, 0.03, 0.05, 0.1, 0.3, 0.8]})
        >>> df.mtp.adaptive_bh().mtp.summary()[["rejected", "pi0"]]
                  rejected  pi0
        all rows         5  0.5
        """

    def adaptive_bonferroni(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, lam: float = 0.5, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Multiply the p-values by the estimated number of true nulls, in place of all tests.

        The table must hold every test made: without the large p-values the estimate is too low.

        Controls: FWER. Assumes: independent p-values.
        With k > 1: k-FWER.
        Source: Yang (2009), chapter 5.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        lam : float, default 0.5
            With Q p-values above `lam`, the estimate is ``(Q + 1) / (1 - lam)``. It is not capped.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        adaptive_holm : Adaptive Holm.
        two_stage_bonferroni : Two-stage Bonferroni.
        selective_gatekeeping : Selective parallel gatekeeping.
        weighted_selective : Data-driven weighted selection.
        blockwise_bonferroni : Blockwise adaptive Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
           Dissertation, Temple University.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.001, 0.004, 0.01, 0.012, 0.2, 0.7]})
        >>> df.mtp.adaptive_bonferroni()["p_adj"].round(3).tolist()
        [0.004, 0.016, 0.04, 0.048, 0.8, 1.0]
        """

    def adaptive_holm(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, lam: float = 0.5, published: bool = False, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Step down as Holm does, never counting more hypotheses than are estimated to be true.

        Taking the smaller of the two counts has a price, which the default pays: a factor of up to
        1.15625 for ``lam=0.5``. The table must hold every test made.

        Controls: FWER. Assumes: independent p-values.
        With k > 1: k-FWER.
        With published=True: this form is known to exceed its level.
        Source: Yang (2009), chapter 5.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        lam : float, default 0.5
            With Q p-values above `lam`, the estimate is ``(Q + 1) / (1 - lam)``.
        published : bool, default False
            Leave the factor out, as Yang does. The FWER can then be 0.056 at ``alpha=0.05``.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        adaptive_bonferroni : Adaptive Bonferroni.
        two_stage_bonferroni : Two-stage Bonferroni.
        selective_gatekeeping : Selective parallel gatekeeping.
        weighted_selective : Data-driven weighted selection.
        blockwise_bonferroni : Blockwise adaptive Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
           Dissertation, Temple University.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.001, 0.004, 0.01, 0.012, 0.2, 0.7]})
        >>> df.mtp.adaptive_holm()["p_adj"].round(4).tolist()
        [0.0046, 0.0185, 0.045, 0.045, 0.4, 0.7]
        """

    def adjust(self, method: str, **arguments: Any) -> pd.DataFrame:
        """Run a method by its name.

        Parameters
        ----------
        df : DataFrame
        method : str
            A name in `methods()`, or one from R's ``p.adjust`` or statsmodels' ``multipletests``.
        **arguments
            The method's own arguments.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.01, 0.04]}).mtp.adjust("fdr_by")["p_adj"].round(2).tolist()
        [0.03, 0.06]
        """

    def benjamini_bogomolov(self, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, combine: Combination = 'simes', select: Literal['bh', 'sidak', 'bonferroni'] = 'bh', k: int = 1, alpha_select: float | None = None, support: Label | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Select families, then run BH within each at alpha times the share that was selected.

        Controls: average FDR over selected families. Assumes: independent families, with
        independent or positively dependent (PRDS) p-values within each.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        Source: Benjamini and Bogomolov (2014); Zhu (2017), Procedure 3.4 and Remark 3.4.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label or list of labels
            The column that holds each row's family.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        combine : {"simes", "minp", "fisher", "stouffer"}, default "simes"
            How a family's p-values become one. "minp" is the smallest times their number.
        select : {"bh", "sidak", "bonferroni"}, default "bh"
            The rule that selects families.
        k : int, default 1
            For "sidak" and "bonferroni": bound the chance of `k` or more false selections.
        alpha_select : float, optional
            The level of the selection rule. By default, `alpha`.
        support : label, optional
            The column of attainable p-values, for far more power with rare events. Only rows that can
            attain `alpha` are then tested, and only families with such a row count. ``family_p`` is
            the sum of all its rows' chances of a p-value as small as its smallest, and `combine` does
            not apply.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``family_p``, ``selected``, ``p_adj`` and ``reject``.

        See Also
        --------
        conditional_fdr : Conditional FDR within selected families.
        double_fdr : Double FDR.
        group_bh : Group Benjamini-Hochberg.
        p_filter : P-filter.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Benjamini and Bogomolov (2014). Selective inference on multiple families of
           hypotheses. Journal of the Royal Statistical Society B 76, 297-318.
        .. [2] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"pathway": list("aabb"), "p": [0.001, 0.04, 0.2, 0.6]})
        >>> df.mtp.benjamini_bogomolov(family="pathway")
          pathway      p  family_p  selected  p_adj  reject
        0       a  0.001     0.002      True  0.004    True
        1       a  0.040     0.002      True  0.080   False
        2       b  0.200     0.400     False  1.000   False
        3       b  0.600     0.400     False  1.000   False
        """

    def benjamini_liu(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by Benjamini and Liu's step-down procedure, for few tests, mostly false.

        Controls: FDR. Assumes: independent p-values.
        Source: Benjamini and Liu (1999).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        bky : Two-stage Benjamini-Krieger-Yekutieli.
        bh : Benjamini-Hochberg.
        adaptive_bh : Adaptive Benjamini-Hochberg.
        qvalue : Storey's q-values.
        fdp : Lehmann-Romano bound on the false discovery proportion.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Benjamini and Liu (1999). A step-down multiple hypotheses testing procedure that
           controls the false discovery rate under independence. Journal of Statistical Planning and
           Inference 82, 163-170.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.01, 0.08]}).mtp.benjamini_liu()["p_adj"].round(4).tolist()
        [0.0199, 0.04]
        """

    def bh(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, dependence: Dependence = 'positive', weight: Label | None = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by Benjamini and Hochberg's step-up procedure.

        Controls: FDR. Assumes: independent or positively dependent (PRDS) p-values.
        With dependence="arbitrary": assumes any dependence.
        Source: Benjamini and Hochberg (1995); Benjamini and Yekutieli (2001); Genovese, Roeder and
        Wasserman (2006).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        dependence : {"positive", "independent", "arbitrary"}, default "positive"
            "arbitrary" gives the Benjamini-Yekutieli procedure; the other two are the same.
        weight : label, optional
            A column of weights, 0 or more and of any scale, chosen without looking at the p-values.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        bky : Two-stage Benjamini-Krieger-Yekutieli.
        benjamini_liu : Benjamini-Liu step-down procedure.
        adaptive_bh : Adaptive Benjamini-Hochberg.
        qvalue : Storey's q-values.
        fdp : Lehmann-Romano bound on the false discovery proportion.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Benjamini and Hochberg (1995). Controlling the false discovery rate: a practical and
           powerful approach to multiple testing. Journal of the Royal Statistical Society B 57,
           289-300.
        .. [2] Benjamini and Yekutieli (2001). The control of the false discovery rate in multiple
           testing under dependency. Annals of Statistics 29, 1165-1188.
        .. [3] Genovese, Roeder and Wasserman (2006). False discovery control with p-value
           weighting. Biometrika 93, 509-524.

        Examples
        --------
        >>> df = pd.DataFrame({"contrast": list("aabb"), "p": [0.01, 0.04, 0.02, 0.5]})
        >>> df.mtp.bh(by="contrast")
          contrast     p  p_adj  reject
        0        a  0.01   0.02    True
        1        a  0.04   0.04    True
        2        b  0.02   0.04    True
        3        b  0.50   0.50   False
        """

    def binomial_exact(self, *, x: Label, n: Label | int, prob: Label | float = 0.5, alternative: Alternative = 'two-sided', support: bool = True, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test in each row whether the chance of a success is `prob`.

        Controls: none. Assumes: independent trials with one chance of success.
        Source: Clopper and Pearson (1934).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        x : label
            The column that counts the successes.
        n : label or int
            The number of trials: a column, or one number for all rows.
        prob : label or float, default 0.5
            The chance of a success under the null hypothesis: a column or a number.
        alternative : {"two-sided", "greater", "less"}, default "two-sided"
            "greater": the chance is above `prob`. "two-sided" sums the outcomes that are no likelier
            than the observed one, as R does.
        support : bool, default True
            False adds only ``p``. Large counts then cost no more than small ones.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p`` and ``support``, the p-values that the row's trials allow.
            Both are missing where an input is.

        See Also
        --------
        fisher_exact : Fisher's exact test.
        poisson_exact : Exact test of two Poisson rates.
        mantel_haenszel_exact : Exact Mantel-Haenszel test.
        discrete_bh : Discrete Benjamini-Hochberg.
        roth : Roth's step-up procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Clopper and Pearson (1934). The use of confidence or fiducial limits illustrated in
           the case of the binomial. Biometrika 26, 404-413.

        Examples
        --------
        >>> pd.DataFrame({"heads": [4, 1]}).mtp.binomial_exact(x="heads", n=4)
           heads      p              support
        0      4  0.125  [0.125, 0.625, 1.0]
        1      1  0.625  [0.125, 0.625, 1.0]
        """

    def bky(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Run Benjamini-Hochberg twice: once to estimate the number of true nulls, once to test.

        Controls: FDR. Assumes: independent p-values.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        Source: Benjamini, Krieger and Yekutieli (2006), Definition 6.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        bh : Benjamini-Hochberg.
        benjamini_liu : Benjamini-Liu step-down procedure.
        adaptive_bh : Adaptive Benjamini-Hochberg.
        qvalue : Storey's q-values.
        fdp : Lehmann-Romano bound on the false discovery proportion.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Benjamini, Krieger and Yekutieli (2006). Adaptive linear step-up procedures that
           control the false discovery rate. Biometrika 93, 491-507.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.001, 0.002, 0.06, 0.7]}).mtp.bky()["reject"].tolist()
        [True, True, True, False]
        """

    def blockwise_bonferroni(self, *, selection: Label | None = None, blocks: int | None = None, block: Label | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, lam: float = 0.5, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Give each block of rows an equal part of alpha, and test it by adaptive Bonferroni.

        Select by a statistic that says nothing about the p-value of a true null, such as the overall
        variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
        the effect, breaks the guarantee.

        Controls: FWER. Assumes: independent rows, and null p-values independent of the selection
        statistic.
        Source: Yu (2018), Definition 5.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        selection : label, optional
            The column of selection statistics, for `blocks`; larger is more promising.
        blocks : int, optional
            Cut the rows into this many blocks, the most promising first. Tied rows stay together.
        block : label, optional
            Or the column that gives each row's block.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        lam : float, default 0.5
            With Q p-values above `lam`, the true nulls are estimated as ``(Q + 1) / (1 - lam)``.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``block``, ``p_adj`` and ``reject``.

        See Also
        --------
        weighted_selective : Data-driven weighted selection.
        blockwise_gatekeeping : Blockwise parallel gatekeeping.
        selective_gatekeeping : Selective parallel gatekeeping.
        blockwise_weighted : Blockwise data-driven weights.
        two_stage_bonferroni : Two-stage Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
        >>> df.mtp.blockwise_bonferroni(selection="variance", blocks=2)["p_adj"].round(3).tolist()
        [0.04, 1.0, 0.032, 1.0]
        """

    def blockwise_gatekeeping(self, *, selection: Label | None = None, blocks: int | None = None, block: Label | None = None, order: Sequence[Label] | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test the blocks in turn by Bonferroni, each rejection passing its level to the next block.

        The blocks start with parts of alpha in proportion to 1 over their cumulative sizes, except
        for the last, which only inherits.

        Select by a statistic that says nothing about the p-value of a true null, such as the overall
        variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
        the effect, breaks the guarantee.

        Controls: FWER. Assumes: null p-values independent of all selection statistics.
        Source: Yu (2018), Definition 6.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        selection : label, optional
            The column of selection statistics, for `blocks`; larger is more promising.
        blocks : int, optional
            Cut the rows into this many blocks, the most promising first. Tied rows stay together.
        block : label, optional
            Or the column that gives each row's block. It holds numbers, an ordered categorical, or
            labels that `order` lists.
        order : list of labels, optional
            The labels of `block` in testing order.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``block``, ``p_adj`` and ``reject``.

        See Also
        --------
        blockwise_bonferroni : Blockwise adaptive Bonferroni.
        blockwise_weighted : Blockwise data-driven weights.
        weighted_selective : Data-driven weighted selection.
        selective_gatekeeping : Selective parallel gatekeeping.
        two_stage_bonferroni : Two-stage Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
        >>> df.mtp.blockwise_gatekeeping(selection="variance", blocks=2)["p_adj"].round(3).tolist()
        [0.02, 0.6, 0.02, 1.0]
        """

    def blockwise_weighted(self, *, selection_p: Label, blocks: int | None = None, block: Label | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, lam: float = 0.5, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Share alpha among blocks of rows, as their selection p-values suggest.

        Each block gets a part of alpha in proportion to its estimated share of false nulls, and is
        tested by adaptive Bonferroni. A block whose part is 0 gets ``p_adj`` 1.

        Select by a statistic that says nothing about the p-value of a true null, such as the overall
        variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
        the effect, breaks the guarantee.

        Controls: FWER. Assumes: independent rows, and null p-values independent of the selection
        statistic.
        Source: Yu (2018), Definition 7.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        selection_p : label
            The column of the selection statistic's own p-values; smaller is more promising.
        blocks : int, optional
            Cut the rows into this many blocks, the most promising first. Tied rows stay together.
        block : label, optional
            Or the column that gives each row's block.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        lam : float, default 0.5
            With Q p-values above `lam`, the true nulls are estimated as ``(Q + 1) / (1 - lam)``.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``block``, ``p_adj`` and ``reject``.

        See Also
        --------
        blockwise_gatekeeping : Blockwise parallel gatekeeping.
        blockwise_bonferroni : Blockwise adaptive Bonferroni.
        weighted_selective : Data-driven weighted selection.
        selective_gatekeeping : Selective parallel gatekeeping.
        two_stage_bonferroni : Two-stage Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.02, 0.004, 0.6], "sp": [0.01, 0.04, 0.7, 0.9]})
        >>> df.mtp.blockwise_weighted(selection_p="sp", blocks=2)["p_adj"].round(3).tolist()
        [0.04, 0.08, 0.032, 1.0]
        """

    def bonferroni(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, weight: Label | None = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by Bonferroni's correction: multiply by the number of tests.

        Controls: FWER. Assumes: any dependence.
        With k > 1: k-FWER.
        Source: Dunn (1961); Lehmann and Romano (2005).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        weight : label, optional
            A column of weights, 0 or more and of any scale, chosen without looking at the p-values.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        holm : Holm's step-down procedure.
        sidak : Sidak.
        holm_sidak : Holm-Sidak step-down procedure.
        hochberg : Hochberg's step-up procedure.
        hommel : Hommel's procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Dunn (1961). Multiple comparisons among means. Journal of the American Statistical
           Association 56, 52-64.
        .. [2] Lehmann and Romano (2005). Generalizations of the familywise error rate. Annals of
           Statistics 33, 1138-1154.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [1e-6, 1e-4, 0.002]})
        >>> df.mtp.bonferroni(m=2000)["p_adj"].round(3).tolist()
        [0.002, 0.2, 1.0]
        """

    def combination_test(self, *, graph: Graph, first: Label, second: Label, share: float = 0.5, hypothesis: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test a graph of hypotheses after two stages, between which arms may have been dropped.

        Arms may be dropped by any rule, and the second stage may change in size. Each intersection
        has a weighted Bonferroni test in each stage, in the second among its continued members, and
        the inverse normal method combines the two. The limit is 20 hypotheses.

        Controls: FWER. Assumes: one-sided p-values from separate subjects in the two stages.
        Source: Bauer and Kieser (1999); Bretz et al. (2009).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        graph : Graph
            The strategy for all the hypotheses that started, without requirements.
        first, second : label
            The columns of one-sided p-values, each from the subjects of its own stage alone, and
            never from the data so far. `second` is missing for a hypothesis that was dropped. A
            missing `first` acts as 1.
        share : float, default 0.5
            The first stage's part of the information as it was planned, not as it turned out.
        hypothesis : label, optional
            The column of the hypotheses' names, as in `graphical`.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        graphical : Graphical test.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Bauer and Kieser (1999). Combining different phases in the development of medical
           treatments within a single trial. Statistics in Medicine 18, 1833-1848.
        .. [2] Bretz, Maurer, Brannath and Posch (2009). A graphical approach to sequentially
           rejective multiple test procedures. Statistics in Medicine 28, 586-604.

        Examples
        --------
        >>> doses = pd.DataFrame({"stage1": [0.02, 0.1, 0.3], "stage2": [0.03, None, None]})
        >>> doses.mtp.combination_test(graph=Graph.holm(3), first="stage1", second="stage2")
           stage1  stage2     p_adj  reject
        0    0.02    0.03  0.007564    True
        1    0.10     NaN  1.000000   False
        2    0.30     NaN  1.000000   False
        """

    def combine(self, *, method: Literal['simes', 'bonferroni', 'fisher', 'stouffer', 'cauchy', 'brown', 'cai_sarkar'] = 'simes', p: Label | None = None, by: Keys = None, weight: Label | None = None, share: float = 0.5, corr: Corr | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Combine each group's p-values into one, for the hypothesis that all its nulls are true.

        The result is a table of hypotheses, such as genes in place of their transcripts, which any
        procedure can then adjust.

        Controls: type I error of each group. Assumes: independent or positively dependent (PRDS)
        p-values.
        With method="bonferroni": assumes any dependence.
        With method="fisher" or "stouffer" or "cai_sarkar": assumes independent p-values.
        With method="cauchy": assumes independent p-values, or correlated ones and a very small
        level.
        With method="brown": assumes one-sided normal statistics of known correlation; there is no
        proof of this.
        Source: Simes (1986); Fisher (1932); Liu and Xie (2020); Brown (1975); Kost and McDermott
        (2002); Cai and Sarkar (2008).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        method : str, default "simes"
            "simes", "bonferroni" and "cauchy" respond to a few small p-values; "fisher" and
            "stouffer" to many moderate ones; "cai_sarkar" lies between. "brown" is Fisher's method
            with an approximate allowance for `corr`. One p-value of 1 makes "cauchy" give 1.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        by : label or list of labels, optional
            The groups. By default, the whole table is one.
        weight : label, optional
            For "cauchy": a column of weights, 0 or more, chosen without looking at the p-values.
        share : float, default 0.5
            For "cai_sarkar": the share of the level that the smallest p-value gets; 1 gives Simes.
        corr : float, array or DataFrame, optional
            For "brown": the correlation of the statistics. A number is common to all pairs. A matrix
            applies within each group, an array in row order and a frame by the rows' labels.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            A row for each group, with ``tests`` (its rows that have a p-value) and ``p``, which is
            missing where there are none.

        See Also
        --------
        true_discoveries : True discoveries in chosen sets, by closed Simes tests.
        stagewise : Stagewise screening and confirmation.
        covariate_bh : Benjamini-Hochberg with weights learnt from a covariate.
        covariate_bonferroni : Bonferroni with weights learnt from a covariate.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Simes (1986). An improved Bonferroni procedure for multiple tests of significance.
           Biometrika 73, 751-754.
        .. [2] Fisher (1932). Statistical Methods for Research Workers, 4th edition. Oliver and
           Boyd.
        .. [3] Liu and Xie (2020). Cauchy combination test: a powerful test with analytic p-value
           calculation under arbitrary dependency structures. Journal of the American Statistical
           Association 115, 393-402.
        .. [4] Brown (1975). A method for combining non-independent, one-sided tests of
           significance. Biometrics 31, 987-992.
        .. [5] Kost and McDermott (2002). Combining dependent p-values. Statistics and Probability
           Letters 60, 183-190.
        .. [6] Cai and Sarkar (2008). Modified Simes' critical values under independence. Statistics
           and Probability Letters 78, 1362-1368.

        Examples
        --------
        >>> df = pd.DataFrame({"gene": list("aaabb"), "p": [0.004, 0.3, 0.5, 0.2, 0.4]})
        >>> df.mtp.combine(by="gene").mtp.bh()
              tests      p  p_adj  reject
        gene
        a         3  0.012  0.024    True
        b         2  0.400  0.400   False
        """

    def compare(self, methods: Sequence[str] | Mapping[str, Mapping[str, Any]], *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False, **arguments: Any) -> pd.DataFrame:
        """Run several methods side by side.

        A guarantee holds for a method chosen in advance, not for the one that rejects most.

        Parameters
        ----------
        df : DataFrame
        methods : list of str, or dict
            Names as for `adjust`; or a dict from a label to its own arguments, among which
            ``"method"`` names the method if the label does not.
        p, alpha, by, prefix, overwrite
            As in every method.
        **arguments
            Passed to each of the methods that takes them. An argument that a method gained after the
            first release (`k` in `hochberg`) is not passed to it beside one that always had it
            (`holm`): put it into that method's own dict.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj_<method>`` and ``reject_<method>`` for each.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.04, 0.03]}).mtp.compare(["holm", "bh"])
              p  p_adj_holm  reject_holm  p_adj_bh  reject_bh
        0  0.04        0.06        False      0.04       True
        1  0.03        0.06        False      0.04       True
        """

    def conditional_fdr(self, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, combine: Literal['minp', 'fisher', 'stouffer'] = 'minp', select: Literal['sidak', 'bonferroni', 'bh'] = 'sidak', k: int = 1, alpha_select: float | None = None, threshold: float | None = None, support: Label | None = 'auto', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Select families, then control the FDR within each, given that it was selected.

        Controls: conditional FDR. Assumes: independent p-values within each family, and the
        attainable values of discrete ones.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        With select="bh": assumes independent p-values, within and between families, and the
        attainable values of discrete ones.
        Source: Zhu (2017), Procedure 3.6.

        Independence matters: at a correlation of 0.5 within a family, the conditional FDR can pass
        0.7 at an alpha of 0.05. Use `benjamini_bogomolov` for correlated tests. Fix the selection
        rule before you see the data.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label or list of labels
            The column that holds each row's family, such as its body system or pathway.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        combine : {"minp", "fisher", "stouffer"}, default "minp"
            How a family's p-values become one. "minp" is the smallest times their number.
        select : {"sidak", "bonferroni", "bh"}, default "sidak"
            The rule that selects families. Sidak's needs them to be independent of each other. So
            does "bh", which holds the FDR among the families at `alpha_select`, and takes no `k`.
        k : int, default 1
            Bound the chance of selecting `k` or more families that hold only true nulls.
        alpha_select : float, optional
            That bound. By default, `alpha`.
        threshold : float, optional
            A fixed cut in place of `select`, `k` and `alpha_select`: on the family's smallest
            p-value for "minp", else on ``family_p``. It bounds no error among families.
        support : label or None, default "auto"
            The column of attainable p-values, which discrete tests need to keep the guarantee.
            "auto" uses ``support`` if it is there. None treats p as continuous, as the paper does.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``family_p``, ``selected``, ``p_cond`` (the p-value given the
            selection; missing in other families), ``p_adj`` and ``reject``.

        See Also
        --------
        benjamini_bogomolov : Benjamini-Bogomolov.
        double_fdr : Double FDR.
        group_bh : Group Benjamini-Hochberg.
        p_filter : P-filter.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"system": list("aabb"), "p": [0.0001, 0.3, 0.04, 0.6]})
        >>> df.mtp.conditional_fdr(family="system", threshold=0.01)
          system       p  family_p  selected  p_cond  p_adj  reject
        0      a  0.0001    0.0002      True    0.01   0.02    True
        1      a  0.3000    0.0002      True    0.30   0.30   False
        2      b  0.0400    0.0800     False     NaN   1.00   False
        3      b  0.6000    0.0800     False     NaN   1.00   False
        """

    def correlated_holm(self, *, corr: Corr, sides: Literal[1, 2], dof: float | None = None, k: int = 1, bound: Literal['hunter', 'kounias', 'average'] = 'hunter', pair: Pair | None = None, published: bool = False, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Step down like Holm, less the chance that pairs of the remaining tests reject together.

        It rejects all that Holm's procedure does, and the more the stronger the correlations.

        Controls: FWER. Assumes: jointly normal or t statistics with the given correlations.
        With k > 1: k-FWER.
        With pair=: assumes jointly normal or t statistics with the given correlations, each testing
        that two means are equal.
        With published=True and k > 1: this form is known to exceed its level.
        Source: Yang (2009), chapters 3 and 4; Hunter (1976); Boros and Prekopa (1989).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        corr : float, array or DataFrame
            The correlation of the test statistics: one for all pairs, a matrix of up to 500 in row
            order, or a frame labelled like the index of `df`. It applies within each group.
        sides : {1, 2}
            Whether the p-values are one-sided (upper tail) or two-sided.
        dof : float, optional
            The degrees of freedom of t statistics that share one variance estimate. Normal if None.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        bound : {"hunter", "kounias", "average"}, default "hunter"
            The pairs that count for ``k=1``: those of the best spanning tree (the sharpest), of the
            best star, or of the average star. All agree under equal correlation.
        pair : two labels, optional
            The columns that name the two means, of at most 10, that each row compares. A step then
            covers only the sets of pairs that can all be equal (Shaffer 1986; Yang's Remark 3.4).
            It needs ``sides=2`` and ``k=1``.
        published : bool, default False
            For ``k > 1``, use Yang's Theorem 4.3 as printed, which does not control the k-FWER.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        seneta_chen : Seneta and Chen's step-down procedure.
        max_t : Max-T (Dunnett).
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
           Dissertation, Temple University.
        .. [2] Hunter (1976). An upper bound for the probability of a union. Journal of Applied
           Probability 13, 597-603.
        .. [3] Boros and Prekopa (1989). Closed form two-sided bounds for probabilities that at
           least r and exactly r out of n events occur. Mathematics of Operations Research 14,
           317-342.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.02, 0.03, 0.2]})
        >>> df.mtp.correlated_holm(corr=0.9, sides=2).round(4)
              p   p_adj  reject
        0  0.02  0.0383    True
        1  0.03  0.0431    True
        2  0.20  0.2000   False
        """

    def covariate_bh(self, *, covariate: Label, p: Label | None = None, alpha: float = 0.05, by: Keys = None, adaptive: bool = False, tau: float = 0.1, lam: float = 0.5, folds: int = 5, fold: Label | None = None, seed: int = 0, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Run Benjamini-Hochberg with weights that favour the rows whose covariate is promising.

        This is independent hypothesis weighting (IHW). The rows are dealt into folds, and each fold's
        weights are learnt from the others. The guarantee holds for any number of tests. The numbers
        differ from those of R's IHW package, which learns its weights in another way.

        Controls: FDR. Assumes: independent p-values, and a covariate that is independent of the
        p-value under the null.
        Source: Ignatiadis and Huber (2021).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        covariate : label
            A column of numbers or of labels that bears on a test's power or promise, and not on its
            p-value under the null: a gene's mean count, a variant's sample size. Never an effect or a
            test statistic. Of numbers and ordered categoricals, only the ranks matter.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        adaptive : bool, default False
            Estimate the share of true nulls too, which finds more where many nulls are false. It is
            off by default because it can exceed alpha when the tests are correlated.
        tau : float, default 0.1
            Only rows with a p-value at or below `tau` can be rejected, and the weights are learnt
            without telling those p-values apart. Raise it if alpha is above it.
        lam : float, default 0.5
            With `adaptive`, the p-values above `lam` count towards the true nulls. At least `tau`.
        folds : int, default 5
            The number of random folds.
        fold : label, optional
            A column that names the folds instead, such as the chromosome, so that related tests
            share a fold.
        seed : int, default 0
            For the random folds. Fix it in advance: the best of several seeds has no guarantee.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``covariate_weight``, ``fold`` (from 1), ``p_adj`` and ``reject``.

        See Also
        --------
        stagewise : Stagewise screening and confirmation.
        covariate_bonferroni : Bonferroni with weights learnt from a covariate.
        true_discoveries : True discoveries in chosen sets, by closed Simes tests.
        combine : Combined p-values.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Ignatiadis and Huber (2021). Covariate powered cross-weighted multiple testing.
           Journal of the Royal Statistical Society B 83, 720-751.

        Examples
        --------
        >>> import pdmtp
        >>> genes = pdmtp.datasets.load("khan")
        >>> weighted = genes.mtp.covariate_bh(covariate="variance")
        >>> weights = weighted.sort_values("variance")["covariate_weight"]
        >>> bool(weights.iloc[0] < 1 < weights.iloc[-1])
        True
        """

    def covariate_bonferroni(self, *, covariate: Label, p: Label | None = None, alpha: float = 0.05, by: Keys = None, folds: int = 5, fold: Label | None = None, seed: int = 0, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Run Bonferroni's procedure with weights that favour the rows whose covariate is promising.

        Each fold's weights are learnt from the others. Tests within a fold may depend on each other
        in any way, so for correlated tests name folds that keep them together.

        Controls: FWER. Assumes: independent folds, and a covariate that is independent of the
        p-value under the null.
        Source: Ignatiadis and Huber (2021).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        covariate : label
            A column of numbers or of labels that bears on a test's power or promise, and not on its
            p-value under the null. Never an effect or a test statistic.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        folds : int, default 5
            The number of random folds.
        fold : label, optional
            A column that names the folds instead, such as the chromosome.
        seed : int, default 0
            For the random folds. Fix it in advance: the best of several seeds has no guarantee.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``covariate_weight``, ``fold`` (from 1), ``p_adj`` and ``reject``.

        See Also
        --------
        covariate_bh : Benjamini-Hochberg with weights learnt from a covariate.
        stagewise : Stagewise screening and confirmation.
        true_discoveries : True discoveries in chosen sets, by closed Simes tests.
        combine : Combined p-values.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Ignatiadis and Huber (2021). Covariate powered cross-weighted multiple testing.
           Journal of the Royal Statistical Society B 83, 720-751.

        Examples
        --------
        >>> import pdmtp
        >>> genes = pdmtp.datasets.load("khan")
        >>> weighted = genes.mtp.covariate_bonferroni(covariate="variance")
        >>> bool(weighted["reject"].sum() > genes.mtp.bonferroni()["reject"].sum())
        True
        """

    def discrete_bh(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', direction: Literal['up', 'down'] = 'up', adaptive: bool = False, dependence: Literal['independent', 'arbitrary'] = 'independent', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test by the procedures HSU, HSD, AHSU and AHSD, which adapt BH to discrete tests.

        Step k compares a sum over the tests' null distributions at p with ``alpha * k``, and
        ``p_adj`` is alpha times the ratio of the two, made monotone.

        Controls: FDR. Assumes: independent p-values.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        With direction="down": p_adj holds for every alpha.
        With dependence="arbitrary": assumes any dependence; p_adj holds for every alpha.
        Source: Doehler, Durand and Roquain (2018); Doehler (2018).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.
        direction : {"up", "down"}, default "up"
            Step up from the largest p-value, or down from the smallest. Neither always rejects more.
        adaptive : bool, default False
            Sum only the m - k + 1 largest terms at step k. This rejects at least as much.
        dependence : {"independent", "arbitrary"}, default "independent"
            "arbitrary" is the discrete Benjamini-Yekutieli procedure. It steps up, is not adaptive,
            and rejects all that ``bh(dependence="arbitrary")`` does.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        roth : Roth's step-up procedure.
        fisher_exact : Fisher's exact test.
        tarone_holm : Tarone-Holm step-down procedure.
        binomial_exact : Exact binomial test.
        tarone : Tarone's modified Bonferroni procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Doehler, Durand and Roquain (2018). New FDR bounds for discrete and heterogeneous
           tests. Electronic Journal of Statistics 12, 1867-1900.
        .. [2] Doehler (2018). A discrete modification of the Benjamini-Yekutieli procedure.
           Econometrics and Statistics 5, 137-147.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
        >>> df.mtp.discrete_bh(direction="down")["p_adj"].round(4).tolist()
        [0.0101, 0.0259]
        """

    def discrete_bonferroni(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust each p-value to the sum of all tests' chances of one as small.

        It rejects all that Bonferroni's and Tarone's procedures do.

        Controls: FWER. Assumes: any dependence.
        Source: Zhu (2017), Procedures 2.1 and 2.2.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        discrete_sidak : Discrete Sidak.
        discrete_holm : Discrete Holm step-down procedure.
        discrete_hochberg : Discrete Hochberg step-up procedure.
        tarone : Tarone's modified Bonferroni procedure.
        tarone_holm : Tarone-Holm step-down procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
        >>> df.mtp.discrete_bonferroni()["p_adj"].round(4).tolist()
        [0.01, 0.05]
        """

    def discrete_hochberg(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Step up, summing the remaining tests' chances of a p-value as small.

        It rejects all that Hochberg's procedure and `discrete_holm` do. Outside the two cases of
        Zhu's Theorems 2.3 and 2.4 it has no proof; `discrete_holm` always has one.

        Controls: FWER. Assumes: null p-values with one support and positive dependence (PRDS), or
        with two points each.
        The proof is partial: it covers only some cases.
        Source: Zhu (2017), Procedure 2.4.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        discrete_holm : Discrete Holm step-down procedure.
        tarone : Tarone's modified Bonferroni procedure.
        discrete_sidak : Discrete Sidak.
        tarone_holm : Tarone-Holm step-down procedure.
        discrete_bonferroni : Discrete Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.03, 0.04], "support": [[0.03, 1], [0.025, 0.04, 1]]})
        >>> df.mtp.discrete_hochberg()["p_adj"].round(4).tolist()
        [0.04, 0.04]
        """

    def discrete_holm(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', weight: Label | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Step down, summing the remaining tests' chances of a p-value as small.

        It rejects all that Holm's procedure, `tarone_holm` and `discrete_bonferroni` do. With
        weights it steps in order of q = p / w, and test j adds its chance of a p-value of at most
        w_j q; a row of weight 0 is never rejected.

        Controls: FWER. Assumes: any dependence.
        Source: Zhu (2017), Procedure 2.3.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.
        weight : label, optional
            A column of weights, 0 or more and of any scale, chosen without looking at the p-values.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        discrete_sidak : Discrete Sidak.
        discrete_hochberg : Discrete Hochberg step-up procedure.
        discrete_bonferroni : Discrete Bonferroni.
        tarone : Tarone's modified Bonferroni procedure.
        tarone_holm : Tarone-Holm step-down procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.03, 0.04], "support": [[0.03, 1], [0.025, 0.04, 1]]})
        >>> df.mtp.discrete_holm()["p_adj"].round(4).tolist()
        [0.055, 0.055]
        """

    def discrete_sidak(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', step: Literal['single', 'down'] = 'single', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust each p-value to the chance that any of the independent tests gives one as small.

        It rejects all that Sidak's correction and `discrete_bonferroni` do.

        Controls: FWER. Assumes: independent p-values.
        Source: Sidak (1967); Zhu (2017).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.
        step : {"single", "down"}, default "single"
            "down" takes that chance over the remaining tests only, and rejects all that
            `discrete_holm` does too.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        discrete_bonferroni : Discrete Bonferroni.
        discrete_holm : Discrete Holm step-down procedure.
        discrete_hochberg : Discrete Hochberg step-up procedure.
        tarone : Tarone's modified Bonferroni procedure.
        tarone_holm : Tarone-Holm step-down procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Sidak (1967). Rectangular confidence regions for the means of multivariate normal
           distributions. Journal of the American Statistical Association 62, 626-633.
        .. [2] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
        >>> df.mtp.discrete_sidak()["p_adj"].round(4).tolist()
        [0.01, 0.0496]
        """

    def disproportionality(self, *, x1: Label, n1: Label | int, x2: Label, n2: Label | int, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Measure how much more often an event is reported with a drug than with all other drugs.

        It decides nothing. For signals, run `fisher_exact` on the same counts, then `discrete_bh`.

        Controls: per-interval error rate. Assumes: independent reports, and counts that are not
        small.
        Source: Evans, Waller and Davis (2001); Rothman, Lanes and Sacks (2004); Noren, Hopstadius
        and Bate (2013).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        x1, x2 : label
            The columns that count the reports with the event, for the drug and for all other drugs.
        n1, n2 : label or int
            All reports for the drug, and for all other drugs: a column, or one number for all rows.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``prr`` (the proportional reporting ratio), ``ror`` (the reporting
            odds ratio) and ``ic`` (the information component, a shrunken log2 of observed over
            expected reports), each with 95% limits in ``_low`` and ``_high``. The two ratios have Wald
            limits on the log scale, which are missing where a cell of the 2 x 2 table is 0.

        See Also
        --------
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Evans, Waller and Davis (2001). Use of proportional reporting ratios (PRRs) for
           signal generation from spontaneous adverse drug reaction reports. Pharmacoepidemiology
           and Drug Safety 10, 483-486.
        .. [2] Rothman, Lanes and Sacks (2004). The reporting odds ratio and its advantages over the
           proportional reporting ratio. Pharmacoepidemiology and Drug Safety 13, 519-523.
        .. [3] Noren, Hopstadius and Bate (2013). Shrinkage observed-to-expected ratios for robust
           and transparent large-scale pattern discovery. Statistical Methods in Medical Research
           22, 57-69.

        Examples
        --------
        >>> df = pd.DataFrame({"drug": [10], "others": [100]})
        >>> df.mtp.disproportionality(x1="drug", n1=200, x2="others", n2=10_000).round(2).iloc[:, 2:]
           prr  prr_low  prr_high   ror  ror_low  ror_high    ic  ic_low  ic_high
        0  5.0     2.65      9.43  5.21     2.68     10.14  1.98    0.95     2.74
        """

    def double_fdr(self, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, version: Literal[2012, 2004] = 2012, alpha_select: float | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Select families by BH, then run BH within each, with no allowance for the selection.

        Controls: FDR. Assumes: independent p-values.
        There is no proof of this.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        Source: Mehrotra and Heyse (2004); Mehrotra and Adewale (2012); Zhu (2017), Procedures 3.2
        and 3.3.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label or list of labels
            The column that holds each row's family.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        version : {2012, 2004}, default 2012
            A family's p-value is Simes' (2012), or its smallest (2004).
        alpha_select : float, optional
            The level of BH among the families. By default, `alpha`.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``family_p``, ``selected``, ``p_adj`` and ``reject``.

        See Also
        --------
        group_bh : Group Benjamini-Hochberg.
        p_filter : P-filter.
        benjamini_bogomolov : Benjamini-Bogomolov.
        conditional_fdr : Conditional FDR within selected families.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Mehrotra and Heyse (2004). Use of the false discovery rate for evaluating clinical
           safety data. Statistical Methods in Medical Research 13, 227-238.
        .. [2] Mehrotra and Adewale (2012). Flagging clinical adverse experiences: reducing false
           discoveries without materially compromising power for detecting true signals. Statistics
           in Medicine 31, 1918-1930.
        .. [3] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"system": list("aabb"), "p": [0.001, 0.04, 0.2, 0.6]})
        >>> df.mtp.double_fdr(family="system")["p_adj"].tolist()
        [0.002, 0.04, 1.0, 1.0]
        """

    def dunnett(self, *, sides: Literal[1, 2] = 2, step: Literal['single', 'down'] = 'single', dof: Label | float | None = 'dof', p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Compare several groups with one control, by the joint distribution of their t statistics.

        This is `max_t` with the correlations that the sizes ``n1`` (of the control, ``group1``) and
        ``n2`` imply, as ``pairwise(control=...)`` gives them. It takes up to 200 groups, or 10,000 of
        one size.

        Controls: FWER. Assumes: independent normal means with one pooled variance.
        Source: Dunnett (1955); Dunnett and Tamhane (1991).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        sides : {1, 2}, default 2
            Whether the p-values are one-sided, all in the same direction, or two-sided.
        step : {"single", "down"}, default "single"
            Compare every row with all, or drop each rejected one before the next step, which rejects
            more but gives no limits.
        dof : label, float or None, default "dof"
            The degrees of freedom of the pooled variance, or None for normal statistics.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject``. If it has the columns ``estimate`` and
            ``se``, a two-sided single step also adds the limits ``ci_low`` and ``ci_high``.

        See Also
        --------
        pairwise : The table of comparisons, from the measurements.
        simultaneous_ci : One-sided limits, with the correlations of `many_to_one_corr`.
        tukey : Tukey's test of all pairs.
        shaffer : Shaffer's step-down procedure for all pairs.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Dunnett (1955). A multiple comparison procedure for comparing several treatments with
           a control. Journal of the American Statistical Association 50, 1096-1121.
        .. [2] Dunnett and Tamhane (1991). Step-down multiple tests for comparing treatments with a
           control in unbalanced one-way layouts. Statistics in Medicine 10, 939-947.

        Examples
        --------
        >>> data = pd.DataFrame({"dose": [0, 0, 5, 5, 10, 10], "y": [1, 3, 4, 6, 11, 13]})
        >>> result = data.mtp.pairwise(value="y", group="dose", control=0).mtp.dunnett()
        >>> result[["group2", "estimate", "ci_low", "ci_high", "p_adj"]].round(3)
           group2  estimate  ci_low  ci_high  p_adj
        0       5       3.0  -2.468    8.468  0.196
        1      10      10.0   4.532   15.468  0.010
        """

    def fallback(self, *, weight: Label, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test each row at its share of alpha, plus the level of the row above if that is rejected.

        The order of the rows must be fixed before the data are seen. A row of weight 0 can inherit a
        level, and the last row passes nothing back. A missing p-value acts as 1 and keeps its weight.

        Controls: FWER. Assumes: any dependence.
        Source: Wiens (2003).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        weight : label
            A column of weights, 0 or more and of any scale. They are scaled to sum to 1.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        fixed_sequence : Fixed sequence.
        gatekeeping : Serial, parallel and mixture gatekeeping.
        subfamilywise : Subfamilywise testing.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Wiens (2003). A fixed sequence Bonferroni procedure for testing multiple endpoints.
           Pharmaceutical Statistics 2, 211-215.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.2, 0.01, 0.02], "w": [2, 1, 1]})
        >>> df.mtp.fallback(weight="w")
              p  w  p_adj  reject
        0  0.20  2   0.40   False
        1  0.01  1   0.04    True
        2  0.02  1   0.04    True
        """

    def families(self) -> pd.DataFrame:
        """Summarise the latest call that took `family=`, in a row for each family.

        It warns if rows have been dropped or added since the call, or values edited.

        Returns
        -------
        DataFrame
            Indexed by the `by=` groups and the families, in order of appearance, with ``tests`` (rows
            with a p-value), ``missing``, ``min_p``, then ``family_p`` and ``selected`` if the method
            gives them, and ``rejected``.

        Examples
        --------
        >>> df = pd.DataFrame({"pathway": list("aabb"), "p": [0.001, 0.04, 0.2, None]})
        >>> df.mtp.benjamini_bogomolov(family="pathway").mtp.families()
                 tests  missing  min_p  family_p  selected  rejected
        pathway
        a            2        0  0.001     0.002      True         1
        b            1        1  0.200     0.200     False         0
        """

    def fcp_ci(self, *, estimate: Label, se: Label | float = 1.0, dof: Label | float | None = None, selected: Label | None = None, cutoff: float | None = None, alpha: float = 0.05, gamma: float = 0.1, by: Keys = None, dependence: Dependence = 'positive', alternative: Alternative = 'two-sided', conditional: bool = False, tail: Tail = 'both', independent_selection: bool = False, m: Label | int | None = None, r_min: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Give intervals for the selected rows, with at most `alpha` chance that over `gamma` miss.

        With R rows selected out of m, each interval has coverage 1 - alpha (floor(gamma R) + 1) / m.

        Controls: P(FCP > gamma). Assumes: independent estimates, or PRDS ones with selection and
        intervals on one and the same side.
        With dependence="arbitrary": assumes any dependence.
        With conditional=True and selected=: assumes a selection that is independent of the
        estimates.
        With conditional=True, selected= and dependence="independent": assumes independent
        estimates, and a selection that is independent of them.
        With conditional=True and cutoff=: assumes independent normal estimates with known standard
        errors.
        With conditional=True, cutoff= and any dependence but "independent": this form is known to
        exceed its level.
        Source: Zhang (2019), Procedures 2.1, 2.2, 3.1 and 3.2.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        estimate, se, dof, selected, cutoff : label or float
            The estimates and their selection, as in `fcr_ci`. Pass `selected` or `cutoff`.
        alpha : float, default 0.05
            The level at which the error rate is held.
        gamma : float, default 0.1
            The share of the intervals that may miss. With 0, all of them cover at once.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        dependence : {"positive", "independent", "arbitrary"}, default "positive"
            "arbitrary" gives Procedure 2.2, and the others 2.1. With `conditional`, "independent"
            gives Procedure 3.1, and the others 3.2.
        alternative, conditional, tail, independent_selection, m, r_min : optional
            As in `fcr_ci`.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``ci_low``, ``ci_high`` and ``ci_level``, as in `fcr_ci`.

        See Also
        --------
        fcr_ci : False coverage rate intervals.
        simultaneous_ci : Simultaneous confidence limits.
        top_ci : Intervals for the largest estimates.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Zhang (2019). Topics on High Dimensional Selective Inference. Dissertation, New
           Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"z": [4.2, 0.4, -3.2, 1.0]})
        >>> df.mtp.fcp_ci(estimate="z", cutoff=3).round(4)
             z  ci_low  ci_high  ci_level
        0  4.2  1.7023   6.6977    0.9875
        1  0.4     NaN      NaN       NaN
        2 -3.2 -5.6977  -0.7023    0.9875
        3  1.0     NaN      NaN       NaN
        """

    def fcr_ci(self, *, estimate: Label, se: Label | float = 1.0, dof: Label | float | None = None, selected: Label | None = None, cutoff: float | None = None, alpha: float = 0.05, by: Keys = None, dependence: Dependence = 'positive', alternative: Alternative = 'two-sided', conditional: bool = False, tail: Tail = 'both', independent_selection: bool = False, m: Label | int | None = None, r_min: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Give intervals for the selected rows, of which on average at most `alpha` miss.

        With R rows selected out of m, each interval has coverage 1 - alpha R / m.

        Controls: FCR. Assumes: independent estimates, or PRDS ones with selection and intervals on
        one and the same side.
        With dependence="arbitrary": assumes any dependence.
        With conditional=True and selected=: assumes a selection that is independent of the
        estimates.
        With conditional=True and cutoff=: assumes independent normal estimates with known standard
        errors.
        With conditional=True, cutoff= and any dependence but "independent": this form is known to
        exceed its level.
        Source: Benjamini and Yekutieli (2005); Weinstein, Fithian and Benjamini (2013).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        estimate : label
            The column of estimates. A row without one is left out, and does not count in m.
        se : label or float, default 1.0
            The standard errors.
        dof : label or float, optional
            The degrees of freedom of t intervals. By default the intervals are normal.
        selected : label, optional
            A boolean column that marks the selected rows, such as ``reject``.
        cutoff : float, optional
            In place of `selected`: select the rows with ``|estimate / se| >= cutoff``.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        dependence : {"positive", "independent", "arbitrary"}, default "positive"
            "arbitrary" divides alpha by 1 + 1/2 + ... + 1/m.
        alternative : {"two-sided", "greater", "less"}, default "two-sided"
            "greater" gives [low, inf), and "less" the reverse.
        conditional : bool, default False
            Let each interval cover given that its row was selected; m then plays no part. With
            `cutoff` these are truncated-normal intervals.
        tail : {"both", "upper", "lower"}, default "both"
            With `conditional` and `cutoff`: "upper" selects only ``estimate / se >= cutoff``, and
            "lower" only ``estimate / se <= -cutoff``. Near the cutoff, the intervals then reach very
            far to the other side; on it, they are the whole line.
        independent_selection : bool, default False
            State that `selected` is independent of the estimates, which `conditional` needs.
        m : int or label, optional
            The number of estimates made in each group, if the table shows only some of them.
        r_min : label or int, optional
            Used in place of R for a selection rule that is not simple: the fewest rows that can be
            selected along with a row, itself included, as its own data vary. After `bky` it is
            computed, and ``dependence="arbitrary"`` needs none.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``ci_low``, ``ci_high`` and ``ci_level`` (the coverage of each
            interval), all missing on the rows that are not selected.

        See Also
        --------
        top_ci : Intervals for the largest estimates.
        fcp_ci : False coverage proportion intervals.
        simultaneous_ci : Simultaneous confidence limits.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Benjamini and Yekutieli (2005). False discovery rate-adjusted multiple confidence
           intervals for selected parameters. Journal of the American Statistical Association 100,
           71-81.
        .. [2] Weinstein, Fithian and Benjamini (2013). Selection adjusted confidence intervals with
           more power to determine the sign. Journal of the American Statistical Association 108,
           165-176.

        Examples
        --------
        >>> genes = pd.DataFrame({"logFC": [2.1, 0.2, -1.6, 0.5], "p": [3e-5, 0.69, 0.0014, 0.32]})
        >>> genes.mtp.bh().mtp.fcr_ci(estimate="logFC", se=0.5, selected="reject").round(3)
           logFC      p  p_adj  reject  ci_low  ci_high  ci_level
        0    2.1  0.000  0.000    True   0.979    3.221     0.975
        1    0.2  0.690  0.690   False     NaN      NaN       NaN
        2   -1.6  0.001  0.003    True  -2.721   -0.479     0.975
        3    0.5  0.320  0.427   False     NaN      NaN       NaN
        """

    def fdp(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, gamma: float = 0.1, dependence: Dependence = 'positive', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Bound the chance that more than a share `gamma` of the rejections are false.

        Controls: P(FDP > gamma). Assumes: independent or positively dependent (PRDS) p-values.
        With dependence="arbitrary": assumes any dependence.
        Source: Lehmann and Romano (2005).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        gamma : float, default 0.1
            The share of false rejections that is tolerated; 0 gives Holm's procedure.
        dependence : {"positive", "independent", "arbitrary"}, default "positive"
            "arbitrary" divides the constants by a harmonic sum; the other two are the same.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        benjamini_liu : Benjamini-Liu step-down procedure.
        bonferroni : Bonferroni.
        bky : Two-stage Benjamini-Krieger-Yekutieli.
        holm : Holm's step-down procedure.
        bh : Benjamini-Hochberg.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Lehmann and Romano (2005). Generalizations of the familywise error rate. Annals of
           Statistics 33, 1138-1154.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.01, 0.03, 0.5]}).mtp.fdp(gamma=0.5)["p_adj"].round(3).tolist()
        [0.03, 0.045, 0.5]
        """

    def fisher_exact(self, *, x1: Label, n1: Label | int, x2: Label, n2: Label | int, alternative: Alternative = 'two-sided', support: bool = True, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Compare two proportions in each row by Fisher's exact test.

        Controls: none. Assumes: independent subjects in two separate arms.
        Source: Fisher (1935).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        x1, x2 : label
            The columns that count the subjects with an event, in arm 1 and in arm 2.
        n1, n2 : label or int
            All subjects in each arm, with or without an event: a column, or one number for all rows.
        alternative : {"two-sided", "greater", "less"}, default "two-sided"
            "greater": arm 1's rate is higher. "two-sided" sums the outcomes that are no likelier
            than the observed one, as R does.
        support : bool, default True
            False adds only ``p``. Large counts then cost no more than small ones.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p`` and ``support``, the p-values that the row's margins allow.
            Both are missing where a count is.

        See Also
        --------
        binomial_exact : Exact binomial test.
        poisson_exact : Exact test of two Poisson rates.
        mantel_haenszel_exact : Exact Mantel-Haenszel test.
        discrete_bh : Discrete Benjamini-Hochberg.
        roth : Roth's step-up procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Fisher (1935). The logic of inductive inference. Journal of the Royal Statistical
           Society 98, 39-82.

        Examples
        --------
        >>> df = pd.DataFrame({"drug": [3, 0], "placebo": [0, 0]})
        >>> df.mtp.fisher_exact(x1="drug", n1=3, x2="placebo", n2=3)
           drug  placebo    p     support
        0     3        0  0.1  [0.1, 1.0]
        1     0        0  1.0       [1.0]
        """

    def fixed_sequence(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test the rows from the top, each at the full alpha, and stop at the first failure.

        The order must be fixed before the data are seen: never sort by p-value. A missing p-value
        acts as 1, and so ends the sequence.

        Controls: FWER. Assumes: any dependence.
        Source: Maurer, Hothorn and Lehmacher (1995).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        fallback : Fallback.
        gatekeeping : Serial, parallel and mixture gatekeeping.
        subfamilywise : Subfamilywise testing.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Maurer, Hothorn and Lehmacher (1995). Multiple comparisons in drug clinical trials
           and preclinical assays: a-priori ordered hypotheses. Biometrie in der
           chemisch-pharmazeutischen Industrie 6, 3-18.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.03, 0.01, 0.2, 0.001]}).mtp.fixed_sequence()
               p  p_adj  reject
        0  0.030   0.03    True
        1  0.010   0.03    True
        2  0.200   0.20   False
        3  0.001   0.20   False
        """

    def gatekeeping(self, *, family: Label, p: Label | None = None, alpha: float = 0.05, by: Keys = None, kind: Literal['parallel', 'serial'] = 'parallel', component: FamilyComponent | Sequence[FamilyComponent] = 'holm', truncation: float | Sequence[float] = 0.5, retest: bool = False, order: Sequence[Label] | None = None, hypothesis: Label | None = None, requires: Mapping[Any, Sequence[Sequence[Name]]] | None = None, sequence: Label | None = None, mixture: Literal['standard', 'modified'] = 'standard', exhaustive: bool = False, graph: Graph | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test ordered families, each at the level that the family before it passes on.

        With `requires`, `sequence` or `exhaustive`, the closed test of a mixture decides, for at most
        20 hypotheses; tree gatekeeping is its case with truncation 0. A missing p-value acts as 1.
        Without `graph`, a family that has no rows is no part of the strategy.

        Controls: FWER. Assumes: any dependence.
        With component="hochberg" or "hommel": assumes independent or positively dependent (PRDS)
        p-values within each family.
        Source: Dmitrienko, Tamhane and Wiens (2008); Dmitrienko, Kordzakhia and Tamhane (2011);
        Dmitrienko and Tamhane (2011); Dmitrienko, Kordzakhia and Brechenmacher (2016).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label
            The column of families: numbers, an ordered categorical, or labels that `order` lists.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        kind : {"parallel", "serial"}, default "parallel"
            A parallel gate opens in part with each rejection, a serial gate only when its whole
            family is rejected. `truncation` and `retest` have no effect on serial gates.
        component : str or list of str, default "holm"
            The procedure within all families, or within each: "holm", "hochberg", "hommel",
            "bonferroni" (truncation 0), "all" or "fallback". "all" serves co-primary endpoints: each
            row gets its family's largest p-value, and the family passes on everything or nothing.
            "fallback" tests a family's n rows in row order, each at 1 / n of its level, plus
            ``truncation / n`` for each row of the rejected run just above it. A mixture takes only
            the first four. Truncated Hommel and fallback take families of up to 10,000 rows.
        truncation : float or list of floats, default 0.5
            From 0 (Bonferroni) to 1 (the whole component). If r of a family's n rows are rejected,
            and r < n, it passes on the part ``(1 - truncation) * r / n`` of its level. A number holds
            for all families but the last, which gets 1; a list has one for each, in testing order.
        retest : bool, default False
            Once all later families are wholly rejected, test a family again without truncation
            (Bonferroni by Holm), at the level that reached it.
        order : list of labels, optional
            The families in testing order.
        hypothesis : label, optional
            The column of the names that `requires` uses. By default the index.
        requires : dict, optional
            Logical restrictions, which point to earlier families. With ``{"H4": [["H1"], ["H2",
            "H3"]]}``, H4 can be rejected only with H1 and with one of H2 and H3.
        sequence : label, optional
            In place of `requires`, a column such as the dose: each row requires the row with the
            same label in the family before.
        mixture : {"standard", "modified"}, default "standard"
            The modified mixture, for `sequence` only, divides a family's level among its testable
            rows, and not among all of them.
        exhaustive : bool, default False
            Test the last family that has a level and a testable member in an intersection without
            truncation, so that it spends all that is left.
        graph : Graph, optional
            A graph whose nodes are the families, by name or else in testing order. Each starts with
            its weight, and passes on along its edges; a single `truncation` spares the families
            without an edge. Edges may lead back if all components are Holm or Bonferroni.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        fallback : Fallback.
        subfamilywise : Subfamilywise testing.
        fixed_sequence : Fixed sequence.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Dmitrienko, Tamhane and Wiens (2008). General multistage gatekeeping procedures.
           Biometrical Journal 50, 667-677.
        .. [2] Dmitrienko, Kordzakhia and Tamhane (2011). Multistage and mixture parallel
           gatekeeping procedures in clinical trials. Journal of Biopharmaceutical Statistics 21,
           726-747.
        .. [3] Dmitrienko and Tamhane (2011). Mixtures of multiple testing procedures for
           gatekeeping applications in clinical trials. Statistics in Medicine 30, 1473-1488.
        .. [4] Dmitrienko, Kordzakhia and Brechenmacher (2016). Mixture-based gatekeeping procedures
           for multiplicity problems with multiple sequences of hypotheses. Journal of
           Biopharmaceutical Statistics 26, 758-780.

        Examples
        --------
        >>> trial = pd.DataFrame({"tier": [1, 1, 2, 2], "p": [0.01, 0.3, 0.004, 0.02]})
        >>> trial.mtp.gatekeeping(family="tier")
           tier      p  p_adj  reject
        0     1  0.010  0.020    True
        1     1  0.300  0.400   False
        2     2  0.004  0.032    True
        3     2  0.020  0.080   False

        With two doses, each secondary endpoint waits for the primary one of its own dose:

        >>> doses = trial.assign(dose=["high", "low", "high", "low"])
        >>> doses.mtp.gatekeeping(family="tier", sequence="dose")["p_adj"].round(3).tolist()
        [0.02, 0.4, 0.02, 0.4]
        """

    def graphical(self, *, graph: Graph | Sequence[Graph], p: Label | None = None, alpha: float = 0.05, by: Keys = None, hypothesis: Label | None = None, test: Tests = 'bonferroni', groups: NameGroups | None = None, corr: Corr | None = None, shares: Sequence[float] | None = None, co_primary: bool = False, published: bool = False, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test hypotheses by a graph, which passes the level of each rejected one on to others.

        Each round rejects all that are significant at their local levels, and then updates the
        graph. Logical restrictions, and tests other than Bonferroni's, are decided by the closed
        test, for at most 20 hypotheses. A missing p-value acts as 1.

        Controls: FWER. Assumes: any dependence.
        With test="simes" or "hochberg": assumes independent or positively dependent (PRDS) p-values
        in each Simes or Hochberg group.
        With test="parametric": assumes one-sided normal statistics with the correlations corr in
        each parametric group.
        With both kinds of test: assumes independent or positively dependent (PRDS) p-values in each
        Simes or Hochberg group, and one-sided normal statistics with the correlations corr in each
        parametric group.
        With a printed algorithm: p_adj holds for one alpha.
        With published=True and a graph with edges or requirements: this form is known to exceed its
        level.
        Source: Bretz et al. (2009, 2011); Yu (2018).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        graph : Graph or list of Graph
            The strategy. A list, with `shares`, is an entangled graph.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        hypothesis : label, optional
            The column of the hypotheses' names. By default the index, or, for an unnamed graph, the
            order of the rows.
        test : {"bonferroni", "simes", "hochberg", "parametric"} or a list, default "bonferroni"
            The weighted test within each group; Bonferroni's inequality combines the groups.
            Hochberg's needs equal weights within its group in every intersection.
        groups : list of lists of names, optional
            Each hypothesis in exactly one group. By default all form one group.
        corr : number, matrix or DataFrame, optional
            For parametric tests: the statistics' correlations, in the graph's order or labelled.
            Entries outside the parametric groups may be missing.
        shares : list of float, optional
            The share of alpha for each graph of a list; they sum to at most 1.
        co_primary : bool, default False
            Let the rows that share a hypothesis form one node, which has their largest p-value:
            endpoints that must all succeed. Such a node cannot be in a parametric group.
        published : bool, default False
            Run Yu's Algorithm 1, or with restrictions Algorithm 3, as printed.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj``, ``reject``, ``step`` (the round that rejected the row,
            from 1) and ``level`` (its local level then, or at the end). The last two are missing
            where the closed test decides.

        See Also
        --------
        Graph.steps : The graph as it stood at each step.
        intersections : Why the closed test decided as it did.
        combination_test : Two-stage combination test.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Bretz, Maurer, Brannath and Posch (2009). A graphical approach to sequentially
           rejective multiple test procedures. Statistics in Medicine 28, 586-604.
        .. [2] Bretz, Posch, Glimm, Klinglmueller, Maurer and Rohmeyer (2011). Graphical approaches
           for multiple comparison procedures using weighted Bonferroni, Simes, or parametric tests.
           Biometrical Journal 53, 894-913.
        .. [3] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> graph = Graph.successive(["high", "low"], ["high 2nd", "low 2nd"])
        >>> df = pd.DataFrame({"p": [0.005, 0.02, 0.01, 0.3]}, index=graph.names)
        >>> df.mtp.graphical(graph=graph, alpha=0.025)
                      p  step   level  p_adj  reject
        high      0.005     1  0.0125   0.01    True
        low       0.020     3  0.0250   0.02    True
        high 2nd  0.010     2  0.0125   0.02    True
        low 2nd   0.300  <NA>  0.0250   0.30   False
        """

    def group_bh(self, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Weight each family by its estimated share of false nulls, then run BH over all rows.

        Controls: FDR. Assumes: independent or weakly dependent p-values, in large families with
        many false nulls.
        This holds only in the limit of many tests.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        Source: Hu, Zhao and Zhou (2010); Zhu (2017), Procedure 3.5.

        Where false nulls are rare, the FDR can be far above alpha: 0.62 for 20 families of true
        nulls at an alpha of 0.05. `p_filter` has no such limit.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label or list of labels
            The column that holds each row's family.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``selected`` (the family has weight: BH within it rejects a row at
            ``alpha / (1 + alpha)``), ``p_adj`` and ``reject``. Where that rejects a whole family, the
            weight is infinite, and ``p_adj`` is that of this first stage.

        See Also
        --------
        double_fdr : Double FDR.
        p_filter : P-filter.
        benjamini_bogomolov : Benjamini-Bogomolov.
        conditional_fdr : Conditional FDR within selected families.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Hu, Zhao and Zhou (2010). False discovery rate control with groups. Journal of the
           American Statistical Association 105, 1215-1227.
        .. [2] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"pathway": list("aaabb"), "p": [0.002, 0.02, 0.5, 0.2, 0.6]})
        >>> df.mtp.group_bh(family="pathway")["p_adj"].round(4).tolist()
        [0.0021, 0.0105, 0.175, 1.0, 1.0]
        """

    def group_sequential(self, *, analysis: Label, information: Label, graph: Graph | None = None, hypothesis: Label | None = None, planned: Label | float | None = None, spending_time: Label | None = None, final: Label | None = None, spending: Spending = 'obrien_fleming', look_back: bool | Mapping[Any, bool] = False, order: Sequence[Label] | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test hypotheses at interim and final analyses, by a graph and spending functions.

        A row is one hypothesis at one analysis, with the nominal one-sided p-value of all data so
        far. Run a two-sided protocol at 0.05 with alpha=0.025. The last row is never taken to be
        final. Without a row a hypothesis is not tested, and its unspent error carries on. A row with
        a missing p-value spends its share and gets its bound: that is how to enter a coming analysis.

        Controls: FWER. Assumes: one-sided normal statistics with independent increments and
        analyses timed without regard to the effects, under any dependence between hypotheses.
        Source: Maurer and Bretz (2013); Lan and DeMets (1983).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis at each analysis. It is not changed.
        analysis : label
            The column that tells the analyses apart, at most 20: numbers, dates or an ordered
            categorical, shared by all hypotheses.
        information : label
            The column of events, subjects or 1 / variance so far. Only the ratios within a hypothesis
            matter; they give the correlations of its statistics.
        graph : Graph, optional
            The strategy, without logical restrictions. By default the rows are of one hypothesis.
        hypothesis : label, optional
            The column of the hypotheses' names. By default the index, or, for an unnamed graph, the
            order of the rows within each analysis.
        planned : label or number, optional
            The information planned for the final analysis. The spending time is the information over
            this, capped at 1. Either this or `spending_time` is required.
        spending_time : label, optional
            A column of spending times, above 0 and at most 1, such as calendar time.
        final : label, optional
            A boolean column that marks a final analysis, where the spending time is 1 even if the
            information fell short.
        spending : str, function or dict, default "obrien_fleming"
            The spending function: "obrien_fleming", "pocock", "hsd(-4)" with any number, "power(3)"
            with any number above 0, or one of these for each hypothesis.

            A function ``f(level, s)`` gives the error spent by the spending time s. It must spend the
            whole level at s = 1, and no less at any analysis as the level rises to 0.3.
        look_back : bool or dict, default False
            When a hypothesis's level rises, also hold its earlier p-values against their new bounds.
            It can be set for each hypothesis.
        order : list, optional
            The analyses from first to last, which text labels need.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with these columns. A row's *span* runs from its analysis to just before
            the hypothesis's next row with a p-value, so its last such row is the verdict.

            - ``p_repeated``: the smallest level whose bound the p-value meets.
            - ``p_sequential``: the smallest ``p_repeated`` of the hypothesis so far.
            - ``level``: its share of alpha when it was rejected, if that is by the end of the span;
              or else at the end of the row's analysis (with `look_back`, of the span).
            - ``bound``: the nominal p-value that this analysis needs at that level.
            - ``rejected_at``: the analysis that rejected the hypothesis, on all of its rows.
            - ``p_adj``, ``reject``: the smallest alpha that rejects it by the end of the span, and
              whether `alpha` does.

        See Also
        --------
        sequential_bounds : The bounds at every level that a hypothesis can reach, for the protocol.
        graphical : The same test at a single analysis.
        bonferroni : Bonferroni.
        holm : Holm's step-down procedure.
        sidak : Sidak.
        holm_sidak : Holm-Sidak step-down procedure.
        hochberg : Hochberg's step-up procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Maurer and Bretz (2013). Multiple testing in group sequential trials using graphical
           approaches. Statistics in Biopharmaceutical Research 5, 311-320.
        .. [2] Lan and DeMets (1983). Discrete sequential boundaries for clinical trials. Biometrika
           70, 659-663.

        Examples
        --------
        >>> looks = pd.DataFrame(
        ...     {
        ...         "endpoint": ["pfs", "os", "pfs", "os"],
        ...         "look": [1, 1, 2, 2],
        ...         "events": [200, 110, 300, 190],
        ...         "planned": [300, 280, 300, 280],
        ...         "p": [0.004, 0.09, 0.002, 0.011],
        ...     }
        ... )
        >>> result = looks.mtp.group_sequential(
        ...     graph=Graph.holm(["pfs", "os"]),
        ...     hypothesis="endpoint",
        ...     analysis="look",
        ...     information="events",
        ...     planned="planned",
        ...     alpha=0.025,
        ... )
        >>> result[["endpoint", "look", "p", "level", "bound", "reject"]].round(4)
          endpoint  look      p   level   bound  reject
        0      pfs     1  0.004  0.0125  0.0022   False
        1       os     1  0.090  0.0125  0.0001   False
        2      pfs     2  0.002  0.0125  0.0118    True
        3       os     2  0.011  0.0250  0.0064   False
        """

    def hochberg(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, corr: float | None = None, sides: Literal[1, 2] | None = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by Hochberg's step-up procedure, which rejects all that Holm's does.

        With ``k > 1`` it is Sarkar's procedure: step i takes C(m - max(i, k) + k, k) times the chance
        that k null p-values are all as small as its own. ``p_adj`` can then be below ``p``, and
        positive dependence that `corr` does not state breaks the guarantee.

        Controls: FWER. Assumes: independent or positively dependent (PRDS) p-values.
        With k > 1: k-FWER; assumes independent p-values.
        With k > 1 and corr=: assumes jointly normal statistics with the given correlation.
        Source: Hochberg (1988); Sarkar (2008).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        corr : float, optional
            For ``k > 1``: the correlation, 0 or more, that all pairs of the normal statistics share.
            By default they are independent.
        sides : {1, 2}, optional
            Whether the p-values are one-sided or two-sided, which `corr` needs.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        holm_sidak : Holm-Sidak step-down procedure.
        hommel : Hommel's procedure.
        sidak : Sidak.
        rom : Rom's step-up procedure.
        holm : Holm's step-down procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Hochberg (1988). A sharper Bonferroni procedure for multiple tests of significance.
           Biometrika 75, 800-802.
        .. [2] Sarkar (2008). Generalizing Simes' test and Hochberg's stepup procedure. Annals of
           Statistics 36, 337-363.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.04, 0.01, 0.03]}).mtp.hochberg()["p_adj"].round(2).tolist()
        [0.04, 0.03, 0.04]
        >>> df = pd.DataFrame({"p": [0.001, 0.02, 0.06, 0.1, 0.4]})
        >>> df.mtp.hochberg(k=2)["p_adj"].round(5).tolist()
        [1e-05, 0.004, 0.0216, 0.03, 0.16]
        """

    def holm(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, weight: Label | None = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by Holm's step-down procedure, which rejects all that Bonferroni does.

        Controls: FWER. Assumes: any dependence.
        With k > 1: k-FWER.
        Source: Holm (1979); Lehmann and Romano (2005).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        weight : label, optional
            A column of weights, 0 or more and of any scale, chosen without looking at the p-values.
            For ``k=1`` only.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        bonferroni : Bonferroni.
        sidak : Sidak.
        holm_sidak : Holm-Sidak step-down procedure.
        hochberg : Hochberg's step-up procedure.
        hommel : Hommel's procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Holm (1979). A simple sequentially rejective multiple test procedure. Scandinavian
           Journal of Statistics 6, 65-70.
        .. [2] Lehmann and Romano (2005). Generalizations of the familywise error rate. Annals of
           Statistics 33, 1138-1154.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.04, 0.01, 0.03]})
        >>> df.mtp.holm()
              p  p_adj  reject
        0  0.04   0.06   False
        1  0.01   0.03    True
        2  0.03   0.06   False
        """

    def holm_sidak(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by stepping down with Sidak's correction.

        Controls: FWER. Assumes: independent or positively orthant dependent p-values, as of two-
        sided normal tests.
        With k > 1: k-FWER; assumes independent p-values.
        Source: Holland and Copenhaver (1987); Guo and Romano (2007).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        sidak : Sidak.
        hochberg : Hochberg's step-up procedure.
        holm : Holm's step-down procedure.
        hommel : Hommel's procedure.
        bonferroni : Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Holland and Copenhaver (1987). An improved sequentially rejective Bonferroni test
           procedure. Biometrics 43, 417-423.
        .. [2] Guo and Romano (2007). A generalized Sidak-Holm procedure and control of generalized
           error rates under independence. Statistical Applications in Genetics and Molecular
           Biology 6, article 3.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.01, 0.2]}).mtp.holm_sidak()["p_adj"].round(4).tolist()
        [0.0199, 0.2]
        """

    def hommel(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by Hommel's closed Simes test, which rejects all that Hochberg's does.

        Controls: FWER. Assumes: independent or positively dependent (PRDS) p-values.
        Source: Hommel (1988); Meijer, Krebs and Goeman (2019).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        hochberg : Hochberg's step-up procedure.
        rom : Rom's step-up procedure.
        holm_sidak : Holm-Sidak step-down procedure.
        sidak : Sidak.
        holm : Holm's step-down procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Hommel (1988). A stagewise rejective multiple test procedure based on a modified
           Bonferroni test. Biometrika 75, 383-386.
        .. [2] Meijer, Krebs and Goeman (2019). Hommel's procedure in linear time. Biometrical
           Journal 61, 73-82.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.02, 0.03, 0.06]}).mtp.hommel()["p_adj"].round(3).tolist()
        [0.045, 0.06, 0.06]
        """

    def intersections(self, *, hypothesis: Label | None = None, label: Label | None = None) -> pd.DataFrame:
        """List the intersections of the last closed test, which shows why it decided as it did.

        A closed test rejects a hypothesis if it rejects every intersection that holds it, so
        ``p_adj`` is the largest of their p-values. This explains `graphical`, `gatekeeping`,
        `combination_test`, `holm`, `hochberg` and `hommel`, for up to 20 hypotheses in a group. It
        runs the test again from the result's record, and so needs all the rows of a group, unedited.

        Parameters
        ----------
        df : DataFrame
            A result, as it was returned or read back from Parquet.
        hypothesis : name, optional
            Keep the intersections that hold this hypothesis, the decisive one first: by falling
            p-value, and the smaller first among equals.
        label : label, optional
            A column that names the rows. By default, the names that the test used, or the index.

        Returns
        -------
        DataFrame
            A row for each intersection, with ``hypotheses`` (a tuple of names), ``p`` and ``reject``.
            Before these stand the `by=` columns, and after `compare` the ``method``.

        References
        ----------
        .. [1] Marcus, Peritz and Gabriel (1976). On closed testing procedures with special
           reference to ordered analysis of variance. Biometrika 63, 655-660.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.02, 0.03, 0.3]}, index=["pain", "sleep", "mood"])
        >>> df.mtp.hommel().mtp.intersections(hypothesis="sleep")
                    hypotheses      p  reject
        0        (sleep, mood)  0.060   False
        1  (pain, sleep, mood)  0.045    True
        2             (sleep,)  0.030    True
        3        (pain, sleep)  0.030    True
        """

    def letters(self, *, pair: Pair = ..., reject: Label | None = None, by: Keys = None) -> pd.DataFrame:
        """Give each group letters, so that two share one exactly when their pair is not rejected.

        A shared letter does not show that two groups are equal, only that the test did not tell them
        apart. After `pairwise`, the letters run from the highest mean down; otherwise from the first
        group on. Past z come A to Z, and then a1, b1, ..., with spaces between them.

        Parameters
        ----------
        df : DataFrame
            A row for every pair of groups, with the decision of any method.
        pair : pair of labels, default ("group1", "group2")
            The columns of the two groups that a row compares. If the table lacks the default ones,
            those that the method was given.
        reject : label, optional
            The column of decisions. By default that of the last method, or else ``reject``.
        by : label or list of labels, optional
            Give each group of rows its own letters. By default, as the method was run.

        Returns
        -------
        DataFrame
            The column ``letters``, indexed by the `by` columns and ``group``.

        References
        ----------
        .. [1] Piepho (2004). An algorithm for a letter-based representation of all-pairwise
           comparisons. Journal of Computational and Graphical Statistics 13, 456-466.

        Examples
        --------
        >>> data = pd.DataFrame({"feed": list("xxyyzz"), "weight": [1, 3, 5, 7, 9, 11]})
        >>> result = data.mtp.pairwise(value="weight", group="feed").mtp.tukey()
        >>> result.mtp.letters()["letters"].to_dict()
        {'x': 'b', 'y': 'ab', 'z': 'a'}
        """

    def mantel_haenszel_exact(self, *, strata: Label = 'strata', alternative: Alternative = 'two-sided', support: bool = True, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Compare two proportions within strata, such as sites or studies, by an exact test.

        Given the margins of every stratum, the events in arm 1 are a sum of hypergeometric counts.
        With one stratum this is `fisher_exact`. Effects in opposite directions can cancel.

        Controls: none. Assumes: independent subjects in two separate arms, within each stratum.
        Source: Mantel and Haenszel (1959); Birch (1964).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        strata : label, default "strata"
            The column with each row's tables, ``[[x1, n1, x2, n2], ...]``, as lists or as the JSON
            text that `adverse_event_table` writes.
        alternative : {"two-sided", "greater", "less"}, default "two-sided"
            "greater": arm 1's rate is higher. "two-sided" sums the outcomes that are no likelier
            than the observed one, as R's ``mantelhaen.test(exact=TRUE)`` does.
        support : bool, default True
            False adds only ``p``.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p`` and ``support``, the p-values that the row's margins allow.
            Both are missing where a row has no table.

        See Also
        --------
        poisson_exact : Exact test of two Poisson rates.
        binomial_exact : Exact binomial test.
        fisher_exact : Fisher's exact test.
        discrete_bh : Discrete Benjamini-Hochberg.
        roth : Roth's step-up procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Mantel and Haenszel (1959). Statistical aspects of the analysis of data from
           retrospective studies of disease. Journal of the National Cancer Institute 22, 719-748.
        .. [2] Birch (1964). The detection of partial association, I: the 2 x 2 case. Journal of the
           Royal Statistical Society B 26, 313-324.

        Examples
        --------
        >>> df = pd.DataFrame({"strata": ["[[11, 40, 6, 53], [15, 44, 2, 33]]"]})
        >>> df.mtp.mantel_haenszel_exact()["p"].round(6).tolist()
        [0.000829]
        """

    def max_t(self, *, corr: Corr, sides: Literal[1, 2], dof: float | None = None, step: Literal['down', 'single', 'up'] | int = 'down', pair: Pair | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by the joint distribution of the statistics, as Dunnett's test does.

        An adjusted value is the chance, under the null, that the largest of the statistics that
        remain is as extreme. It is accurate to about 1e-8 for one correlation of 0 or more (up to
        10,000 rows) and for products of loadings, as from `many_to_one_corr` (up to 200). Other
        matrices (up to 50) are integrated on fixed points: repeatably, and to about 1e-4.

        Controls: FWER. Assumes: jointly normal or t statistics with the given correlations.
        With pair=: assumes jointly normal or t statistics with the given correlations, each testing
        that two means are equal.
        Source: Dunnett (1955); Dunnett and Tamhane (1991, 1992); Tamhane et al. (1998); Genz
        (1992).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        corr : float, array or DataFrame
            The correlation of the test statistics: one for all pairs, a matrix in row order, or a
            frame labelled like the index of `df`. It applies within each group.
        sides : {1, 2}
            Whether the p-values are one-sided (upper tail) or two-sided.
        dof : float, optional
            The degrees of freedom of t statistics that share one variance estimate. Normal if None.
        step : {"down", "single", "up"} or int, default "down"
            "down" drops each rejected hypothesis before the next step, and "single" compares every
            one with all. "up" starts from the largest p-value, and a number r from the r-th largest:
            if that passes, it is rejected with all smaller ones and the larger ones are tried in
            turn; if not, the smaller ones are tried until one passes. These two need one correlation
            of 0 or more and at most 50 rows, and are accurate to about 1e-5. With `dof`, their
            time grows to many seconds near that limit.
        pair : two labels, optional
            The columns that name the two means, of at most 10, that each row compares. A step then
            covers only the sets of pairs that can all be equal (Shaffer 1986). It needs ``sides=2``
            and ``step="down"``.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        correlated_holm : Holm's procedure with known correlations.
        seneta_chen : Seneta and Chen's step-down procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Dunnett (1955). A multiple comparison procedure for comparing several treatments with
           a control. Journal of the American Statistical Association 50, 1096-1121.
        .. [2] Dunnett and Tamhane (1991). Step-down multiple tests for comparing treatments with a
           control in unbalanced one-way layouts. Statistics in Medicine 10, 939-947.
        .. [3] Dunnett and Tamhane (1992). A step-up multiple test procedure. Journal of the
           American Statistical Association 87, 162-170.
        .. [4] Tamhane, Liu and Dunnett (1998). A generalized step-up-down multiple test procedure.
           Canadian Journal of Statistics 26, 353-363.
        .. [5] Genz (1992). Numerical computation of multivariate normal probabilities. Journal of
           Computational and Graphical Statistics 1, 141-149.

        Examples
        --------
        >>> doses = pd.DataFrame({"p": [0.21, 0.027, 0.004]}, index=["low", "mid", "high"])
        >>> doses.mtp.max_t(corr=0.5, sides=2, dof=76).round(4)
                  p   p_adj  reject
        low   0.210  0.2100   False
        mid   0.027  0.0498    True
        high  0.004  0.0111    True
        """

    def p_filter(self, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, alpha_select: float | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Control the FDR among all rows and the FDR among the families at the same time.

        Controls: FDR. Assumes: independent or positively dependent (PRDS) p-values.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        Source: Barber and Ramdas (2017).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label or list of labels
            The column that holds each row's family.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        alpha_select : float, optional
            The level of the FDR among the selected families. By default, `alpha`.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``selected`` (the family holds a rejection), ``p_adj`` and
            ``reject``.

        See Also
        --------
        group_bh : Group Benjamini-Hochberg.
        double_fdr : Double FDR.
        benjamini_bogomolov : Benjamini-Bogomolov.
        conditional_fdr : Conditional FDR within selected families.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Barber and Ramdas (2017). The p-filter: multilayer false discovery rate control for
           grouped hypotheses. Journal of the Royal Statistical Society B 79, 1247-1268.

        Examples
        --------
        >>> df = pd.DataFrame({"pathway": list("aabb"), "p": [0.001, 0.02, 0.03, 0.6]})
        >>> df.mtp.p_filter(family="pathway")["p_adj"].tolist()
        [0.004, 0.04, 1.0, 1.0]
        """

    def p_from(self, *, statistic: Label, scale: Scale, dof: Label | float | None = None, alternative: Alternative = 'two-sided', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Add raw p-values from a test statistic, or from a logarithm of p.

        The next method takes the new column, even if the table has another with a like name.

        Controls: none. Assumes: the stated scale or null distribution.
        Source: Student (1908); Pearson (1900).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        statistic : label
            The column to convert. A missing value gives a missing p-value.
        scale : {"-log10", "log10", "-ln", "ln", "phred", "z", "t", "chi2"}
            What it holds. "phred" is -10 log10(p), and "chi2" takes the upper tail.
        dof : label or float, optional
            The degrees of freedom, which "t" and "chi2" need.
        alternative : {"two-sided", "greater", "less"}, default "two-sided"
            The sides of a z or t test.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p``. Below about 1e-308 it is 0.

        See Also
        --------
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Student (1908). The probable error of a mean. Biometrika 6, 1-25.
        .. [2] Pearson (1900). On the criterion that a given system of deviations from the probable
           in the case of a correlated system of variables is such that it can be reasonably
           supposed to have arisen from random sampling. Philosophical Magazine 50, 157-175.

        Examples
        --------
        >>> peaks = pd.DataFrame({"-10*log10(pvalue)": [30.0, 10.0]})
        >>> peaks.mtp.p_from(statistic="-10*log10(pvalue)", scale="phred")["p"].round(4).tolist()
        [0.001, 0.1]
        """

    def pairwise(self, value: Label, group: Label, *, control: Label | None = None, equal_var: bool = True, alternative: Alternative = 'two-sided', by: Keys = None) -> pd.DataFrame:
        """Compare the means of groups by t tests: all pairs, or each group with a control.

        The p-values are not adjusted: follow with `tukey`, `dunnett`, `shaffer` or `holm`. The
        measurements are taken to be independent and normal, so the groups must not share subjects.

        Parameters
        ----------
        data : DataFrame
            One row for each measurement. Rows without a value or a group are left out.
        value : label
            The column of measurements.
        group : label
            The column of groups. They are taken in sorted order, or in that of a categorical.
        control : label, optional
            Compare every other group with this one only.
        equal_var : bool, default True
            Pool the variance over all groups, as an analysis of variance does. False gives Welch's
            tests, each from its two groups alone.
        alternative : {"two-sided", "greater", "less"}, default "two-sided"
            "greater" says that the mean of ``group2`` is the higher.
        by : label or list of labels, optional
            Treat each group of rows by itself.

        Returns
        -------
        DataFrame
            A row for each pair, in the order 1-2, 1-3, ..., 2-3: the `by` columns, ``group1`` (the
            control, if there is one), ``group2``, their counts ``n1`` and ``n2``, ``estimate`` (the
            mean of ``group2`` less that of ``group1``), ``se``, ``t``, ``dof`` and ``p``.

        References
        ----------
        .. [1] Welch (1947). The generalization of 'Student's' problem when several different
           population variances are involved. Biometrika 34, 28-35.

        Examples
        --------
        >>> data = pd.DataFrame({"feed": list("aabbcc"), "weight": [1, 3, 4, 6, 11, 13]})
        >>> pairwise(data, value="weight", group="feed").round(4)
          group1 group2  n1  n2  estimate      se       t  dof       p
        0      a      b   2   2       3.0  1.4142  2.1213  3.0  0.1240
        1      a      c   2   2      10.0  1.4142  7.0711  3.0  0.0058
        2      b      c   2   2       7.0  1.4142  4.9497  3.0  0.0158
        """

    def poisson_exact(self, *, x1: Label, x2: Label, t1: Label | float = 1, t2: Label | float = 1, alternative: Alternative = 'two-sided', support: bool = True, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Compare two rates in each row: given their sum, x1 is binomial with chance t1 / (t1 + t2).

        Controls: none. Assumes: two independent Poisson counts.
        Source: Przyborowski and Wilenski (1940).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        x1, x2 : label
            The columns that count the events.
        t1, t2 : label or float, default 1
            The exposures, such as years at risk: a column, or one number for all rows.
        alternative : {"two-sided", "greater", "less"}, default "two-sided"
            "greater": the first rate is higher. "two-sided" sums the outcomes that are no likelier
            than the observed one, as R does.
        support : bool, default True
            False adds only ``p``. Large counts then cost no more than small ones.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p`` and ``support``, the p-values that the row's sum allows.
            Both are missing where an input is.

        See Also
        --------
        binomial_exact : Exact binomial test.
        mantel_haenszel_exact : Exact Mantel-Haenszel test.
        fisher_exact : Fisher's exact test.
        discrete_bh : Discrete Benjamini-Hochberg.
        roth : Roth's step-up procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Przyborowski and Wilenski (1940). Homogeneity of results in testing samples from
           Poisson series. Biometrika 31, 313-323.

        Examples
        --------
        >>> df = pd.DataFrame({"drug": [2], "placebo": [0]})
        >>> df.mtp.poisson_exact(x1="drug", x2="placebo", t1=100, t2=400, alternative="greater")
           drug  placebo     p            support
        0     2        0  0.04  [0.04, 0.36, 1.0]
        """

    def qvalue(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, lam: float | Literal['smooth'] = 0.5, pi0: float | None = None, local: bool = False, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Give Storey's q-values: Benjamini-Hochberg's, times the estimated share of true nulls.

        Controls: FDR. Assumes: independent or weakly dependent p-values.
        This holds only in the limit of many tests.
        With pi0=: assumes independent or positively dependent (PRDS) p-values, and a share of true
        nulls of at most pi0; proved.
        Source: Storey (2002); Storey and Tibshirani (2003).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        lam : float or "smooth", default 0.5
            The share of true nulls is estimated from the p-values at or above `lam`. "smooth", the
            default of Bioconductor's qvalue, fits a spline over 0.05, 0.10, ..., 0.95. Where the
            estimate is not positive, the share is taken as 1, with a warning.
        pi0 : float, optional
            The share of true nulls, in place of the estimate. `summary` gives the one that was used.
        local : bool, default False
            Add ``lfdr``, the local false discovery rate: the chance that a row with this p-value is a
            true null. It is an estimate that needs hundreds of tests, and decides nothing.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``lfdr`` if asked for, ``p_adj`` (the q-value) and ``reject``.

        See Also
        --------
        adaptive_bh : Adaptive Benjamini-Hochberg.
        benjamini_liu : Benjamini-Liu step-down procedure.
        bky : Two-stage Benjamini-Krieger-Yekutieli.
        bh : Benjamini-Hochberg.
        unadjusted : No adjustment.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Storey (2002). A direct approach to false discovery rates. Journal of the Royal
           Statistical Society B 64, 479-498.
        .. [2] Storey and Tibshirani (2003). Statistical significance for genomewide studies.
           Proceedings of the National Academy of Sciences 100, 9440-9445.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.01, 0.02, 0.3, 0.8]}).mtp.qvalue()["p_adj"].round(2).tolist()
        [0.02, 0.02, 0.2, 0.4]
        """

    def rejected(self, method: str, **arguments: Any) -> pd.DataFrame:
        """Run a method by its name, and give only the rows that it rejects.

        The result remembers how many tests were made in each group, so that `summary`, `report` and
        `fcr_ci` count the whole table.

        Parameters
        ----------
        df : DataFrame
        method : str
            A name as for `adjust`.
        **arguments
            The method's own arguments.

        Returns
        -------
        DataFrame
            The rejected rows in the table's order, with the columns and values that `adjust` gives.

        Examples
        --------
        >>> found = pd.DataFrame({"p": [0.3, 0.001, 0.8]}).mtp.rejected("bh")
        >>> found
               p  p_adj  reject
        1  0.001  0.003    True
        >>> found.mtp.summary()[["tests", "rejected"]]
                  tests  rejected
        all rows      3         1
        """

    def report(self, path: str | os.PathLike[str], *, title: str | None = None, arms: Sequence[str] | None = None, max_rows: int = 1000, min_percent: float | None = None, side_by_side: bool = False) -> Path:
        """Write the last result as one HTML page, which needs no other file and prints well.

        The page states the method, its guarantee and its assumptions in plain words. An adjusted
        table with ``body_system``, ``term``, ``x1``, ``n1``, ``x2`` and ``n2`` is laid out as a safety
        review, with its totals, a forest plot and every row. Any other result gets plain tables.
        Text from the table is never read as markup.

        Parameters
        ----------
        df : DataFrame
            The result of a method. The page repeats its warnings, and says so if rows have been
            dropped or added since, or values edited.
        path : str or path
            The file to write. One that exists is replaced. A name that ends in ``.docx`` gives a
            safety review as a Word file, and needs the extra ``word``.
        title : str, optional
            The page's heading.
        arms : pair of str, optional
            The names of arm 1 and arm 2 in a safety review. By default, those that
            `adverse_event_table` counted, or "Treatment" and "Control".
        max_rows : int, default 1000
            The most rows in a plain table. A longer one shows its strongest results, and says so.
            It has at most 20 columns, unless the results need more, and 200 characters of a cell.
        min_percent : float, optional
            In a safety review, hide the terms that are not flagged and are below this percentage in
            every arm. The adjustment and the totals still count them, and the page says so.
        side_by_side : bool, default False
            In a safety review, put up to three treatments in one table, and not one after another.
            With three, there is no room for the forest plot.

        Returns
        -------
        Path
            The file that was written.

        Examples
        --------
        >>> import pathlib, tempfile
        >>> result = pd.DataFrame({"p": [0.01, 0.3]}).mtp.holm()
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     page = result.mtp.report(pathlib.Path(folder, "holm.html")).read_text("utf-8")
        >>> "The chance of even one false rejection is at most 5%" in page
        True
        """

    def rom(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test by Rom's step-up procedure: Hochberg's, with constants that spend all of alpha.

        Controls: FWER. Assumes: independent p-values.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        Source: Rom (1990).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        hommel : Hommel's procedure.
        hochberg : Hochberg's step-up procedure.
        holm_sidak : Holm-Sidak step-down procedure.
        sidak : Sidak.
        holm : Holm's step-down procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Rom (1990). A sequentially rejective test procedure based on a modified Bonferroni
           inequality. Biometrika 77, 663-665.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.0168, 0.3, 0.6]}).mtp.rom()["reject"].tolist()
        [True, False, False]
        """

    def roth(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test by Roth's two stages of Hochberg's procedure, on the tests that can attain its levels.

        It rejects all that Hochberg's procedure does, but may reject less at a larger alpha.

        Controls: FWER. Assumes: independent or positively dependent (PRDS) p-values.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        Source: Roth (1999); Zhu (2017), Procedure 1.5.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        tarone_holm : Tarone-Holm step-down procedure.
        tarone : Tarone's modified Bonferroni procedure.
        discrete_hochberg : Discrete Hochberg step-up procedure.
        discrete_holm : Discrete Holm step-down procedure.
        discrete_sidak : Discrete Sidak.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Roth (1999). Multiple comparison procedures for discrete test statistics. Journal of
           Statistical Planning and Inference 82, 101-117.
        .. [2] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.04, 0.3], "support": [[0.04, 1], [0.06, 0.3, 1]]})
        >>> df.mtp.roth()["reject"].tolist()
        [True, False]
        """

    def selective_gatekeeping(self, *, selection: Label, threshold: float | None = None, top: int | float | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, then: kernels.SecondStage = 'holm', lam: float = 0.5, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test the selected rows by Bonferroni, and the others with the level that this frees.

        If r of s selected rows are rejected, the others are tested at ``alpha * r / s``.

        Select by a statistic that says nothing about the p-value of a true null, such as the overall
        variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
        the effect, breaks the guarantee.

        Controls: FWER. Assumes: null p-values independent of all selection statistics.
        With then="hochberg", "hommel" or "adaptive_bonferroni": assumes independent rows, and null
        p-values independent of the selection statistic.
        Source: Yu (2018), Definition 3 and section 5.3.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        selection : label
            The column of selection statistics; larger is more promising.
        threshold : float, optional
            Select the rows with ``selection > threshold``.
        top : int or float, optional
            Or select this count (an int) or fraction (a float) of the rows, and all that tie with them.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        then : {"holm", "bonferroni", "hochberg", "hommel", "adaptive_bonferroni"}, default "holm"
            The procedure for the rows that are not selected.
        lam : float, default 0.5
            For "adaptive_bonferroni": with Q of those rows above `lam`, the true nulls among them are
            estimated as ``(Q + 1) / (1 - lam)``.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``selected``, ``p_adj`` and ``reject``.

        See Also
        --------
        two_stage_bonferroni : Two-stage Bonferroni.
        weighted_selective : Data-driven weighted selection.
        adaptive_holm : Adaptive Holm.
        blockwise_bonferroni : Blockwise adaptive Bonferroni.
        adaptive_bonferroni : Adaptive Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
        >>> df.mtp.selective_gatekeeping(selection="variance", top=2)["p_adj"].round(3).tolist()
        [0.02, 0.6, 0.02, 0.6]
        """

    def seneta_chen(self, *, corr: Corr, sides: Literal[1, 2], dof: float | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Sharpen Holm's procedure by the chances of pairs, up to Holm's next critical value.

        With n hypotheses left, the critical value is min((alpha + gamma) / n, alpha / (n - 1)), where
        gamma is the largest sum, over the partners of one hypothesis, of the chance that both
        p-values are below alpha / n.

        Controls: FWER. Assumes: jointly normal or t statistics with the given correlations.
        Source: Seneta and Chen (2005); Yang (2009), section 3.3.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        corr : float, array or DataFrame
            The correlation of the test statistics: one for all pairs, a matrix of up to 500 in row
            order, or a frame labelled like the index of `df`. It applies within each group.
        sides : {1, 2}
            Whether the p-values are one-sided (upper tail) or two-sided.
        dof : float, optional
            The degrees of freedom of t statistics that share one variance estimate. Normal if None.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        correlated_holm : Holm's procedure with known correlations.
        max_t : Max-T (Dunnett).
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Seneta and Chen (2005). Simple stepwise tests of hypotheses and multiple comparisons.
           International Statistical Review 73, 21-34.
        .. [2] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
           Dissertation, Temple University.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.018, 0.027, 0.2]})
        >>> df.mtp.seneta_chen(corr=0.5, sides=1).round(4)
               p   p_adj  reject
        0  0.018  0.0489    True
        1  0.027  0.0494    True
        2  0.200  0.2000   False
        """

    def sequential_bounds(self, *, analysis: Label, information: Label, graph: Graph | None = None, hypothesis: Label | None = None, planned: Label | float | None = None, spending_time: Label | None = None, final: Label | None = None, spending: Spending = 'obrien_fleming', order: Sequence[Label] | None = None, alpha: float = 0.05, by: Keys = None) -> pd.DataFrame:
        """Give the bounds of every analysis, at each level that a hypothesis can reach in the graph.

        This is the protocol's table, and needs no p-values. The bounds are one-sided. They hold for the
        information in the plan; `group_sequential` computes them again from what was observed.

        Parameters
        ----------
        df : DataFrame
            The plan: one row for each hypothesis at each analysis.
        analysis : label
            The column that tells the analyses apart: numbers, dates or an ordered categorical.
        information : label
            The column of events, subjects or 1 / variance that are expected by each analysis.
        graph : Graph, optional
            The strategy, of at most 20 hypotheses. By default the rows are of one hypothesis.
        hypothesis : label, optional
            The column of the hypotheses' names, as in `group_sequential`.
        planned : label or number, optional
            The information at the final analysis. Either this or `spending_time` is required.
        spending_time : label, optional
            A column of spending times, above 0 and at most 1.
        final : label, optional
            A boolean column that marks the analyses whose spending time is 1.
        spending : str, function or dict, default "obrien_fleming"
            The spending function: "obrien_fleming", "pocock", "hsd(-4)" with any number, "power(3)"
            with any number above 0, or one of these for each hypothesis.

            A function ``f(level, s)`` is taken as in `group_sequential`.
        order : list, optional
            The analyses from first to last, which text labels need.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.

        Returns
        -------
        DataFrame
            A row for each hypothesis, each positive level from the lowest up, and each analysis, at
            most 200,000 in all: the `by` columns, ``hypothesis``, ``level``, ``analysis``,
            ``spending_time``, ``spent`` (the error spent by then), ``z`` (the critical value) and
            ``bound`` (the same as a nominal p-value).

        See Also
        --------
        group_sequential : The test itself.

        References
        ----------
        .. [1] Maurer and Bretz (2013). Multiple testing in group sequential trials using graphical
           approaches. Statistics in Biopharmaceutical Research 5, 311-320.
        .. [2] Lan and DeMets (1983). Discrete sequential boundaries for clinical trials. Biometrika
           70, 659-663.

        Examples
        --------
        >>> plan = pd.DataFrame({"look": [1, 2, 3], "events": [100, 200, 300]})
        >>> sequential_bounds(
        ...     plan, analysis="look", information="events", planned=300, alpha=0.025
        ... ).round(4)
          hypothesis  level  analysis  spending_time   spent       z   bound
        0         H1  0.025         1         0.3333  0.0001  3.7103  0.0001
        1         H1  0.025         2         0.6667  0.0060  2.5114  0.0060
        2         H1  0.025         3         1.0000  0.0250  1.9930  0.0231
        """

    def shaffer(self, *, pair: Pair = ('group1', 'group2'), dynamic: bool = False, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Step down like Holm, but count only the pairs that can all be equal at once.

        If two groups differ, a third cannot equal both. So after a first rejection among four groups,
        three of the six null hypotheses can be true, and not five. The tests may be of any kind, if
        each null hypothesis says that two groups are equal in the same respect.

        Every pair of the table's labels counts, and one that is absent or has no p-value acts as
        p = 1. For a few chosen pairs, `holm` rejects more.

        Controls: FWER. Assumes: two-sided tests of the equality of pairs, of any dependence.
        Source: Shaffer (1986); Yang (2009), section 2.3.2.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        pair : pair of labels, default ("group1", "group2")
            The columns of the two groups that a row compares. There may be up to 1,000 groups.
        dynamic : bool, default False
            Use which pairs have been rejected, and not only how many. This rejects more, and takes
            up to 10 groups.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        dunnett : Dunnett's comparisons with a control.
        tukey : Tukey's test of all pairs.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Shaffer (1986). Modified sequentially rejective multiple test procedures. Journal of
           the American Statistical Association 81, 826-831.
        .. [2] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
           Dissertation, Temple University.

        Examples
        --------
        >>> df = pd.DataFrame({"group1": list("aab"), "group2": list("bcc"), "p": [0.04, 0.01, 0.3]})
        >>> df.mtp.shaffer()
          group1 group2     p  p_adj  reject
        0      a      b  0.04   0.04    True
        1      a      c  0.01   0.03    True
        2      b      c  0.30   0.30   False
        """

    def sidak(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by Sidak's correction, 1 - (1 - p) ** m.

        Controls: FWER. Assumes: independent or positively orthant dependent p-values, as of two-
        sided normal tests.
        With k > 1: k-FWER; assumes independent p-values.
        Source: Sidak (1967); Guo and Romano (2007).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        holm : Holm's step-down procedure.
        holm_sidak : Holm-Sidak step-down procedure.
        bonferroni : Bonferroni.
        hochberg : Hochberg's step-up procedure.
        hommel : Hommel's procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Sidak (1967). Rectangular confidence regions for the means of multivariate normal
           distributions. Journal of the American Statistical Association 62, 626-633.
        .. [2] Guo and Romano (2007). A generalized Sidak-Holm procedure and control of generalized
           error rates under independence. Statistical Applications in Genetics and Molecular
           Biology 6, article 3.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.01, 0.2]}).mtp.sidak()["p_adj"].round(4).tolist()
        [0.0199, 0.36]
        """

    def simultaneous_ci(self, *, estimate: Label, se: Label | float = 1.0, dof: Label | float | None = None, null: Label | float = 0.0, alternative: Alternative = 'greater', method: Literal['bonferroni', 'holm', 'fixed_sequence', 'fallback', 'graphical', 'max_t'] = 'holm', weight: Label | None = None, graph: Graph | None = None, hypothesis: Label | None = None, corr: Corr | None = None, step: Literal['down', 'single'] = 'down', alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test the rows, and give confidence limits that all hold together and agree with the test.

        The p-values follow from (estimate - null) / se, so an interval excludes its null value
        exactly when its row is rejected, and the familywise error rate is held at alpha too. The
        intervals are open: a lower limit of 0 says that the effect is above 0.

        A stepwise method pays for its power with its limits. Unless every row is rejected, a rejected
        row's limit is just its null value. For limits that tell how large each effect is, use
        ``method="bonferroni"``, or ``method="max_t"`` with ``step="single"``.

        Controls: joint non-coverage. Assumes: normal or t estimates, of any dependence.
        With method="max_t": assumes jointly normal estimates with the given correlations; for t, a
        pooled variance.
        Source: Strassburger and Bretz (2008); Guilbaud (2008).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        estimate : label
            The column of estimates; give ratios as logarithms. A row without one has no limits. It is
            left out, except in a sequence, a fallback or a graph, where it acts as p = 1.
        se : label or float, default 1.0
            Their standard errors.
        dof : label or float, optional
            The degrees of freedom of t statistics; normal if None. "max_t" takes them to share one
            estimate of the variance, as the contrasts of one model do and separate endpoints do not.
        null : label or float, default 0.0
            The value that the null hypothesis states, such as a non-inferiority margin, with its sign.
        alternative : {"greater", "less", "two-sided"}, default "greater"
            "greater" gives lower limits, and "less" upper ones. Two-sided intervals need a
            single-step method.
        method : str, default "holm"
            The procedure that decides, as in the method of that name: "bonferroni", "holm",
            "fixed_sequence", "fallback", "graphical" or "max_t".
        weight : label, optional
            A column of weights, 0 or more and of any scale, chosen without looking at the p-values.
            For "bonferroni" and "holm"; "fallback" needs it.
        graph : Graph, optional
            For "graphical": one graph, without logical restrictions.
        hypothesis : label, optional
            For "graphical": the column of the hypotheses' names. By default the index.
        corr : float, array or DataFrame, optional
            For "max_t": the correlation of the estimates, as in `max_t`.
        step : {"down", "single"}, default "down"
            For "max_t": step down, or compare every row with all.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``ci_low``, ``ci_high``, ``p_adj`` and ``reject``. A limit is
            infinite on the side that is not tested, and in a row that no level reaches.

        See Also
        --------
        fcp_ci : False coverage proportion intervals.
        fcr_ci : False coverage rate intervals.
        top_ci : Intervals for the largest estimates.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Strassburger and Bretz (2008). Compatible simultaneous lower confidence bounds for
           the Holm procedure and other Bonferroni-based closed tests. Statistics in Medicine 27,
           4914-4927.
        .. [2] Guilbaud (2008). Simultaneous confidence regions corresponding to Holm's step-down
           procedure and other closed-testing procedures. Biometrical Journal 50, 678-692.

        Examples
        --------
        >>> df = pd.DataFrame({"diff": [3.0, 0.5, -1.2], "se": [1.0, 0.6, 0.8]})
        >>> df.mtp.simultaneous_ci(estimate="diff", se="se", null=-1, alpha=0.025).round(4)
           diff   se  ci_low  ci_high   p_adj  reject
        0   3.0  1.0  -1.000      inf  0.0001    True
        1   0.5  0.6  -1.000      inf  0.0124    True
        2  -1.2  0.8  -2.768      inf  0.5987   False
        """

    def stagewise(self, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, screen: Label | None = None, within: Literal['holm', 'none'] = 'holm', false_at_least: int = 1, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Screen families, such as genes, by BH, and then find which of their rows have an effect.

        This is the procedure of R's stageR. If R of G families pass the screen, each is tested at the
        familywise level alpha R / G. The overall FDR is the expected share of the selected families
        that hold a false rejection.

        Controls: overall FDR. Assumes: independent families, each with a valid test that all its
        nulls are true (Simes' test needs independent or positively dependent p-values).
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        With false_at_least=0: assumes independent families, with any dependence within each.
        With false_at_least > 1: assumes independent families, each with a valid test that all its
        nulls are true (Simes' test needs independent or positively dependent p-values), and no
        false null in a family or at least false_at_least of them.
        With within="none": assumes independent families, each with a valid test that all its nulls
        are true (Simes' test needs independent or positively dependent p-values), and at most one
        true null in a family that has a false one.
        Source: Heller et al. (2009); Van den Berge et al. (2017).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label or list of labels
            The column that holds each row's family.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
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

        See Also
        --------
        true_discoveries : True discoveries in chosen sets, by closed Simes tests.
        covariate_bh : Benjamini-Hochberg with weights learnt from a covariate.
        combine : Combined p-values.
        covariate_bonferroni : Bonferroni with weights learnt from a covariate.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Heller, Manduchi, Grant and Ewens (2009). A flexible two-stage procedure for
           identifying gene sets that are differentially expressed. Bioinformatics 25, 1019-1025.
        .. [2] Van den Berge, Soneson, Robinson and Clement (2017). stageR: a general stage-wise
           method for controlling the gene-level false discovery rate in differential expression and
           differential transcript usage. Genome Biology 18, 151.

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

    def subfamilywise(self, *, family: Label, p: Label | None = None, alpha: float = 0.05, by: Keys = None, variant: SubfamilyVariant = 'improved', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Reject the best hypothesis of each subfamily in turn, up to the first failure.

        The level starts at alpha. A subfamily of m rows with the smallest p-value q has that row
        rejected (the first, if several tie) when ``m * q`` is at most the level, which then falls by
        ``(m - 1) * q``. Its other rows get ``p_adj`` 1. A missing p-value acts as 1.

        Controls: FWER. Assumes: the p-values of true nulls are independent of those of false nulls.
        Source: Webb and Petitjean (2016); Webb and van der Laan (2017).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label
            The column of subfamilies, which are tested in order of appearance, so the rows must not be
            sorted by p. Numbers or an ordered categorical in another order get a warning.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        variant : {"improved", "2016"}, default "improved"
            With "2016" the level falls by ``m * q``, which never rejects more.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        SubfamilyTester : The same test, one subfamily at a time.
        gatekeeping : Serial, parallel and mixture gatekeeping.
        fallback : Fallback.
        fixed_sequence : Fixed sequence.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Webb and Petitjean (2016). A multiple test correction for streams and cascades of
           statistical hypothesis tests. Proceedings of the ACM SIGKDD Conference on Knowledge
           Discovery and Data Mining, 1255-1264.
        .. [2] Webb and van der Laan (2017). arXiv:1702.04025.

        Examples
        --------
        >>> df = pd.DataFrame({"step": [1, 1, 1, 2, 2], "p": [0.3, 0.01, 0.02, 0.012, 0.5]})
        >>> df.mtp.subfamilywise(family="step")["p_adj"].round(3).tolist()
        [1.0, 0.03, 1.0, 0.044, 1.0]
        """

    def summary(self) -> pd.DataFrame:
        """Summarise the last call, in a row for each group (and each method of `compare`).

        It warns if rows have been dropped or added since the call, or values edited.

        Returns
        -------
        DataFrame
            Indexed by the `by=` groups, or "all rows", with ``method``, ``alpha``, ``tests`` (rows
            with a p-value, or `m`), ``missing``, ``rejected``, ``error_rate`` and ``assumption``.
            After intervals, ``rejected`` counts those that exclude zero and ``intervals`` all; a test
            that came before them is in ``test_method``, ``test_alpha``, ``test_rejected``,
            ``test_error_rate`` and ``test_assumption``. After a method that estimates the share of
            true null hypotheses, ``pi0`` is that share.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.01, None, 0.3]}).mtp.holm().mtp.summary()
                 method  alpha  tests  missing  rejected error_rate      assumption
        all rows   holm   0.05      2        1         1       FWER  any dependence
        """

    def tarone(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Multiply each p-value by the number of tests that can attain one as small.

        This is the form T*, which rejects more as alpha grows, and all that Tarone's first form does.

        Controls: FWER. Assumes: any dependence.
        Source: Tarone (1990); Hommel and Krummenauer (1998).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        discrete_hochberg : Discrete Hochberg step-up procedure.
        tarone_holm : Tarone-Holm step-down procedure.
        discrete_holm : Discrete Holm step-down procedure.
        roth : Roth's step-up procedure.
        discrete_sidak : Discrete Sidak.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Tarone (1990). A modified Bonferroni method for discrete data. Biometrics 46,
           515-522.
        .. [2] Hommel and Krummenauer (1998). Improvements and modifications of Tarone's multiple
           test procedure for discrete data. Biometrics 54, 673-681.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
        >>> df.mtp.tarone()["p_adj"].round(4).tolist()
        [0.01, 0.08]
        """

    def tarone_holm(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Step down, counting the remaining tests that can attain a p-value as small (TH*).

        Controls: FWER. Assumes: any dependence.
        Source: Hommel and Krummenauer (1998).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        tarone : Tarone's modified Bonferroni procedure.
        roth : Roth's step-up procedure.
        discrete_hochberg : Discrete Hochberg step-up procedure.
        discrete_holm : Discrete Holm step-down procedure.
        discrete_sidak : Discrete Sidak.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Hommel and Krummenauer (1998). Improvements and modifications of Tarone's multiple
           test procedure for discrete data. Biometrics 54, 673-681.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
        >>> df.mtp.tarone_holm()["p_adj"].round(4).tolist()
        [0.01, 0.04]
        """

    def to_matrix(self, values: Label = 'p_adj') -> pd.DataFrame:
        """Lay a column out as the matrix that `from_matrix` took.

        Parameters
        ----------
        df : DataFrame
            With the columns ``row`` and ``column``.
        values : label, default "p_adj"

        Returns
        -------
        DataFrame
            A symmetric matrix has each pair in both triangles. Its diagonal, and any cell without a
            row, is missing, or False for a boolean column.

        Examples
        --------
        >>> from_matrix([[0, 0.01], [0.01, 0]]).mtp.holm().mtp.to_matrix("reject")
               0      1
        0  False   True
        1   True  False
        """

    def top_ci(self, *, estimate: Label, top: int | float, se: Label | float = 1.0, dof: Label | float | None = None, alpha: float = 0.05, by: Keys = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Give intervals for the rows with the largest estimate / se, which all cover at once.

        The largest of m estimates tend to be too large, not too small. So an interval reaches
        z(alpha / 2m) standard errors below its estimate, and only z(alpha / 2 top) above.

        Controls: P(any selected interval misses). Assumes: independent estimates with known
        standard errors.
        With dof=: assumes independent estimates whose standard errors share one variance estimate.
        Source: Benjamini, Hechtlinger and Stark (2019).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        estimate : label
            The column of estimates. A row without one is left out, and does not count in m. For the
            smallest, change the signs.
        top : int or float
            Select this count (an int) or fraction (a float) of the rows, and all that tie with them.
            Fix it before you see the estimates.
        se : label or float, default 1.0
            The standard errors.
        dof : label or float, optional
            The degrees of freedom of a variance estimate that all rows of a group share. If each row
            has its own, use `fcp_ci` with ``gamma=0``: the ranking then favours standard errors that
            are too small. With `dof`, standard errors that differ get a warning for this reason.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        m : int or label, optional
            The number of estimates made in each group, if the table shows only the largest.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``selected``, and ``ci_low`` and ``ci_high`` on the selected rows.

        See Also
        --------
        fcr_ci : False coverage rate intervals.
        fcp_ci : False coverage proportion intervals.
        simultaneous_ci : Simultaneous confidence limits.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Benjamini, Hechtlinger and Stark (2019). Confidence intervals for selected
           parameters. arXiv:1906.00505.

        Examples
        --------
        >>> pd.DataFrame({"gain": [4.2, 0.4, -3.2, 1.0]}).mtp.top_ci(estimate="gain", top=1).round(3)
           gain  selected  ci_low  ci_high
        0   4.2      True   1.702     6.16
        1   0.4     False     NaN      NaN
        2  -3.2     False     NaN      NaN
        3   1.0     False     NaN      NaN
        """

    def true_discoveries(self, *, selected: Label | None = None, family: Keys = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, dependence: Dependence = 'positive', m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Give a lower confidence bound on the number of false nulls in any set of rows.

        With chance 1 - alpha the bounds hold for all sets at once, in this call and in any other on
        the same table. So a set may be picked from a volcano plot, where the guarantee of
        Benjamini-Hochberg is lost. Pass the whole table and mark the set: never filter the rows.

        Controls: P(any bound too high). Assumes: independent or positively dependent (PRDS)
        p-values.
        With dependence="arbitrary": assumes any dependence.
        Source: Goeman and Solari (2011); Goeman, Meijer, Krebs and Solari (2019).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        selected : label, optional
            A boolean column that marks the set. By default, all rows.
        family : label or list of labels, optional
            A column whose labels name several sets, such as clusters. With `selected`, each set is
            the marked rows of a family.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        dependence : {"positive", "independent", "arbitrary"}, default "positive"
            "arbitrary" divides Simes' constants by a harmonic sum; the other two are the same.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            A row for each set in each `by` group, with ``tests`` (its rows that have a p-value),
            ``true_at_least``, and their ratio ``tdp_at_least``, which is missing for an empty set.

        See Also
        --------
        combine : Combined p-values.
        stagewise : Stagewise screening and confirmation.
        covariate_bh : Benjamini-Hochberg with weights learnt from a covariate.
        covariate_bonferroni : Bonferroni with weights learnt from a covariate.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Goeman and Solari (2011). Multiple testing for exploratory research. Statistical
           Science 26, 584-597.
        .. [2] Goeman, Meijer, Krebs and Solari (2019). Simultaneous control of all false discovery
           proportions in large-scale multiple hypothesis testing. Biometrika 106, 841-856.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.001, 0.02, 0.03, 0.7], "up": [True, True, True, False]})
        >>> df.mtp.true_discoveries(selected="up").round(2)
            tests  true_at_least  tdp_at_least
        up      3              2          0.67
        """

    def tukey(self, *, pair: Pair = ('group1', 'group2'), dof: Label | float | None = 'dof', p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Compare all pairs of means by the studentized range: Tukey's honest significant difference.

        Each row's t statistic follows from its two-sided p-value. The range is that of as many means
        as the table has labels, up to 1,000, even if some pairs are absent. With unequal sizes this
        is the Tukey-Kramer test, and on Welch's tests it is Games and Howell's.

        Controls: FWER. Assumes: independent normal means with one pooled variance.
        With Welch's rows (Games-Howell): assumes independent normal means; there is no proof of
        this.
        Source: Tukey (1953); Kramer (1956); Hayter (1984); Games and Howell (1976).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        pair : pair of labels, default ("group1", "group2")
            The columns of the two groups that a row compares.
        dof : label, float or None, default "dof"
            The degrees of freedom of the t tests, or None for normal statistics.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject``. If it has the columns ``estimate`` and
            ``se``, also the simultaneous limits ``ci_low`` and ``ci_high``.

        See Also
        --------
        pairwise : The table of pairs, from the measurements.
        letters : The result as letters, which groups share unless they differ.
        dunnett : Dunnett's comparisons with a control.
        shaffer : Shaffer's step-down procedure for all pairs.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Tukey (1953). The Problem of Multiple Comparisons. Manuscript, Princeton University.
        .. [2] Kramer (1956). Extension of multiple range tests to group means with unequal numbers
           of replications. Biometrics 12, 307-310.
        .. [3] Hayter (1984). A proof of the conjecture that the Tukey-Kramer multiple comparisons
           procedure is conservative. Annals of Statistics 12, 61-75.
        .. [4] Games and Howell (1976). Pairwise multiple comparison procedures with unequal N's
           and/or variances: a Monte Carlo study. Journal of Educational Statistics 1, 113-125.

        Examples
        --------
        >>> data = pd.DataFrame({"feed": list("aabbcc"), "weight": [1, 3, 4, 6, 11, 13]})
        >>> result = data.mtp.pairwise(value="weight", group="feed").mtp.tukey()
        >>> result[["group1", "group2", "estimate", "ci_low", "ci_high", "p_adj"]].round(3)
          group1 group2  estimate  ci_low  ci_high  p_adj
        0      a      b       3.0   -2.91     8.91  0.233
        1      a      c      10.0    4.09    15.91  0.012
        2      b      c       7.0    1.09    12.91  0.032
        """

    def two_stage_bonferroni(self, *, selection: Label, threshold: float | None = None, top: int | float | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, adaptive: bool = False, lam: float = 0.5, published: bool = False, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Select the promising rows, and correct for those only. The others get ``p_adj`` 1.

        Select by a statistic that says nothing about the p-value of a true null, such as the overall
        variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
        the effect, breaks the guarantee.

        Controls: FWER. Assumes: null p-values independent of all selection statistics.
        With adaptive=True: assumes independent rows, and null p-values independent of the selection
        statistic.
        With published=True and adaptive=True: this form is known to exceed its level.
        Source: Yu (2018), Definition 2.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        selection : label
            The column of selection statistics; larger is more promising.
        threshold : float, optional
            Select the rows with ``selection > threshold``.
        top : int or float, optional
            Or select this count (an int) or fraction (a float) of the rows, and all that tie with them.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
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

        See Also
        --------
        adaptive_holm : Adaptive Holm.
        selective_gatekeeping : Selective parallel gatekeeping.
        adaptive_bonferroni : Adaptive Bonferroni.
        weighted_selective : Data-driven weighted selection.
        blockwise_bonferroni : Blockwise adaptive Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
        >>> df.mtp.two_stage_bonferroni(selection="variance", top=2)["p_adj"].round(3).tolist()
        [0.02, 0.6, 1.0, 1.0]
        """

    def unadjusted(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test each row at alpha, with no regard for the others: R's "none", a baseline to compare.

        Controls: per-comparison error rate. Assumes: any dependence.
        Source: Hochberg and Tamhane (1987).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        rom : Rom's step-up procedure.
        adaptive_bh : Adaptive Benjamini-Hochberg.
        hommel : Hommel's procedure.
        qvalue : Storey's q-values.
        hochberg : Hochberg's step-up procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Hochberg and Tamhane (1987). Multiple Comparison Procedures. Wiley.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.04, 0.3]}).mtp.unadjusted()["reject"].tolist()
        [True, False]
        """

    def weighted_selective(self, *, selection_p: Label, selection_level: float, p: Label | None = None, alpha: float = 0.05, by: Keys = None, lam: float = 0.5, published: bool = False, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Share alpha between the selected rows and the others, as their selection p-values suggest.

        Each of the two sets gets a part of alpha in proportion to its estimated share of false nulls,
        and is tested by adaptive Bonferroni. With nothing selected, nothing is rejected.

        Select by a statistic that says nothing about the p-value of a true null, such as the overall
        variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
        the effect, breaks the guarantee.

        Controls: FWER. Assumes: independent rows, and null p-values independent of the selection
        statistic.
        With published=True: this form is known to exceed its level.
        Source: Yu (2018), Definition 4.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        selection_p : label
            The column of the selection statistic's own p-values; smaller is more promising.
        selection_level : float
            Select the rows with ``selection_p < selection_level``.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        lam : float, default 0.5
            With Q p-values above `lam`, the true nulls are estimated as ``(Q + 1) / (1 - lam)``.
        published : bool, default False
            Leave out the ``+ 1``, as Yu does. The FWER can then be three times alpha.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``selected``, ``p_adj`` and ``reject``.

        See Also
        --------
        selective_gatekeeping : Selective parallel gatekeeping.
        blockwise_bonferroni : Blockwise adaptive Bonferroni.
        two_stage_bonferroni : Two-stage Bonferroni.
        blockwise_gatekeeping : Blockwise parallel gatekeeping.
        adaptive_holm : Adaptive Holm.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.02, 0.004, 0.6], "sp": [0.01, 0.04, 0.7, 0.9]})
        >>> df.mtp.weighted_selective(selection_p="sp", selection_level=0.1)["p_adj"].round(3).tolist()
        [0.02, 0.04, 1.0, 1.0]
        """

    def westfall_young(self, groups: SampleGroups | None = None, *, permutations: int = 10000, seed: int | None = 0, alpha: float = 0.05, k: int = 1) -> pd.DataFrame:
        """Adjust two-sided t tests by step-down max-T, permuting the samples.

        Controls: FWER, under any dependence among the features. Assumes: that the samples are
        exchangeable in the features whose null hypothesis is true, missing values included; with one
        group, that those features are jointly symmetric about 0.
        With k > 1: k-FWER.
        Source: Westfall and Young (1993); Korn et al. (2004).

        Parameters
        ----------
        data : DataFrame
            A row for each feature and a column for each sample. Missing values are left out.
        groups : list, Series, dict or str, optional
            One of two labels for each sample, as for `t_tests`. Without it, the signs of whole
            samples are flipped, which tests paired differences.
        permutations : int, default 10000
            How many to draw, at most 1e7. If there are no more than this, each is used once and
            the result is exact.
        seed : int, default 0
            The same seed draws the same permutations.
        alpha : float, default 0.05
            The level at which the error rate is held.
        k : int, default 1
            Bound the chance of `k` or more false rejections, by the k-th largest statistic among the
            remaining rows and the least favourable k - 1 earlier ones. Once there are over 1,000 such
            choices, all earlier rows count, which is safe but rejects less. The first k - 1 rows are
            not rejected for free, and a `k` above the number of rows acts as that number.

        Returns
        -------
        DataFrame
            With the index of `data`: ``estimate``, ``t``, ``p`` (the row's own permutation p-value),
            ``p_adj`` and ``reject``. A row with no ``t`` (constant, or too few values) has no ``p``.

        References
        ----------
        .. [1] Westfall and Young (1993). Resampling-Based Multiple Testing: Examples and Methods
           for p-Value Adjustment. Wiley.
        .. [2] Korn, Troendle, McShane and Simon (2004). Controlling the number of false
           discoveries: application to high-dimensional genomic data. Journal of Statistical
           Planning and Inference 124, 379-398.

        Examples
        --------
        >>> data = pd.DataFrame([[1, 2, 3, 2, 7, 8, 9, 8], [4, 6, 5, 3, 5, 4, 7, 6]], index=["a", "b"])
        >>> westfall_young(data, [0, 0, 0, 0, 1, 1, 1, 1]).round(3)
           estimate       t      p  p_adj  reject
        a       6.0  10.392  0.029  0.029    True
        b       1.0   1.095  0.457  0.457   False
        """

class SeriesAccessorMethods:
    def adaptive_bh(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, lam: float = 0.5, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Run Benjamini-Hochberg with an estimate of the number of true nulls in place of m.

        It finds more than `bh` where many nulls are false. Unlike that of `qvalue`, its guarantee
        holds for any number of tests. It can exceed alpha if they are correlated.

        Controls: FDR. Assumes: independent p-values.
        Source: Storey, Taylor and Siegmund (2004); Yang (2009), section 5.1.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        lam : float, default 0.5
            The true nulls are estimated as one more than the number of p-values above `lam`, over
            1 - `lam`. Those rows cannot be rejected. `summary` gives the estimate as the share
            ``pi0``, which may exceed 1.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        qvalue : Storey's q-values.
        benjamini_liu : Benjamini-Liu step-down procedure.
        bky : Two-stage Benjamini-Krieger-Yekutieli.
        bh : Benjamini-Hochberg.
        unadjusted : No adjustment.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Storey, Taylor and Siegmund (2004). Strong control, conservative point estimation and
           simultaneous conservative consistency of false discovery rates: a unified approach.
           Journal of the Royal Statistical Society B 66, 187-205.
        .. [2] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
           Dissertation, Temple University.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.001, 0.01, 0.02, 0.03, 0.05, 0.1, 0.3, 0.8]})
        >>> df.mtp.adaptive_bh().mtp.summary()[["rejected", "pi0"]]
                  rejected  pi0
        all rows         5  0.5
        """

    def adaptive_bonferroni(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, lam: float = 0.5, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Multiply the p-values by the estimated number of true nulls, in place of all tests.

        The table must hold every test made: without the large p-values the estimate is too low.

        Controls: FWER. Assumes: independent p-values.
        With k > 1: k-FWER.
        Source: Yang (2009), chapter 5.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        lam : float, default 0.5
            With Q p-values above `lam`, the estimate is ``(Q + 1) / (1 - lam)``. It is not capped.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        adaptive_holm : Adaptive Holm.
        two_stage_bonferroni : Two-stage Bonferroni.
        selective_gatekeeping : Selective parallel gatekeeping.
        weighted_selective : Data-driven weighted selection.
        blockwise_bonferroni : Blockwise adaptive Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
           Dissertation, Temple University.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.001, 0.004, 0.01, 0.012, 0.2, 0.7]})
        >>> df.mtp.adaptive_bonferroni()["p_adj"].round(3).tolist()
        [0.004, 0.016, 0.04, 0.048, 0.8, 1.0]
        """

    def adaptive_holm(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, lam: float = 0.5, published: bool = False, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Step down as Holm does, never counting more hypotheses than are estimated to be true.

        Taking the smaller of the two counts has a price, which the default pays: a factor of up to
        1.15625 for ``lam=0.5``. The table must hold every test made.

        Controls: FWER. Assumes: independent p-values.
        With k > 1: k-FWER.
        With published=True: this form is known to exceed its level.
        Source: Yang (2009), chapter 5.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        lam : float, default 0.5
            With Q p-values above `lam`, the estimate is ``(Q + 1) / (1 - lam)``.
        published : bool, default False
            Leave the factor out, as Yang does. The FWER can then be 0.056 at ``alpha=0.05``.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        adaptive_bonferroni : Adaptive Bonferroni.
        two_stage_bonferroni : Two-stage Bonferroni.
        selective_gatekeeping : Selective parallel gatekeeping.
        weighted_selective : Data-driven weighted selection.
        blockwise_bonferroni : Blockwise adaptive Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
           Dissertation, Temple University.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.001, 0.004, 0.01, 0.012, 0.2, 0.7]})
        >>> df.mtp.adaptive_holm()["p_adj"].round(4).tolist()
        [0.0046, 0.0185, 0.045, 0.045, 0.4, 0.7]
        """

    def adjust(self, method: str, **arguments: Any) -> pd.DataFrame:
        """Run a method by its name.

        Parameters
        ----------
        df : DataFrame
        method : str
            A name in `methods()`, or one from R's ``p.adjust`` or statsmodels' ``multipletests``.
        **arguments
            The method's own arguments.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.01, 0.04]}).mtp.adjust("fdr_by")["p_adj"].round(2).tolist()
        [0.03, 0.06]
        """

    def benjamini_bogomolov(self, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, combine: Combination = 'simes', select: Literal['bh', 'sidak', 'bonferroni'] = 'bh', k: int = 1, alpha_select: float | None = None, support: Label | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Select families, then run BH within each at alpha times the share that was selected.

        Controls: average FDR over selected families. Assumes: independent families, with
        independent or positively dependent (PRDS) p-values within each.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        Source: Benjamini and Bogomolov (2014); Zhu (2017), Procedure 3.4 and Remark 3.4.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label or list of labels
            The column that holds each row's family.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        combine : {"simes", "minp", "fisher", "stouffer"}, default "simes"
            How a family's p-values become one. "minp" is the smallest times their number.
        select : {"bh", "sidak", "bonferroni"}, default "bh"
            The rule that selects families.
        k : int, default 1
            For "sidak" and "bonferroni": bound the chance of `k` or more false selections.
        alpha_select : float, optional
            The level of the selection rule. By default, `alpha`.
        support : label, optional
            The column of attainable p-values, for far more power with rare events. Only rows that can
            attain `alpha` are then tested, and only families with such a row count. ``family_p`` is
            the sum of all its rows' chances of a p-value as small as its smallest, and `combine` does
            not apply.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``family_p``, ``selected``, ``p_adj`` and ``reject``.

        See Also
        --------
        conditional_fdr : Conditional FDR within selected families.
        double_fdr : Double FDR.
        group_bh : Group Benjamini-Hochberg.
        p_filter : P-filter.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Benjamini and Bogomolov (2014). Selective inference on multiple families of
           hypotheses. Journal of the Royal Statistical Society B 76, 297-318.
        .. [2] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"pathway": list("aabb"), "p": [0.001, 0.04, 0.2, 0.6]})
        >>> df.mtp.benjamini_bogomolov(family="pathway")
          pathway      p  family_p  selected  p_adj  reject
        0       a  0.001     0.002      True  0.004    True
        1       a  0.040     0.002      True  0.080   False
        2       b  0.200     0.400     False  1.000   False
        3       b  0.600     0.400     False  1.000   False
        """

    def benjamini_liu(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by Benjamini and Liu's step-down procedure, for few tests, mostly false.

        Controls: FDR. Assumes: independent p-values.
        Source: Benjamini and Liu (1999).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        bky : Two-stage Benjamini-Krieger-Yekutieli.
        bh : Benjamini-Hochberg.
        adaptive_bh : Adaptive Benjamini-Hochberg.
        qvalue : Storey's q-values.
        fdp : Lehmann-Romano bound on the false discovery proportion.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Benjamini and Liu (1999). A step-down multiple hypotheses testing procedure that
           controls the false discovery rate under independence. Journal of Statistical Planning and
           Inference 82, 163-170.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.01, 0.08]}).mtp.benjamini_liu()["p_adj"].round(4).tolist()
        [0.0199, 0.04]
        """

    def bh(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, dependence: Dependence = 'positive', weight: Label | None = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by Benjamini and Hochberg's step-up procedure.

        Controls: FDR. Assumes: independent or positively dependent (PRDS) p-values.
        With dependence="arbitrary": assumes any dependence.
        Source: Benjamini and Hochberg (1995); Benjamini and Yekutieli (2001); Genovese, Roeder and
        Wasserman (2006).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        dependence : {"positive", "independent", "arbitrary"}, default "positive"
            "arbitrary" gives the Benjamini-Yekutieli procedure; the other two are the same.
        weight : label, optional
            A column of weights, 0 or more and of any scale, chosen without looking at the p-values.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        bky : Two-stage Benjamini-Krieger-Yekutieli.
        benjamini_liu : Benjamini-Liu step-down procedure.
        adaptive_bh : Adaptive Benjamini-Hochberg.
        qvalue : Storey's q-values.
        fdp : Lehmann-Romano bound on the false discovery proportion.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Benjamini and Hochberg (1995). Controlling the false discovery rate: a practical and
           powerful approach to multiple testing. Journal of the Royal Statistical Society B 57,
           289-300.
        .. [2] Benjamini and Yekutieli (2001). The control of the false discovery rate in multiple
           testing under dependency. Annals of Statistics 29, 1165-1188.
        .. [3] Genovese, Roeder and Wasserman (2006). False discovery control with p-value
           weighting. Biometrika 93, 509-524.

        Examples
        --------
        >>> df = pd.DataFrame({"contrast": list("aabb"), "p": [0.01, 0.04, 0.02, 0.5]})
        >>> df.mtp.bh(by="contrast")
          contrast     p  p_adj  reject
        0        a  0.01   0.02    True
        1        a  0.04   0.04    True
        2        b  0.02   0.04    True
        3        b  0.50   0.50   False
        """

    def bky(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Run Benjamini-Hochberg twice: once to estimate the number of true nulls, once to test.

        Controls: FDR. Assumes: independent p-values.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        Source: Benjamini, Krieger and Yekutieli (2006), Definition 6.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        bh : Benjamini-Hochberg.
        benjamini_liu : Benjamini-Liu step-down procedure.
        adaptive_bh : Adaptive Benjamini-Hochberg.
        qvalue : Storey's q-values.
        fdp : Lehmann-Romano bound on the false discovery proportion.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Benjamini, Krieger and Yekutieli (2006). Adaptive linear step-up procedures that
           control the false discovery rate. Biometrika 93, 491-507.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.001, 0.002, 0.06, 0.7]}).mtp.bky()["reject"].tolist()
        [True, True, True, False]
        """

    def blockwise_bonferroni(self, *, selection: Label | None = None, blocks: int | None = None, block: Label | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, lam: float = 0.5, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Give each block of rows an equal part of alpha, and test it by adaptive Bonferroni.

        Select by a statistic that says nothing about the p-value of a true null, such as the overall
        variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
        the effect, breaks the guarantee.

        Controls: FWER. Assumes: independent rows, and null p-values independent of the selection
        statistic.
        Source: Yu (2018), Definition 5.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        selection : label, optional
            The column of selection statistics, for `blocks`; larger is more promising.
        blocks : int, optional
            Cut the rows into this many blocks, the most promising first. Tied rows stay together.
        block : label, optional
            Or the column that gives each row's block.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        lam : float, default 0.5
            With Q p-values above `lam`, the true nulls are estimated as ``(Q + 1) / (1 - lam)``.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``block``, ``p_adj`` and ``reject``.

        See Also
        --------
        weighted_selective : Data-driven weighted selection.
        blockwise_gatekeeping : Blockwise parallel gatekeeping.
        selective_gatekeeping : Selective parallel gatekeeping.
        blockwise_weighted : Blockwise data-driven weights.
        two_stage_bonferroni : Two-stage Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
        >>> df.mtp.blockwise_bonferroni(selection="variance", blocks=2)["p_adj"].round(3).tolist()
        [0.04, 1.0, 0.032, 1.0]
        """

    def blockwise_gatekeeping(self, *, selection: Label | None = None, blocks: int | None = None, block: Label | None = None, order: Sequence[Label] | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test the blocks in turn by Bonferroni, each rejection passing its level to the next block.

        The blocks start with parts of alpha in proportion to 1 over their cumulative sizes, except
        for the last, which only inherits.

        Select by a statistic that says nothing about the p-value of a true null, such as the overall
        variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
        the effect, breaks the guarantee.

        Controls: FWER. Assumes: null p-values independent of all selection statistics.
        Source: Yu (2018), Definition 6.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        selection : label, optional
            The column of selection statistics, for `blocks`; larger is more promising.
        blocks : int, optional
            Cut the rows into this many blocks, the most promising first. Tied rows stay together.
        block : label, optional
            Or the column that gives each row's block. It holds numbers, an ordered categorical, or
            labels that `order` lists.
        order : list of labels, optional
            The labels of `block` in testing order.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``block``, ``p_adj`` and ``reject``.

        See Also
        --------
        blockwise_bonferroni : Blockwise adaptive Bonferroni.
        blockwise_weighted : Blockwise data-driven weights.
        weighted_selective : Data-driven weighted selection.
        selective_gatekeeping : Selective parallel gatekeeping.
        two_stage_bonferroni : Two-stage Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
        >>> df.mtp.blockwise_gatekeeping(selection="variance", blocks=2)["p_adj"].round(3).tolist()
        [0.02, 0.6, 0.02, 1.0]
        """

    def blockwise_weighted(self, *, selection_p: Label, blocks: int | None = None, block: Label | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, lam: float = 0.5, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Share alpha among blocks of rows, as their selection p-values suggest.

        Each block gets a part of alpha in proportion to its estimated share of false nulls, and is
        tested by adaptive Bonferroni. A block whose part is 0 gets ``p_adj`` 1.

        Select by a statistic that says nothing about the p-value of a true null, such as the overall
        variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
        the effect, breaks the guarantee.

        Controls: FWER. Assumes: independent rows, and null p-values independent of the selection
        statistic.
        Source: Yu (2018), Definition 7.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        selection_p : label
            The column of the selection statistic's own p-values; smaller is more promising.
        blocks : int, optional
            Cut the rows into this many blocks, the most promising first. Tied rows stay together.
        block : label, optional
            Or the column that gives each row's block.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        lam : float, default 0.5
            With Q p-values above `lam`, the true nulls are estimated as ``(Q + 1) / (1 - lam)``.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``block``, ``p_adj`` and ``reject``.

        See Also
        --------
        blockwise_gatekeeping : Blockwise parallel gatekeeping.
        blockwise_bonferroni : Blockwise adaptive Bonferroni.
        weighted_selective : Data-driven weighted selection.
        selective_gatekeeping : Selective parallel gatekeeping.
        two_stage_bonferroni : Two-stage Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.02, 0.004, 0.6], "sp": [0.01, 0.04, 0.7, 0.9]})
        >>> df.mtp.blockwise_weighted(selection_p="sp", blocks=2)["p_adj"].round(3).tolist()
        [0.04, 0.08, 0.032, 1.0]
        """

    def bonferroni(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, weight: Label | None = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by Bonferroni's correction: multiply by the number of tests.

        Controls: FWER. Assumes: any dependence.
        With k > 1: k-FWER.
        Source: Dunn (1961); Lehmann and Romano (2005).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        weight : label, optional
            A column of weights, 0 or more and of any scale, chosen without looking at the p-values.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        holm : Holm's step-down procedure.
        sidak : Sidak.
        holm_sidak : Holm-Sidak step-down procedure.
        hochberg : Hochberg's step-up procedure.
        hommel : Hommel's procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Dunn (1961). Multiple comparisons among means. Journal of the American Statistical
           Association 56, 52-64.
        .. [2] Lehmann and Romano (2005). Generalizations of the familywise error rate. Annals of
           Statistics 33, 1138-1154.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [1e-6, 1e-4, 0.002]})
        >>> df.mtp.bonferroni(m=2000)["p_adj"].round(3).tolist()
        [0.002, 0.2, 1.0]
        """

    def combine(self, *, method: Literal['simes', 'bonferroni', 'fisher', 'stouffer', 'cauchy', 'brown', 'cai_sarkar'] = 'simes', p: Label | None = None, by: Keys = None, weight: Label | None = None, share: float = 0.5, corr: Corr | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Combine each group's p-values into one, for the hypothesis that all its nulls are true.

        The result is a table of hypotheses, such as genes in place of their transcripts, which any
        procedure can then adjust.

        Controls: type I error of each group. Assumes: independent or positively dependent (PRDS)
        p-values.
        With method="bonferroni": assumes any dependence.
        With method="fisher" or "stouffer" or "cai_sarkar": assumes independent p-values.
        With method="cauchy": assumes independent p-values, or correlated ones and a very small
        level.
        With method="brown": assumes one-sided normal statistics of known correlation; there is no
        proof of this.
        Source: Simes (1986); Fisher (1932); Liu and Xie (2020); Brown (1975); Kost and McDermott
        (2002); Cai and Sarkar (2008).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        method : str, default "simes"
            "simes", "bonferroni" and "cauchy" respond to a few small p-values; "fisher" and
            "stouffer" to many moderate ones; "cai_sarkar" lies between. "brown" is Fisher's method
            with an approximate allowance for `corr`. One p-value of 1 makes "cauchy" give 1.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        by : label or list of labels, optional
            The groups. By default, the whole table is one.
        weight : label, optional
            For "cauchy": a column of weights, 0 or more, chosen without looking at the p-values.
        share : float, default 0.5
            For "cai_sarkar": the share of the level that the smallest p-value gets; 1 gives Simes.
        corr : float, array or DataFrame, optional
            For "brown": the correlation of the statistics. A number is common to all pairs. A matrix
            applies within each group, an array in row order and a frame by the rows' labels.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            A row for each group, with ``tests`` (its rows that have a p-value) and ``p``, which is
            missing where there are none.

        See Also
        --------
        true_discoveries : True discoveries in chosen sets, by closed Simes tests.
        stagewise : Stagewise screening and confirmation.
        covariate_bh : Benjamini-Hochberg with weights learnt from a covariate.
        covariate_bonferroni : Bonferroni with weights learnt from a covariate.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Simes (1986). An improved Bonferroni procedure for multiple tests of significance.
           Biometrika 73, 751-754.
        .. [2] Fisher (1932). Statistical Methods for Research Workers, 4th edition. Oliver and
           Boyd.
        .. [3] Liu and Xie (2020). Cauchy combination test: a powerful test with analytic p-value
           calculation under arbitrary dependency structures. Journal of the American Statistical
           Association 115, 393-402.
        .. [4] Brown (1975). A method for combining non-independent, one-sided tests of
           significance. Biometrics 31, 987-992.
        .. [5] Kost and McDermott (2002). Combining dependent p-values. Statistics and Probability
           Letters 60, 183-190.
        .. [6] Cai and Sarkar (2008). Modified Simes' critical values under independence. Statistics
           and Probability Letters 78, 1362-1368.

        Examples
        --------
        >>> df = pd.DataFrame({"gene": list("aaabb"), "p": [0.004, 0.3, 0.5, 0.2, 0.4]})
        >>> df.mtp.combine(by="gene").mtp.bh()
              tests      p  p_adj  reject
        gene
        a         3  0.012  0.024    True
        b         2  0.400  0.400   False
        """

    def compare(self, methods: Sequence[str] | Mapping[str, Mapping[str, Any]], *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False, **arguments: Any) -> pd.DataFrame:
        """Run several methods side by side.

        A guarantee holds for a method chosen in advance, not for the one that rejects most.

        Parameters
        ----------
        df : DataFrame
        methods : list of str, or dict
            Names as for `adjust`; or a dict from a label to its own arguments, among which
            ``"method"`` names the method if the label does not.
        p, alpha, by, prefix, overwrite
            As in every method.
        **arguments
            Passed to each of the methods that takes them. An argument that a method gained after the
            first release (`k` in `hochberg`) is not passed to it beside one that always had it
            (`holm`): put it into that method's own dict.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj_<method>`` and ``reject_<method>`` for each.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.04, 0.03]}).mtp.compare(["holm", "bh"])
              p  p_adj_holm  reject_holm  p_adj_bh  reject_bh
        0  0.04        0.06        False      0.04       True
        1  0.03        0.06        False      0.04       True
        """

    def conditional_fdr(self, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, combine: Literal['minp', 'fisher', 'stouffer'] = 'minp', select: Literal['sidak', 'bonferroni', 'bh'] = 'sidak', k: int = 1, alpha_select: float | None = None, threshold: float | None = None, support: Label | None = 'auto', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Select families, then control the FDR within each, given that it was selected.

        Controls: conditional FDR. Assumes: independent p-values within each family, and the
        attainable values of discrete ones.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        With select="bh": assumes independent p-values, within and between families, and the
        attainable values of discrete ones.
        Source: Zhu (2017), Procedure 3.6.

        Independence matters: at a correlation of 0.5 within a family, the conditional FDR can pass
        0.7 at an alpha of 0.05. Use `benjamini_bogomolov` for correlated tests. Fix the selection
        rule before you see the data.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label or list of labels
            The column that holds each row's family, such as its body system or pathway.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        combine : {"minp", "fisher", "stouffer"}, default "minp"
            How a family's p-values become one. "minp" is the smallest times their number.
        select : {"sidak", "bonferroni", "bh"}, default "sidak"
            The rule that selects families. Sidak's needs them to be independent of each other. So
            does "bh", which holds the FDR among the families at `alpha_select`, and takes no `k`.
        k : int, default 1
            Bound the chance of selecting `k` or more families that hold only true nulls.
        alpha_select : float, optional
            That bound. By default, `alpha`.
        threshold : float, optional
            A fixed cut in place of `select`, `k` and `alpha_select`: on the family's smallest
            p-value for "minp", else on ``family_p``. It bounds no error among families.
        support : label or None, default "auto"
            The column of attainable p-values, which discrete tests need to keep the guarantee.
            "auto" uses ``support`` if it is there. None treats p as continuous, as the paper does.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``family_p``, ``selected``, ``p_cond`` (the p-value given the
            selection; missing in other families), ``p_adj`` and ``reject``.

        See Also
        --------
        benjamini_bogomolov : Benjamini-Bogomolov.
        double_fdr : Double FDR.
        group_bh : Group Benjamini-Hochberg.
        p_filter : P-filter.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"system": list("aabb"), "p": [0.0001, 0.3, 0.04, 0.6]})
        >>> df.mtp.conditional_fdr(family="system", threshold=0.01)
          system       p  family_p  selected  p_cond  p_adj  reject
        0      a  0.0001    0.0002      True    0.01   0.02    True
        1      a  0.3000    0.0002      True    0.30   0.30   False
        2      b  0.0400    0.0800     False     NaN   1.00   False
        3      b  0.6000    0.0800     False     NaN   1.00   False
        """

    def correlated_holm(self, *, corr: Corr, sides: Literal[1, 2], dof: float | None = None, k: int = 1, bound: Literal['hunter', 'kounias', 'average'] = 'hunter', pair: Pair | None = None, published: bool = False, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Step down like Holm, less the chance that pairs of the remaining tests reject together.

        It rejects all that Holm's procedure does, and the more the stronger the correlations.

        Controls: FWER. Assumes: jointly normal or t statistics with the given correlations.
        With k > 1: k-FWER.
        With pair=: assumes jointly normal or t statistics with the given correlations, each testing
        that two means are equal.
        With published=True and k > 1: this form is known to exceed its level.
        Source: Yang (2009), chapters 3 and 4; Hunter (1976); Boros and Prekopa (1989).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        corr : float, array or DataFrame
            The correlation of the test statistics: one for all pairs, a matrix of up to 500 in row
            order, or a frame labelled like the index of `df`. It applies within each group.
        sides : {1, 2}
            Whether the p-values are one-sided (upper tail) or two-sided.
        dof : float, optional
            The degrees of freedom of t statistics that share one variance estimate. Normal if None.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        bound : {"hunter", "kounias", "average"}, default "hunter"
            The pairs that count for ``k=1``: those of the best spanning tree (the sharpest), of the
            best star, or of the average star. All agree under equal correlation.
        pair : two labels, optional
            The columns that name the two means, of at most 10, that each row compares. A step then
            covers only the sets of pairs that can all be equal (Shaffer 1986; Yang's Remark 3.4).
            It needs ``sides=2`` and ``k=1``.
        published : bool, default False
            For ``k > 1``, use Yang's Theorem 4.3 as printed, which does not control the k-FWER.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        seneta_chen : Seneta and Chen's step-down procedure.
        max_t : Max-T (Dunnett).
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
           Dissertation, Temple University.
        .. [2] Hunter (1976). An upper bound for the probability of a union. Journal of Applied
           Probability 13, 597-603.
        .. [3] Boros and Prekopa (1989). Closed form two-sided bounds for probabilities that at
           least r and exactly r out of n events occur. Mathematics of Operations Research 14,
           317-342.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.02, 0.03, 0.2]})
        >>> df.mtp.correlated_holm(corr=0.9, sides=2).round(4)
              p   p_adj  reject
        0  0.02  0.0383    True
        1  0.03  0.0431    True
        2  0.20  0.2000   False
        """

    def covariate_bh(self, *, covariate: Label, p: Label | None = None, alpha: float = 0.05, by: Keys = None, adaptive: bool = False, tau: float = 0.1, lam: float = 0.5, folds: int = 5, fold: Label | None = None, seed: int = 0, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Run Benjamini-Hochberg with weights that favour the rows whose covariate is promising.

        This is independent hypothesis weighting (IHW). The rows are dealt into folds, and each fold's
        weights are learnt from the others. The guarantee holds for any number of tests. The numbers
        differ from those of R's IHW package, which learns its weights in another way.

        Controls: FDR. Assumes: independent p-values, and a covariate that is independent of the
        p-value under the null.
        Source: Ignatiadis and Huber (2021).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        covariate : label
            A column of numbers or of labels that bears on a test's power or promise, and not on its
            p-value under the null: a gene's mean count, a variant's sample size. Never an effect or a
            test statistic. Of numbers and ordered categoricals, only the ranks matter.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        adaptive : bool, default False
            Estimate the share of true nulls too, which finds more where many nulls are false. It is
            off by default because it can exceed alpha when the tests are correlated.
        tau : float, default 0.1
            Only rows with a p-value at or below `tau` can be rejected, and the weights are learnt
            without telling those p-values apart. Raise it if alpha is above it.
        lam : float, default 0.5
            With `adaptive`, the p-values above `lam` count towards the true nulls. At least `tau`.
        folds : int, default 5
            The number of random folds.
        fold : label, optional
            A column that names the folds instead, such as the chromosome, so that related tests
            share a fold.
        seed : int, default 0
            For the random folds. Fix it in advance: the best of several seeds has no guarantee.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``covariate_weight``, ``fold`` (from 1), ``p_adj`` and ``reject``.

        See Also
        --------
        stagewise : Stagewise screening and confirmation.
        covariate_bonferroni : Bonferroni with weights learnt from a covariate.
        true_discoveries : True discoveries in chosen sets, by closed Simes tests.
        combine : Combined p-values.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Ignatiadis and Huber (2021). Covariate powered cross-weighted multiple testing.
           Journal of the Royal Statistical Society B 83, 720-751.

        Examples
        --------
        >>> import pdmtp
        >>> genes = pdmtp.datasets.load("khan")
        >>> weighted = genes.mtp.covariate_bh(covariate="variance")
        >>> weights = weighted.sort_values("variance")["covariate_weight"]
        >>> bool(weights.iloc[0] < 1 < weights.iloc[-1])
        True
        """

    def covariate_bonferroni(self, *, covariate: Label, p: Label | None = None, alpha: float = 0.05, by: Keys = None, folds: int = 5, fold: Label | None = None, seed: int = 0, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Run Bonferroni's procedure with weights that favour the rows whose covariate is promising.

        Each fold's weights are learnt from the others. Tests within a fold may depend on each other
        in any way, so for correlated tests name folds that keep them together.

        Controls: FWER. Assumes: independent folds, and a covariate that is independent of the
        p-value under the null.
        Source: Ignatiadis and Huber (2021).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        covariate : label
            A column of numbers or of labels that bears on a test's power or promise, and not on its
            p-value under the null. Never an effect or a test statistic.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        folds : int, default 5
            The number of random folds.
        fold : label, optional
            A column that names the folds instead, such as the chromosome.
        seed : int, default 0
            For the random folds. Fix it in advance: the best of several seeds has no guarantee.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``covariate_weight``, ``fold`` (from 1), ``p_adj`` and ``reject``.

        See Also
        --------
        covariate_bh : Benjamini-Hochberg with weights learnt from a covariate.
        stagewise : Stagewise screening and confirmation.
        true_discoveries : True discoveries in chosen sets, by closed Simes tests.
        combine : Combined p-values.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Ignatiadis and Huber (2021). Covariate powered cross-weighted multiple testing.
           Journal of the Royal Statistical Society B 83, 720-751.

        Examples
        --------
        >>> import pdmtp
        >>> genes = pdmtp.datasets.load("khan")
        >>> weighted = genes.mtp.covariate_bonferroni(covariate="variance")
        >>> bool(weighted["reject"].sum() > genes.mtp.bonferroni()["reject"].sum())
        True
        """

    def discrete_bh(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', direction: Literal['up', 'down'] = 'up', adaptive: bool = False, dependence: Literal['independent', 'arbitrary'] = 'independent', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test by the procedures HSU, HSD, AHSU and AHSD, which adapt BH to discrete tests.

        Step k compares a sum over the tests' null distributions at p with ``alpha * k``, and
        ``p_adj`` is alpha times the ratio of the two, made monotone.

        Controls: FDR. Assumes: independent p-values.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        With direction="down": p_adj holds for every alpha.
        With dependence="arbitrary": assumes any dependence; p_adj holds for every alpha.
        Source: Doehler, Durand and Roquain (2018); Doehler (2018).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.
        direction : {"up", "down"}, default "up"
            Step up from the largest p-value, or down from the smallest. Neither always rejects more.
        adaptive : bool, default False
            Sum only the m - k + 1 largest terms at step k. This rejects at least as much.
        dependence : {"independent", "arbitrary"}, default "independent"
            "arbitrary" is the discrete Benjamini-Yekutieli procedure. It steps up, is not adaptive,
            and rejects all that ``bh(dependence="arbitrary")`` does.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        roth : Roth's step-up procedure.
        fisher_exact : Fisher's exact test.
        tarone_holm : Tarone-Holm step-down procedure.
        binomial_exact : Exact binomial test.
        tarone : Tarone's modified Bonferroni procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Doehler, Durand and Roquain (2018). New FDR bounds for discrete and heterogeneous
           tests. Electronic Journal of Statistics 12, 1867-1900.
        .. [2] Doehler (2018). A discrete modification of the Benjamini-Yekutieli procedure.
           Econometrics and Statistics 5, 137-147.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
        >>> df.mtp.discrete_bh(direction="down")["p_adj"].round(4).tolist()
        [0.0101, 0.0259]
        """

    def discrete_bonferroni(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust each p-value to the sum of all tests' chances of one as small.

        It rejects all that Bonferroni's and Tarone's procedures do.

        Controls: FWER. Assumes: any dependence.
        Source: Zhu (2017), Procedures 2.1 and 2.2.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        discrete_sidak : Discrete Sidak.
        discrete_holm : Discrete Holm step-down procedure.
        discrete_hochberg : Discrete Hochberg step-up procedure.
        tarone : Tarone's modified Bonferroni procedure.
        tarone_holm : Tarone-Holm step-down procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
        >>> df.mtp.discrete_bonferroni()["p_adj"].round(4).tolist()
        [0.01, 0.05]
        """

    def discrete_hochberg(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Step up, summing the remaining tests' chances of a p-value as small.

        It rejects all that Hochberg's procedure and `discrete_holm` do. Outside the two cases of
        Zhu's Theorems 2.3 and 2.4 it has no proof; `discrete_holm` always has one.

        Controls: FWER. Assumes: null p-values with one support and positive dependence (PRDS), or
        with two points each.
        The proof is partial: it covers only some cases.
        Source: Zhu (2017), Procedure 2.4.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        discrete_holm : Discrete Holm step-down procedure.
        tarone : Tarone's modified Bonferroni procedure.
        discrete_sidak : Discrete Sidak.
        tarone_holm : Tarone-Holm step-down procedure.
        discrete_bonferroni : Discrete Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.03, 0.04], "support": [[0.03, 1], [0.025, 0.04, 1]]})
        >>> df.mtp.discrete_hochberg()["p_adj"].round(4).tolist()
        [0.04, 0.04]
        """

    def discrete_holm(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', weight: Label | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Step down, summing the remaining tests' chances of a p-value as small.

        It rejects all that Holm's procedure, `tarone_holm` and `discrete_bonferroni` do. With
        weights it steps in order of q = p / w, and test j adds its chance of a p-value of at most
        w_j q; a row of weight 0 is never rejected.

        Controls: FWER. Assumes: any dependence.
        Source: Zhu (2017), Procedure 2.3.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.
        weight : label, optional
            A column of weights, 0 or more and of any scale, chosen without looking at the p-values.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        discrete_sidak : Discrete Sidak.
        discrete_hochberg : Discrete Hochberg step-up procedure.
        discrete_bonferroni : Discrete Bonferroni.
        tarone : Tarone's modified Bonferroni procedure.
        tarone_holm : Tarone-Holm step-down procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.03, 0.04], "support": [[0.03, 1], [0.025, 0.04, 1]]})
        >>> df.mtp.discrete_holm()["p_adj"].round(4).tolist()
        [0.055, 0.055]
        """

    def discrete_sidak(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', step: Literal['single', 'down'] = 'single', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust each p-value to the chance that any of the independent tests gives one as small.

        It rejects all that Sidak's correction and `discrete_bonferroni` do.

        Controls: FWER. Assumes: independent p-values.
        Source: Sidak (1967); Zhu (2017).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.
        step : {"single", "down"}, default "single"
            "down" takes that chance over the remaining tests only, and rejects all that
            `discrete_holm` does too.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        discrete_bonferroni : Discrete Bonferroni.
        discrete_holm : Discrete Holm step-down procedure.
        discrete_hochberg : Discrete Hochberg step-up procedure.
        tarone : Tarone's modified Bonferroni procedure.
        tarone_holm : Tarone-Holm step-down procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Sidak (1967). Rectangular confidence regions for the means of multivariate normal
           distributions. Journal of the American Statistical Association 62, 626-633.
        .. [2] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
        >>> df.mtp.discrete_sidak()["p_adj"].round(4).tolist()
        [0.01, 0.0496]
        """

    def double_fdr(self, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, version: Literal[2012, 2004] = 2012, alpha_select: float | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Select families by BH, then run BH within each, with no allowance for the selection.

        Controls: FDR. Assumes: independent p-values.
        There is no proof of this.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        Source: Mehrotra and Heyse (2004); Mehrotra and Adewale (2012); Zhu (2017), Procedures 3.2
        and 3.3.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label or list of labels
            The column that holds each row's family.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        version : {2012, 2004}, default 2012
            A family's p-value is Simes' (2012), or its smallest (2004).
        alpha_select : float, optional
            The level of BH among the families. By default, `alpha`.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``family_p``, ``selected``, ``p_adj`` and ``reject``.

        See Also
        --------
        group_bh : Group Benjamini-Hochberg.
        p_filter : P-filter.
        benjamini_bogomolov : Benjamini-Bogomolov.
        conditional_fdr : Conditional FDR within selected families.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Mehrotra and Heyse (2004). Use of the false discovery rate for evaluating clinical
           safety data. Statistical Methods in Medical Research 13, 227-238.
        .. [2] Mehrotra and Adewale (2012). Flagging clinical adverse experiences: reducing false
           discoveries without materially compromising power for detecting true signals. Statistics
           in Medicine 31, 1918-1930.
        .. [3] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"system": list("aabb"), "p": [0.001, 0.04, 0.2, 0.6]})
        >>> df.mtp.double_fdr(family="system")["p_adj"].tolist()
        [0.002, 0.04, 1.0, 1.0]
        """

    def dunnett(self, *, sides: Literal[1, 2] = 2, step: Literal['single', 'down'] = 'single', dof: Label | float | None = 'dof', p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Compare several groups with one control, by the joint distribution of their t statistics.

        This is `max_t` with the correlations that the sizes ``n1`` (of the control, ``group1``) and
        ``n2`` imply, as ``pairwise(control=...)`` gives them. It takes up to 200 groups, or 10,000 of
        one size.

        Controls: FWER. Assumes: independent normal means with one pooled variance.
        Source: Dunnett (1955); Dunnett and Tamhane (1991).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        sides : {1, 2}, default 2
            Whether the p-values are one-sided, all in the same direction, or two-sided.
        step : {"single", "down"}, default "single"
            Compare every row with all, or drop each rejected one before the next step, which rejects
            more but gives no limits.
        dof : label, float or None, default "dof"
            The degrees of freedom of the pooled variance, or None for normal statistics.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject``. If it has the columns ``estimate`` and
            ``se``, a two-sided single step also adds the limits ``ci_low`` and ``ci_high``.

        See Also
        --------
        pairwise : The table of comparisons, from the measurements.
        simultaneous_ci : One-sided limits, with the correlations of `many_to_one_corr`.
        tukey : Tukey's test of all pairs.
        shaffer : Shaffer's step-down procedure for all pairs.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Dunnett (1955). A multiple comparison procedure for comparing several treatments with
           a control. Journal of the American Statistical Association 50, 1096-1121.
        .. [2] Dunnett and Tamhane (1991). Step-down multiple tests for comparing treatments with a
           control in unbalanced one-way layouts. Statistics in Medicine 10, 939-947.

        Examples
        --------
        >>> data = pd.DataFrame({"dose": [0, 0, 5, 5, 10, 10], "y": [1, 3, 4, 6, 11, 13]})
        >>> result = data.mtp.pairwise(value="y", group="dose", control=0).mtp.dunnett()
        >>> result[["group2", "estimate", "ci_low", "ci_high", "p_adj"]].round(3)
           group2  estimate  ci_low  ci_high  p_adj
        0       5       3.0  -2.468    8.468  0.196
        1      10      10.0   4.532   15.468  0.010
        """

    def fallback(self, *, weight: Label, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test each row at its share of alpha, plus the level of the row above if that is rejected.

        The order of the rows must be fixed before the data are seen. A row of weight 0 can inherit a
        level, and the last row passes nothing back. A missing p-value acts as 1 and keeps its weight.

        Controls: FWER. Assumes: any dependence.
        Source: Wiens (2003).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        weight : label
            A column of weights, 0 or more and of any scale. They are scaled to sum to 1.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        fixed_sequence : Fixed sequence.
        gatekeeping : Serial, parallel and mixture gatekeeping.
        subfamilywise : Subfamilywise testing.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Wiens (2003). A fixed sequence Bonferroni procedure for testing multiple endpoints.
           Pharmaceutical Statistics 2, 211-215.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.2, 0.01, 0.02], "w": [2, 1, 1]})
        >>> df.mtp.fallback(weight="w")
              p  w  p_adj  reject
        0  0.20  2   0.40   False
        1  0.01  1   0.04    True
        2  0.02  1   0.04    True
        """

    def fdp(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, gamma: float = 0.1, dependence: Dependence = 'positive', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Bound the chance that more than a share `gamma` of the rejections are false.

        Controls: P(FDP > gamma). Assumes: independent or positively dependent (PRDS) p-values.
        With dependence="arbitrary": assumes any dependence.
        Source: Lehmann and Romano (2005).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        gamma : float, default 0.1
            The share of false rejections that is tolerated; 0 gives Holm's procedure.
        dependence : {"positive", "independent", "arbitrary"}, default "positive"
            "arbitrary" divides the constants by a harmonic sum; the other two are the same.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        benjamini_liu : Benjamini-Liu step-down procedure.
        bonferroni : Bonferroni.
        bky : Two-stage Benjamini-Krieger-Yekutieli.
        holm : Holm's step-down procedure.
        bh : Benjamini-Hochberg.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Lehmann and Romano (2005). Generalizations of the familywise error rate. Annals of
           Statistics 33, 1138-1154.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.01, 0.03, 0.5]}).mtp.fdp(gamma=0.5)["p_adj"].round(3).tolist()
        [0.03, 0.045, 0.5]
        """

    def fixed_sequence(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test the rows from the top, each at the full alpha, and stop at the first failure.

        The order must be fixed before the data are seen: never sort by p-value. A missing p-value
        acts as 1, and so ends the sequence.

        Controls: FWER. Assumes: any dependence.
        Source: Maurer, Hothorn and Lehmacher (1995).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        fallback : Fallback.
        gatekeeping : Serial, parallel and mixture gatekeeping.
        subfamilywise : Subfamilywise testing.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Maurer, Hothorn and Lehmacher (1995). Multiple comparisons in drug clinical trials
           and preclinical assays: a-priori ordered hypotheses. Biometrie in der
           chemisch-pharmazeutischen Industrie 6, 3-18.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.03, 0.01, 0.2, 0.001]}).mtp.fixed_sequence()
               p  p_adj  reject
        0  0.030   0.03    True
        1  0.010   0.03    True
        2  0.200   0.20   False
        3  0.001   0.20   False
        """

    def gatekeeping(self, *, family: Label, p: Label | None = None, alpha: float = 0.05, by: Keys = None, kind: Literal['parallel', 'serial'] = 'parallel', component: FamilyComponent | Sequence[FamilyComponent] = 'holm', truncation: float | Sequence[float] = 0.5, retest: bool = False, order: Sequence[Label] | None = None, hypothesis: Label | None = None, requires: Mapping[Any, Sequence[Sequence[Name]]] | None = None, sequence: Label | None = None, mixture: Literal['standard', 'modified'] = 'standard', exhaustive: bool = False, graph: Graph | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test ordered families, each at the level that the family before it passes on.

        With `requires`, `sequence` or `exhaustive`, the closed test of a mixture decides, for at most
        20 hypotheses; tree gatekeeping is its case with truncation 0. A missing p-value acts as 1.
        Without `graph`, a family that has no rows is no part of the strategy.

        Controls: FWER. Assumes: any dependence.
        With component="hochberg" or "hommel": assumes independent or positively dependent (PRDS)
        p-values within each family.
        Source: Dmitrienko, Tamhane and Wiens (2008); Dmitrienko, Kordzakhia and Tamhane (2011);
        Dmitrienko and Tamhane (2011); Dmitrienko, Kordzakhia and Brechenmacher (2016).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label
            The column of families: numbers, an ordered categorical, or labels that `order` lists.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        kind : {"parallel", "serial"}, default "parallel"
            A parallel gate opens in part with each rejection, a serial gate only when its whole
            family is rejected. `truncation` and `retest` have no effect on serial gates.
        component : str or list of str, default "holm"
            The procedure within all families, or within each: "holm", "hochberg", "hommel",
            "bonferroni" (truncation 0), "all" or "fallback". "all" serves co-primary endpoints: each
            row gets its family's largest p-value, and the family passes on everything or nothing.
            "fallback" tests a family's n rows in row order, each at 1 / n of its level, plus
            ``truncation / n`` for each row of the rejected run just above it. A mixture takes only
            the first four. Truncated Hommel and fallback take families of up to 10,000 rows.
        truncation : float or list of floats, default 0.5
            From 0 (Bonferroni) to 1 (the whole component). If r of a family's n rows are rejected,
            and r < n, it passes on the part ``(1 - truncation) * r / n`` of its level. A number holds
            for all families but the last, which gets 1; a list has one for each, in testing order.
        retest : bool, default False
            Once all later families are wholly rejected, test a family again without truncation
            (Bonferroni by Holm), at the level that reached it.
        order : list of labels, optional
            The families in testing order.
        hypothesis : label, optional
            The column of the names that `requires` uses. By default the index.
        requires : dict, optional
            Logical restrictions, which point to earlier families. With ``{"H4": [["H1"], ["H2",
            "H3"]]}``, H4 can be rejected only with H1 and with one of H2 and H3.
        sequence : label, optional
            In place of `requires`, a column such as the dose: each row requires the row with the
            same label in the family before.
        mixture : {"standard", "modified"}, default "standard"
            The modified mixture, for `sequence` only, divides a family's level among its testable
            rows, and not among all of them.
        exhaustive : bool, default False
            Test the last family that has a level and a testable member in an intersection without
            truncation, so that it spends all that is left.
        graph : Graph, optional
            A graph whose nodes are the families, by name or else in testing order. Each starts with
            its weight, and passes on along its edges; a single `truncation` spares the families
            without an edge. Edges may lead back if all components are Holm or Bonferroni.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        fallback : Fallback.
        subfamilywise : Subfamilywise testing.
        fixed_sequence : Fixed sequence.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Dmitrienko, Tamhane and Wiens (2008). General multistage gatekeeping procedures.
           Biometrical Journal 50, 667-677.
        .. [2] Dmitrienko, Kordzakhia and Tamhane (2011). Multistage and mixture parallel
           gatekeeping procedures in clinical trials. Journal of Biopharmaceutical Statistics 21,
           726-747.
        .. [3] Dmitrienko and Tamhane (2011). Mixtures of multiple testing procedures for
           gatekeeping applications in clinical trials. Statistics in Medicine 30, 1473-1488.
        .. [4] Dmitrienko, Kordzakhia and Brechenmacher (2016). Mixture-based gatekeeping procedures
           for multiplicity problems with multiple sequences of hypotheses. Journal of
           Biopharmaceutical Statistics 26, 758-780.

        Examples
        --------
        >>> trial = pd.DataFrame({"tier": [1, 1, 2, 2], "p": [0.01, 0.3, 0.004, 0.02]})
        >>> trial.mtp.gatekeeping(family="tier")
           tier      p  p_adj  reject
        0     1  0.010  0.020    True
        1     1  0.300  0.400   False
        2     2  0.004  0.032    True
        3     2  0.020  0.080   False

        With two doses, each secondary endpoint waits for the primary one of its own dose:

        >>> doses = trial.assign(dose=["high", "low", "high", "low"])
        >>> doses.mtp.gatekeeping(family="tier", sequence="dose")["p_adj"].round(3).tolist()
        [0.02, 0.4, 0.02, 0.4]
        """

    def graphical(self, *, graph: Graph | Sequence[Graph], p: Label | None = None, alpha: float = 0.05, by: Keys = None, hypothesis: Label | None = None, test: Tests = 'bonferroni', groups: NameGroups | None = None, corr: Corr | None = None, shares: Sequence[float] | None = None, co_primary: bool = False, published: bool = False, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test hypotheses by a graph, which passes the level of each rejected one on to others.

        Each round rejects all that are significant at their local levels, and then updates the
        graph. Logical restrictions, and tests other than Bonferroni's, are decided by the closed
        test, for at most 20 hypotheses. A missing p-value acts as 1.

        Controls: FWER. Assumes: any dependence.
        With test="simes" or "hochberg": assumes independent or positively dependent (PRDS) p-values
        in each Simes or Hochberg group.
        With test="parametric": assumes one-sided normal statistics with the correlations corr in
        each parametric group.
        With both kinds of test: assumes independent or positively dependent (PRDS) p-values in each
        Simes or Hochberg group, and one-sided normal statistics with the correlations corr in each
        parametric group.
        With a printed algorithm: p_adj holds for one alpha.
        With published=True and a graph with edges or requirements: this form is known to exceed its
        level.
        Source: Bretz et al. (2009, 2011); Yu (2018).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        graph : Graph or list of Graph
            The strategy. A list, with `shares`, is an entangled graph.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        hypothesis : label, optional
            The column of the hypotheses' names. By default the index, or, for an unnamed graph, the
            order of the rows.
        test : {"bonferroni", "simes", "hochberg", "parametric"} or a list, default "bonferroni"
            The weighted test within each group; Bonferroni's inequality combines the groups.
            Hochberg's needs equal weights within its group in every intersection.
        groups : list of lists of names, optional
            Each hypothesis in exactly one group. By default all form one group.
        corr : number, matrix or DataFrame, optional
            For parametric tests: the statistics' correlations, in the graph's order or labelled.
            Entries outside the parametric groups may be missing.
        shares : list of float, optional
            The share of alpha for each graph of a list; they sum to at most 1.
        co_primary : bool, default False
            Let the rows that share a hypothesis form one node, which has their largest p-value:
            endpoints that must all succeed. Such a node cannot be in a parametric group.
        published : bool, default False
            Run Yu's Algorithm 1, or with restrictions Algorithm 3, as printed.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj``, ``reject``, ``step`` (the round that rejected the row,
            from 1) and ``level`` (its local level then, or at the end). The last two are missing
            where the closed test decides.

        See Also
        --------
        Graph.steps : The graph as it stood at each step.
        intersections : Why the closed test decided as it did.
        combination_test : Two-stage combination test.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Bretz, Maurer, Brannath and Posch (2009). A graphical approach to sequentially
           rejective multiple test procedures. Statistics in Medicine 28, 586-604.
        .. [2] Bretz, Posch, Glimm, Klinglmueller, Maurer and Rohmeyer (2011). Graphical approaches
           for multiple comparison procedures using weighted Bonferroni, Simes, or parametric tests.
           Biometrical Journal 53, 894-913.
        .. [3] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> graph = Graph.successive(["high", "low"], ["high 2nd", "low 2nd"])
        >>> df = pd.DataFrame({"p": [0.005, 0.02, 0.01, 0.3]}, index=graph.names)
        >>> df.mtp.graphical(graph=graph, alpha=0.025)
                      p  step   level  p_adj  reject
        high      0.005     1  0.0125   0.01    True
        low       0.020     3  0.0250   0.02    True
        high 2nd  0.010     2  0.0125   0.02    True
        low 2nd   0.300  <NA>  0.0250   0.30   False
        """

    def group_bh(self, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Weight each family by its estimated share of false nulls, then run BH over all rows.

        Controls: FDR. Assumes: independent or weakly dependent p-values, in large families with
        many false nulls.
        This holds only in the limit of many tests.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        Source: Hu, Zhao and Zhou (2010); Zhu (2017), Procedure 3.5.

        Where false nulls are rare, the FDR can be far above alpha: 0.62 for 20 families of true
        nulls at an alpha of 0.05. `p_filter` has no such limit.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label or list of labels
            The column that holds each row's family.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``selected`` (the family has weight: BH within it rejects a row at
            ``alpha / (1 + alpha)``), ``p_adj`` and ``reject``. Where that rejects a whole family, the
            weight is infinite, and ``p_adj`` is that of this first stage.

        See Also
        --------
        double_fdr : Double FDR.
        p_filter : P-filter.
        benjamini_bogomolov : Benjamini-Bogomolov.
        conditional_fdr : Conditional FDR within selected families.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Hu, Zhao and Zhou (2010). False discovery rate control with groups. Journal of the
           American Statistical Association 105, 1215-1227.
        .. [2] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"pathway": list("aaabb"), "p": [0.002, 0.02, 0.5, 0.2, 0.6]})
        >>> df.mtp.group_bh(family="pathway")["p_adj"].round(4).tolist()
        [0.0021, 0.0105, 0.175, 1.0, 1.0]
        """

    def group_sequential(self, *, analysis: Label, information: Label, graph: Graph | None = None, hypothesis: Label | None = None, planned: Label | float | None = None, spending_time: Label | None = None, final: Label | None = None, spending: Spending = 'obrien_fleming', look_back: bool | Mapping[Any, bool] = False, order: Sequence[Label] | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test hypotheses at interim and final analyses, by a graph and spending functions.

        A row is one hypothesis at one analysis, with the nominal one-sided p-value of all data so
        far. Run a two-sided protocol at 0.05 with alpha=0.025. The last row is never taken to be
        final. Without a row a hypothesis is not tested, and its unspent error carries on. A row with
        a missing p-value spends its share and gets its bound: that is how to enter a coming analysis.

        Controls: FWER. Assumes: one-sided normal statistics with independent increments and
        analyses timed without regard to the effects, under any dependence between hypotheses.
        Source: Maurer and Bretz (2013); Lan and DeMets (1983).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis at each analysis. It is not changed.
        analysis : label
            The column that tells the analyses apart, at most 20: numbers, dates or an ordered
            categorical, shared by all hypotheses.
        information : label
            The column of events, subjects or 1 / variance so far. Only the ratios within a hypothesis
            matter; they give the correlations of its statistics.
        graph : Graph, optional
            The strategy, without logical restrictions. By default the rows are of one hypothesis.
        hypothesis : label, optional
            The column of the hypotheses' names. By default the index, or, for an unnamed graph, the
            order of the rows within each analysis.
        planned : label or number, optional
            The information planned for the final analysis. The spending time is the information over
            this, capped at 1. Either this or `spending_time` is required.
        spending_time : label, optional
            A column of spending times, above 0 and at most 1, such as calendar time.
        final : label, optional
            A boolean column that marks a final analysis, where the spending time is 1 even if the
            information fell short.
        spending : str, function or dict, default "obrien_fleming"
            The spending function: "obrien_fleming", "pocock", "hsd(-4)" with any number, "power(3)"
            with any number above 0, or one of these for each hypothesis.

            A function ``f(level, s)`` gives the error spent by the spending time s. It must spend the
            whole level at s = 1, and no less at any analysis as the level rises to 0.3.
        look_back : bool or dict, default False
            When a hypothesis's level rises, also hold its earlier p-values against their new bounds.
            It can be set for each hypothesis.
        order : list, optional
            The analyses from first to last, which text labels need.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with these columns. A row's *span* runs from its analysis to just before
            the hypothesis's next row with a p-value, so its last such row is the verdict.

            - ``p_repeated``: the smallest level whose bound the p-value meets.
            - ``p_sequential``: the smallest ``p_repeated`` of the hypothesis so far.
            - ``level``: its share of alpha when it was rejected, if that is by the end of the span;
              or else at the end of the row's analysis (with `look_back`, of the span).
            - ``bound``: the nominal p-value that this analysis needs at that level.
            - ``rejected_at``: the analysis that rejected the hypothesis, on all of its rows.
            - ``p_adj``, ``reject``: the smallest alpha that rejects it by the end of the span, and
              whether `alpha` does.

        See Also
        --------
        sequential_bounds : The bounds at every level that a hypothesis can reach, for the protocol.
        graphical : The same test at a single analysis.
        bonferroni : Bonferroni.
        holm : Holm's step-down procedure.
        sidak : Sidak.
        holm_sidak : Holm-Sidak step-down procedure.
        hochberg : Hochberg's step-up procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Maurer and Bretz (2013). Multiple testing in group sequential trials using graphical
           approaches. Statistics in Biopharmaceutical Research 5, 311-320.
        .. [2] Lan and DeMets (1983). Discrete sequential boundaries for clinical trials. Biometrika
           70, 659-663.

        Examples
        --------
        >>> looks = pd.DataFrame(
        ...     {
        ...         "endpoint": ["pfs", "os", "pfs", "os"],
        ...         "look": [1, 1, 2, 2],
        ...         "events": [200, 110, 300, 190],
        ...         "planned": [300, 280, 300, 280],
        ...         "p": [0.004, 0.09, 0.002, 0.011],
        ...     }
        ... )
        >>> result = looks.mtp.group_sequential(
        ...     graph=Graph.holm(["pfs", "os"]),
        ...     hypothesis="endpoint",
        ...     analysis="look",
        ...     information="events",
        ...     planned="planned",
        ...     alpha=0.025,
        ... )
        >>> result[["endpoint", "look", "p", "level", "bound", "reject"]].round(4)
          endpoint  look      p   level   bound  reject
        0      pfs     1  0.004  0.0125  0.0022   False
        1       os     1  0.090  0.0125  0.0001   False
        2      pfs     2  0.002  0.0125  0.0118    True
        3       os     2  0.011  0.0250  0.0064   False
        """

    def hochberg(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, corr: float | None = None, sides: Literal[1, 2] | None = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by Hochberg's step-up procedure, which rejects all that Holm's does.

        With ``k > 1`` it is Sarkar's procedure: step i takes C(m - max(i, k) + k, k) times the chance
        that k null p-values are all as small as its own. ``p_adj`` can then be below ``p``, and
        positive dependence that `corr` does not state breaks the guarantee.

        Controls: FWER. Assumes: independent or positively dependent (PRDS) p-values.
        With k > 1: k-FWER; assumes independent p-values.
        With k > 1 and corr=: assumes jointly normal statistics with the given correlation.
        Source: Hochberg (1988); Sarkar (2008).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        corr : float, optional
            For ``k > 1``: the correlation, 0 or more, that all pairs of the normal statistics share.
            By default they are independent.
        sides : {1, 2}, optional
            Whether the p-values are one-sided or two-sided, which `corr` needs.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        holm_sidak : Holm-Sidak step-down procedure.
        hommel : Hommel's procedure.
        sidak : Sidak.
        rom : Rom's step-up procedure.
        holm : Holm's step-down procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Hochberg (1988). A sharper Bonferroni procedure for multiple tests of significance.
           Biometrika 75, 800-802.
        .. [2] Sarkar (2008). Generalizing Simes' test and Hochberg's stepup procedure. Annals of
           Statistics 36, 337-363.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.04, 0.01, 0.03]}).mtp.hochberg()["p_adj"].round(2).tolist()
        [0.04, 0.03, 0.04]
        >>> df = pd.DataFrame({"p": [0.001, 0.02, 0.06, 0.1, 0.4]})
        >>> df.mtp.hochberg(k=2)["p_adj"].round(5).tolist()
        [1e-05, 0.004, 0.0216, 0.03, 0.16]
        """

    def holm(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, weight: Label | None = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by Holm's step-down procedure, which rejects all that Bonferroni does.

        Controls: FWER. Assumes: any dependence.
        With k > 1: k-FWER.
        Source: Holm (1979); Lehmann and Romano (2005).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        weight : label, optional
            A column of weights, 0 or more and of any scale, chosen without looking at the p-values.
            For ``k=1`` only.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        bonferroni : Bonferroni.
        sidak : Sidak.
        holm_sidak : Holm-Sidak step-down procedure.
        hochberg : Hochberg's step-up procedure.
        hommel : Hommel's procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Holm (1979). A simple sequentially rejective multiple test procedure. Scandinavian
           Journal of Statistics 6, 65-70.
        .. [2] Lehmann and Romano (2005). Generalizations of the familywise error rate. Annals of
           Statistics 33, 1138-1154.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.04, 0.01, 0.03]})
        >>> df.mtp.holm()
              p  p_adj  reject
        0  0.04   0.06   False
        1  0.01   0.03    True
        2  0.03   0.06   False
        """

    def holm_sidak(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by stepping down with Sidak's correction.

        Controls: FWER. Assumes: independent or positively orthant dependent p-values, as of two-
        sided normal tests.
        With k > 1: k-FWER; assumes independent p-values.
        Source: Holland and Copenhaver (1987); Guo and Romano (2007).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        sidak : Sidak.
        hochberg : Hochberg's step-up procedure.
        holm : Holm's step-down procedure.
        hommel : Hommel's procedure.
        bonferroni : Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Holland and Copenhaver (1987). An improved sequentially rejective Bonferroni test
           procedure. Biometrics 43, 417-423.
        .. [2] Guo and Romano (2007). A generalized Sidak-Holm procedure and control of generalized
           error rates under independence. Statistical Applications in Genetics and Molecular
           Biology 6, article 3.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.01, 0.2]}).mtp.holm_sidak()["p_adj"].round(4).tolist()
        [0.0199, 0.2]
        """

    def hommel(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by Hommel's closed Simes test, which rejects all that Hochberg's does.

        Controls: FWER. Assumes: independent or positively dependent (PRDS) p-values.
        Source: Hommel (1988); Meijer, Krebs and Goeman (2019).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        hochberg : Hochberg's step-up procedure.
        rom : Rom's step-up procedure.
        holm_sidak : Holm-Sidak step-down procedure.
        sidak : Sidak.
        holm : Holm's step-down procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Hommel (1988). A stagewise rejective multiple test procedure based on a modified
           Bonferroni test. Biometrika 75, 383-386.
        .. [2] Meijer, Krebs and Goeman (2019). Hommel's procedure in linear time. Biometrical
           Journal 61, 73-82.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.02, 0.03, 0.06]}).mtp.hommel()["p_adj"].round(3).tolist()
        [0.045, 0.06, 0.06]
        """

    def max_t(self, *, corr: Corr, sides: Literal[1, 2], dof: float | None = None, step: Literal['down', 'single', 'up'] | int = 'down', pair: Pair | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by the joint distribution of the statistics, as Dunnett's test does.

        An adjusted value is the chance, under the null, that the largest of the statistics that
        remain is as extreme. It is accurate to about 1e-8 for one correlation of 0 or more (up to
        10,000 rows) and for products of loadings, as from `many_to_one_corr` (up to 200). Other
        matrices (up to 50) are integrated on fixed points: repeatably, and to about 1e-4.

        Controls: FWER. Assumes: jointly normal or t statistics with the given correlations.
        With pair=: assumes jointly normal or t statistics with the given correlations, each testing
        that two means are equal.
        Source: Dunnett (1955); Dunnett and Tamhane (1991, 1992); Tamhane et al. (1998); Genz
        (1992).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        corr : float, array or DataFrame
            The correlation of the test statistics: one for all pairs, a matrix in row order, or a
            frame labelled like the index of `df`. It applies within each group.
        sides : {1, 2}
            Whether the p-values are one-sided (upper tail) or two-sided.
        dof : float, optional
            The degrees of freedom of t statistics that share one variance estimate. Normal if None.
        step : {"down", "single", "up"} or int, default "down"
            "down" drops each rejected hypothesis before the next step, and "single" compares every
            one with all. "up" starts from the largest p-value, and a number r from the r-th largest:
            if that passes, it is rejected with all smaller ones and the larger ones are tried in
            turn; if not, the smaller ones are tried until one passes. These two need one correlation
            of 0 or more and at most 50 rows, and are accurate to about 1e-5. With `dof`, their
            time grows to many seconds near that limit.
        pair : two labels, optional
            The columns that name the two means, of at most 10, that each row compares. A step then
            covers only the sets of pairs that can all be equal (Shaffer 1986). It needs ``sides=2``
            and ``step="down"``.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        correlated_holm : Holm's procedure with known correlations.
        seneta_chen : Seneta and Chen's step-down procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Dunnett (1955). A multiple comparison procedure for comparing several treatments with
           a control. Journal of the American Statistical Association 50, 1096-1121.
        .. [2] Dunnett and Tamhane (1991). Step-down multiple tests for comparing treatments with a
           control in unbalanced one-way layouts. Statistics in Medicine 10, 939-947.
        .. [3] Dunnett and Tamhane (1992). A step-up multiple test procedure. Journal of the
           American Statistical Association 87, 162-170.
        .. [4] Tamhane, Liu and Dunnett (1998). A generalized step-up-down multiple test procedure.
           Canadian Journal of Statistics 26, 353-363.
        .. [5] Genz (1992). Numerical computation of multivariate normal probabilities. Journal of
           Computational and Graphical Statistics 1, 141-149.

        Examples
        --------
        >>> doses = pd.DataFrame({"p": [0.21, 0.027, 0.004]}, index=["low", "mid", "high"])
        >>> doses.mtp.max_t(corr=0.5, sides=2, dof=76).round(4)
                  p   p_adj  reject
        low   0.210  0.2100   False
        mid   0.027  0.0498    True
        high  0.004  0.0111    True
        """

    def p_filter(self, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, alpha_select: float | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Control the FDR among all rows and the FDR among the families at the same time.

        Controls: FDR. Assumes: independent or positively dependent (PRDS) p-values.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        Source: Barber and Ramdas (2017).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label or list of labels
            The column that holds each row's family.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        alpha_select : float, optional
            The level of the FDR among the selected families. By default, `alpha`.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``selected`` (the family holds a rejection), ``p_adj`` and
            ``reject``.

        See Also
        --------
        group_bh : Group Benjamini-Hochberg.
        double_fdr : Double FDR.
        benjamini_bogomolov : Benjamini-Bogomolov.
        conditional_fdr : Conditional FDR within selected families.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Barber and Ramdas (2017). The p-filter: multilayer false discovery rate control for
           grouped hypotheses. Journal of the Royal Statistical Society B 79, 1247-1268.

        Examples
        --------
        >>> df = pd.DataFrame({"pathway": list("aabb"), "p": [0.001, 0.02, 0.03, 0.6]})
        >>> df.mtp.p_filter(family="pathway")["p_adj"].tolist()
        [0.004, 0.04, 1.0, 1.0]
        """

    def qvalue(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, lam: float | Literal['smooth'] = 0.5, pi0: float | None = None, local: bool = False, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Give Storey's q-values: Benjamini-Hochberg's, times the estimated share of true nulls.

        Controls: FDR. Assumes: independent or weakly dependent p-values.
        This holds only in the limit of many tests.
        With pi0=: assumes independent or positively dependent (PRDS) p-values, and a share of true
        nulls of at most pi0; proved.
        Source: Storey (2002); Storey and Tibshirani (2003).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        lam : float or "smooth", default 0.5
            The share of true nulls is estimated from the p-values at or above `lam`. "smooth", the
            default of Bioconductor's qvalue, fits a spline over 0.05, 0.10, ..., 0.95. Where the
            estimate is not positive, the share is taken as 1, with a warning.
        pi0 : float, optional
            The share of true nulls, in place of the estimate. `summary` gives the one that was used.
        local : bool, default False
            Add ``lfdr``, the local false discovery rate: the chance that a row with this p-value is a
            true null. It is an estimate that needs hundreds of tests, and decides nothing.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``lfdr`` if asked for, ``p_adj`` (the q-value) and ``reject``.

        See Also
        --------
        adaptive_bh : Adaptive Benjamini-Hochberg.
        benjamini_liu : Benjamini-Liu step-down procedure.
        bky : Two-stage Benjamini-Krieger-Yekutieli.
        bh : Benjamini-Hochberg.
        unadjusted : No adjustment.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Storey (2002). A direct approach to false discovery rates. Journal of the Royal
           Statistical Society B 64, 479-498.
        .. [2] Storey and Tibshirani (2003). Statistical significance for genomewide studies.
           Proceedings of the National Academy of Sciences 100, 9440-9445.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.01, 0.02, 0.3, 0.8]}).mtp.qvalue()["p_adj"].round(2).tolist()
        [0.02, 0.02, 0.2, 0.4]
        """

    def rejected(self, method: str, **arguments: Any) -> pd.DataFrame:
        """Run a method by its name, and give only the rows that it rejects.

        The result remembers how many tests were made in each group, so that `summary`, `report` and
        `fcr_ci` count the whole table.

        Parameters
        ----------
        df : DataFrame
        method : str
            A name as for `adjust`.
        **arguments
            The method's own arguments.

        Returns
        -------
        DataFrame
            The rejected rows in the table's order, with the columns and values that `adjust` gives.

        Examples
        --------
        >>> found = pd.DataFrame({"p": [0.3, 0.001, 0.8]}).mtp.rejected("bh")
        >>> found
               p  p_adj  reject
        1  0.001  0.003    True
        >>> found.mtp.summary()[["tests", "rejected"]]
                  tests  rejected
        all rows      3         1
        """

    def rom(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test by Rom's step-up procedure: Hochberg's, with constants that spend all of alpha.

        Controls: FWER. Assumes: independent p-values.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        Source: Rom (1990).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        hommel : Hommel's procedure.
        hochberg : Hochberg's step-up procedure.
        holm_sidak : Holm-Sidak step-down procedure.
        sidak : Sidak.
        holm : Holm's step-down procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Rom (1990). A sequentially rejective test procedure based on a modified Bonferroni
           inequality. Biometrika 77, 663-665.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.0168, 0.3, 0.6]}).mtp.rom()["reject"].tolist()
        [True, False, False]
        """

    def roth(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test by Roth's two stages of Hochberg's procedure, on the tests that can attain its levels.

        It rejects all that Hochberg's procedure does, but may reject less at a larger alpha.

        Controls: FWER. Assumes: independent or positively dependent (PRDS) p-values.
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        Source: Roth (1999); Zhu (2017), Procedure 1.5.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        tarone_holm : Tarone-Holm step-down procedure.
        tarone : Tarone's modified Bonferroni procedure.
        discrete_hochberg : Discrete Hochberg step-up procedure.
        discrete_holm : Discrete Holm step-down procedure.
        discrete_sidak : Discrete Sidak.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Roth (1999). Multiple comparison procedures for discrete test statistics. Journal of
           Statistical Planning and Inference 82, 101-117.
        .. [2] Zhu (2017). Topics on Multiple Hypotheses Testing and Generalized Linear Model.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.04, 0.3], "support": [[0.04, 1], [0.06, 0.3, 1]]})
        >>> df.mtp.roth()["reject"].tolist()
        [True, False]
        """

    def selective_gatekeeping(self, *, selection: Label, threshold: float | None = None, top: int | float | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, then: kernels.SecondStage = 'holm', lam: float = 0.5, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test the selected rows by Bonferroni, and the others with the level that this frees.

        If r of s selected rows are rejected, the others are tested at ``alpha * r / s``.

        Select by a statistic that says nothing about the p-value of a true null, such as the overall
        variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
        the effect, breaks the guarantee.

        Controls: FWER. Assumes: null p-values independent of all selection statistics.
        With then="hochberg", "hommel" or "adaptive_bonferroni": assumes independent rows, and null
        p-values independent of the selection statistic.
        Source: Yu (2018), Definition 3 and section 5.3.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        selection : label
            The column of selection statistics; larger is more promising.
        threshold : float, optional
            Select the rows with ``selection > threshold``.
        top : int or float, optional
            Or select this count (an int) or fraction (a float) of the rows, and all that tie with them.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        then : {"holm", "bonferroni", "hochberg", "hommel", "adaptive_bonferroni"}, default "holm"
            The procedure for the rows that are not selected.
        lam : float, default 0.5
            For "adaptive_bonferroni": with Q of those rows above `lam`, the true nulls among them are
            estimated as ``(Q + 1) / (1 - lam)``.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``selected``, ``p_adj`` and ``reject``.

        See Also
        --------
        two_stage_bonferroni : Two-stage Bonferroni.
        weighted_selective : Data-driven weighted selection.
        adaptive_holm : Adaptive Holm.
        blockwise_bonferroni : Blockwise adaptive Bonferroni.
        adaptive_bonferroni : Adaptive Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
        >>> df.mtp.selective_gatekeeping(selection="variance", top=2)["p_adj"].round(3).tolist()
        [0.02, 0.6, 0.02, 0.6]
        """

    def seneta_chen(self, *, corr: Corr, sides: Literal[1, 2], dof: float | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Sharpen Holm's procedure by the chances of pairs, up to Holm's next critical value.

        With n hypotheses left, the critical value is min((alpha + gamma) / n, alpha / (n - 1)), where
        gamma is the largest sum, over the partners of one hypothesis, of the chance that both
        p-values are below alpha / n.

        Controls: FWER. Assumes: jointly normal or t statistics with the given correlations.
        Source: Seneta and Chen (2005); Yang (2009), section 3.3.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        corr : float, array or DataFrame
            The correlation of the test statistics: one for all pairs, a matrix of up to 500 in row
            order, or a frame labelled like the index of `df`. It applies within each group.
        sides : {1, 2}
            Whether the p-values are one-sided (upper tail) or two-sided.
        dof : float, optional
            The degrees of freedom of t statistics that share one variance estimate. Normal if None.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        correlated_holm : Holm's procedure with known correlations.
        max_t : Max-T (Dunnett).
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Seneta and Chen (2005). Simple stepwise tests of hypotheses and multiple comparisons.
           International Statistical Review 73, 21-34.
        .. [2] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
           Dissertation, Temple University.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.018, 0.027, 0.2]})
        >>> df.mtp.seneta_chen(corr=0.5, sides=1).round(4)
               p   p_adj  reject
        0  0.018  0.0489    True
        1  0.027  0.0494    True
        2  0.200  0.2000   False
        """

    def shaffer(self, *, pair: Pair = ('group1', 'group2'), dynamic: bool = False, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Step down like Holm, but count only the pairs that can all be equal at once.

        If two groups differ, a third cannot equal both. So after a first rejection among four groups,
        three of the six null hypotheses can be true, and not five. The tests may be of any kind, if
        each null hypothesis says that two groups are equal in the same respect.

        Every pair of the table's labels counts, and one that is absent or has no p-value acts as
        p = 1. For a few chosen pairs, `holm` rejects more.

        Controls: FWER. Assumes: two-sided tests of the equality of pairs, of any dependence.
        Source: Shaffer (1986); Yang (2009), section 2.3.2.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        pair : pair of labels, default ("group1", "group2")
            The columns of the two groups that a row compares. There may be up to 1,000 groups.
        dynamic : bool, default False
            Use which pairs have been rejected, and not only how many. This rejects more, and takes
            up to 10 groups.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        dunnett : Dunnett's comparisons with a control.
        tukey : Tukey's test of all pairs.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Shaffer (1986). Modified sequentially rejective multiple test procedures. Journal of
           the American Statistical Association 81, 826-831.
        .. [2] Yang (2009). New Step Down Procedures for Control of the Familywise Error Rate.
           Dissertation, Temple University.

        Examples
        --------
        >>> df = pd.DataFrame({"group1": list("aab"), "group2": list("bcc"), "p": [0.04, 0.01, 0.3]})
        >>> df.mtp.shaffer()
          group1 group2     p  p_adj  reject
        0      a      b  0.04   0.04    True
        1      a      c  0.01   0.03    True
        2      b      c  0.30   0.30   False
        """

    def sidak(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, k: int = 1, m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Adjust p-values by Sidak's correction, 1 - (1 - p) ** m.

        Controls: FWER. Assumes: independent or positively orthant dependent p-values, as of two-
        sided normal tests.
        With k > 1: k-FWER; assumes independent p-values.
        Source: Sidak (1967); Guo and Romano (2007).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        k : int, default 1
            Bound the chance of `k` or more false rejections.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        holm : Holm's step-down procedure.
        holm_sidak : Holm-Sidak step-down procedure.
        bonferroni : Bonferroni.
        hochberg : Hochberg's step-up procedure.
        hommel : Hommel's procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Sidak (1967). Rectangular confidence regions for the means of multivariate normal
           distributions. Journal of the American Statistical Association 62, 626-633.
        .. [2] Guo and Romano (2007). A generalized Sidak-Holm procedure and control of generalized
           error rates under independence. Statistical Applications in Genetics and Molecular
           Biology 6, article 3.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.01, 0.2]}).mtp.sidak()["p_adj"].round(4).tolist()
        [0.0199, 0.36]
        """

    def stagewise(self, *, family: Keys, p: Label | None = None, alpha: float = 0.05, by: Keys = None, screen: Label | None = None, within: Literal['holm', 'none'] = 'holm', false_at_least: int = 1, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Screen families, such as genes, by BH, and then find which of their rows have an effect.

        This is the procedure of R's stageR. If R of G families pass the screen, each is tested at the
        familywise level alpha R / G. The overall FDR is the expected share of the selected families
        that hold a false rejection.

        Controls: overall FDR. Assumes: independent families, each with a valid test that all its
        nulls are true (Simes' test needs independent or positively dependent p-values).
        The steps depend on alpha, so ``p_adj`` holds for this alpha only.
        With false_at_least=0: assumes independent families, with any dependence within each.
        With false_at_least > 1: assumes independent families, each with a valid test that all its
        nulls are true (Simes' test needs independent or positively dependent p-values), and no
        false null in a family or at least false_at_least of them.
        With within="none": assumes independent families, each with a valid test that all its nulls
        are true (Simes' test needs independent or positively dependent p-values), and at most one
        true null in a family that has a false one.
        Source: Heller et al. (2009); Van den Berge et al. (2017).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label or list of labels
            The column that holds each row's family.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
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

        See Also
        --------
        true_discoveries : True discoveries in chosen sets, by closed Simes tests.
        covariate_bh : Benjamini-Hochberg with weights learnt from a covariate.
        combine : Combined p-values.
        covariate_bonferroni : Bonferroni with weights learnt from a covariate.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Heller, Manduchi, Grant and Ewens (2009). A flexible two-stage procedure for
           identifying gene sets that are differentially expressed. Bioinformatics 25, 1019-1025.
        .. [2] Van den Berge, Soneson, Robinson and Clement (2017). stageR: a general stage-wise
           method for controlling the gene-level false discovery rate in differential expression and
           differential transcript usage. Genome Biology 18, 151.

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

    def subfamilywise(self, *, family: Label, p: Label | None = None, alpha: float = 0.05, by: Keys = None, variant: SubfamilyVariant = 'improved', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Reject the best hypothesis of each subfamily in turn, up to the first failure.

        The level starts at alpha. A subfamily of m rows with the smallest p-value q has that row
        rejected (the first, if several tie) when ``m * q`` is at most the level, which then falls by
        ``(m - 1) * q``. Its other rows get ``p_adj`` 1. A missing p-value acts as 1.

        Controls: FWER. Assumes: the p-values of true nulls are independent of those of false nulls.
        Source: Webb and Petitjean (2016); Webb and van der Laan (2017).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        family : label
            The column of subfamilies, which are tested in order of appearance, so the rows must not be
            sorted by p. Numbers or an ordered categorical in another order get a warning.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        variant : {"improved", "2016"}, default "improved"
            With "2016" the level falls by ``m * q``, which never rejects more.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        SubfamilyTester : The same test, one subfamily at a time.
        gatekeeping : Serial, parallel and mixture gatekeeping.
        fallback : Fallback.
        fixed_sequence : Fixed sequence.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Webb and Petitjean (2016). A multiple test correction for streams and cascades of
           statistical hypothesis tests. Proceedings of the ACM SIGKDD Conference on Knowledge
           Discovery and Data Mining, 1255-1264.
        .. [2] Webb and van der Laan (2017). arXiv:1702.04025.

        Examples
        --------
        >>> df = pd.DataFrame({"step": [1, 1, 1, 2, 2], "p": [0.3, 0.01, 0.02, 0.012, 0.5]})
        >>> df.mtp.subfamilywise(family="step")["p_adj"].round(3).tolist()
        [1.0, 0.03, 1.0, 0.044, 1.0]
        """

    def tarone(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Multiply each p-value by the number of tests that can attain one as small.

        This is the form T*, which rejects more as alpha grows, and all that Tarone's first form does.

        Controls: FWER. Assumes: any dependence.
        Source: Tarone (1990); Hommel and Krummenauer (1998).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        discrete_hochberg : Discrete Hochberg step-up procedure.
        tarone_holm : Tarone-Holm step-down procedure.
        discrete_holm : Discrete Holm step-down procedure.
        roth : Roth's step-up procedure.
        discrete_sidak : Discrete Sidak.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Tarone (1990). A modified Bonferroni method for discrete data. Biometrics 46,
           515-522.
        .. [2] Hommel and Krummenauer (1998). Improvements and modifications of Tarone's multiple
           test procedure for discrete data. Biometrics 54, 673-681.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
        >>> df.mtp.tarone()["p_adj"].round(4).tolist()
        [0.01, 0.08]
        """

    def tarone_holm(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, support: Label = 'support', prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Step down, counting the remaining tests that can attain a p-value as small (TH*).

        Controls: FWER. Assumes: any dependence.
        Source: Hommel and Krummenauer (1998).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        support : label, default "support"
            The column of attainable p-values. A row without any is continuous.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        tarone : Tarone's modified Bonferroni procedure.
        roth : Roth's step-up procedure.
        discrete_hochberg : Discrete Hochberg step-up procedure.
        discrete_holm : Discrete Holm step-down procedure.
        discrete_sidak : Discrete Sidak.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Hommel and Krummenauer (1998). Improvements and modifications of Tarone's multiple
           test procedure for discrete data. Biometrics 54, 673-681.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
        >>> df.mtp.tarone_holm()["p_adj"].round(4).tolist()
        [0.01, 0.04]
        """

    def true_discoveries(self, *, selected: Label | None = None, family: Keys = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, dependence: Dependence = 'positive', m: Label | int | None = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Give a lower confidence bound on the number of false nulls in any set of rows.

        With chance 1 - alpha the bounds hold for all sets at once, in this call and in any other on
        the same table. So a set may be picked from a volcano plot, where the guarantee of
        Benjamini-Hochberg is lost. Pass the whole table and mark the set: never filter the rows.

        Controls: P(any bound too high). Assumes: independent or positively dependent (PRDS)
        p-values.
        With dependence="arbitrary": assumes any dependence.
        Source: Goeman and Solari (2011); Goeman, Meijer, Krebs and Solari (2019).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        selected : label, optional
            A boolean column that marks the set. By default, all rows.
        family : label or list of labels, optional
            A column whose labels name several sets, such as clusters. With `selected`, each set is
            the marked rows of a family.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        dependence : {"positive", "independent", "arbitrary"}, default "positive"
            "arbitrary" divides Simes' constants by a harmonic sum; the other two are the same.
        m : int or label, optional
            The number of tests made in each group, if the table shows only the smallest p-values. A
            column gives each `by` group its own number.

        Returns
        -------
        DataFrame
            A row for each set in each `by` group, with ``tests`` (its rows that have a p-value),
            ``true_at_least``, and their ratio ``tdp_at_least``, which is missing for an empty set.

        See Also
        --------
        combine : Combined p-values.
        stagewise : Stagewise screening and confirmation.
        covariate_bh : Benjamini-Hochberg with weights learnt from a covariate.
        covariate_bonferroni : Bonferroni with weights learnt from a covariate.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Goeman and Solari (2011). Multiple testing for exploratory research. Statistical
           Science 26, 584-597.
        .. [2] Goeman, Meijer, Krebs and Solari (2019). Simultaneous control of all false discovery
           proportions in large-scale multiple hypothesis testing. Biometrika 106, 841-856.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.001, 0.02, 0.03, 0.7], "up": [True, True, True, False]})
        >>> df.mtp.true_discoveries(selected="up").round(2)
            tests  true_at_least  tdp_at_least
        up      3              2          0.67
        """

    def tukey(self, *, pair: Pair = ('group1', 'group2'), dof: Label | float | None = 'dof', p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Compare all pairs of means by the studentized range: Tukey's honest significant difference.

        Each row's t statistic follows from its two-sided p-value. The range is that of as many means
        as the table has labels, up to 1,000, even if some pairs are absent. With unequal sizes this
        is the Tukey-Kramer test, and on Welch's tests it is Games and Howell's.

        Controls: FWER. Assumes: independent normal means with one pooled variance.
        With Welch's rows (Games-Howell): assumes independent normal means; there is no proof of
        this.
        Source: Tukey (1953); Kramer (1956); Hayter (1984); Games and Howell (1976).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        pair : pair of labels, default ("group1", "group2")
            The columns of the two groups that a row compares.
        dof : label, float or None, default "dof"
            The degrees of freedom of the t tests, or None for normal statistics.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject``. If it has the columns ``estimate`` and
            ``se``, also the simultaneous limits ``ci_low`` and ``ci_high``.

        See Also
        --------
        pairwise : The table of pairs, from the measurements.
        letters : The result as letters, which groups share unless they differ.
        dunnett : Dunnett's comparisons with a control.
        shaffer : Shaffer's step-down procedure for all pairs.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Tukey (1953). The Problem of Multiple Comparisons. Manuscript, Princeton University.
        .. [2] Kramer (1956). Extension of multiple range tests to group means with unequal numbers
           of replications. Biometrics 12, 307-310.
        .. [3] Hayter (1984). A proof of the conjecture that the Tukey-Kramer multiple comparisons
           procedure is conservative. Annals of Statistics 12, 61-75.
        .. [4] Games and Howell (1976). Pairwise multiple comparison procedures with unequal N's
           and/or variances: a Monte Carlo study. Journal of Educational Statistics 1, 113-125.

        Examples
        --------
        >>> data = pd.DataFrame({"feed": list("aabbcc"), "weight": [1, 3, 4, 6, 11, 13]})
        >>> result = data.mtp.pairwise(value="weight", group="feed").mtp.tukey()
        >>> result[["group1", "group2", "estimate", "ci_low", "ci_high", "p_adj"]].round(3)
          group1 group2  estimate  ci_low  ci_high  p_adj
        0      a      b       3.0   -2.91     8.91  0.233
        1      a      c      10.0    4.09    15.91  0.012
        2      b      c       7.0    1.09    12.91  0.032
        """

    def two_stage_bonferroni(self, *, selection: Label, threshold: float | None = None, top: int | float | None = None, p: Label | None = None, alpha: float = 0.05, by: Keys = None, adaptive: bool = False, lam: float = 0.5, published: bool = False, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Select the promising rows, and correct for those only. The others get ``p_adj`` 1.

        Select by a statistic that says nothing about the p-value of a true null, such as the overall
        variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
        the effect, breaks the guarantee.

        Controls: FWER. Assumes: null p-values independent of all selection statistics.
        With adaptive=True: assumes independent rows, and null p-values independent of the selection
        statistic.
        With published=True and adaptive=True: this form is known to exceed its level.
        Source: Yu (2018), Definition 2.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        selection : label
            The column of selection statistics; larger is more promising.
        threshold : float, optional
            Select the rows with ``selection > threshold``.
        top : int or float, optional
            Or select this count (an int) or fraction (a float) of the rows, and all that tie with them.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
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

        See Also
        --------
        adaptive_holm : Adaptive Holm.
        selective_gatekeeping : Selective parallel gatekeeping.
        adaptive_bonferroni : Adaptive Bonferroni.
        weighted_selective : Data-driven weighted selection.
        blockwise_bonferroni : Blockwise adaptive Bonferroni.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.3, 0.004, 0.6], "variance": [9, 7, 2, 1]})
        >>> df.mtp.two_stage_bonferroni(selection="variance", top=2)["p_adj"].round(3).tolist()
        [0.02, 0.6, 1.0, 1.0]
        """

    def unadjusted(self, *, p: Label | None = None, alpha: float = 0.05, by: Keys = None, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Test each row at alpha, with no regard for the others: R's "none", a baseline to compare.

        Controls: per-comparison error rate. Assumes: any dependence.
        Source: Hochberg and Tamhane (1987).

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).

        See Also
        --------
        rom : Rom's step-up procedure.
        adaptive_bh : Adaptive Benjamini-Hochberg.
        hommel : Hommel's procedure.
        qvalue : Storey's q-values.
        hochberg : Hochberg's step-up procedure.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Hochberg and Tamhane (1987). Multiple Comparison Procedures. Wiley.

        Examples
        --------
        >>> pd.DataFrame({"p": [0.04, 0.3]}).mtp.unadjusted()["reject"].tolist()
        [True, False]
        """

    def weighted_selective(self, *, selection_p: Label, selection_level: float, p: Label | None = None, alpha: float = 0.05, by: Keys = None, lam: float = 0.5, published: bool = False, prefix: str = '', overwrite: bool = False) -> pd.DataFrame:
        """Share alpha between the selected rows and the others, as their selection p-values suggest.

        Each of the two sets gets a part of alpha in proportion to its estimated share of false nulls,
        and is tested by adaptive Bonferroni. With nothing selected, nothing is rejected.

        Select by a statistic that says nothing about the p-value of a true null, such as the overall
        variance or mean of two groups; `t_tests` gives one. A fold change, or any other estimate of
        the effect, breaks the guarantee.

        Controls: FWER. Assumes: independent rows, and null p-values independent of the selection
        statistic.
        With published=True: this form is known to exceed its level.
        Source: Yu (2018), Definition 4.

        Parameters
        ----------
        df : DataFrame
            One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
            list or an array of them will do.
        selection_p : label
            The column of the selection statistic's own p-values; smaller is more promising.
        selection_level : float
            Select the rows with ``selection_p < selection_level``.
        p : label, optional
            The column of raw p-values. By default, the one whose name says so.
        alpha : float, default 0.05
            The level at which the error rate is held.
        by : label or list of labels, optional
            Treat each group of rows by itself.
        prefix : str, default ""
            Put in front of the names of the new columns.
        overwrite : bool, default False
            Replace columns of those names even if pdmtp did not add them.
        lam : float, default 0.5
            With Q p-values above `lam`, the true nulls are estimated as ``(Q + 1) / (1 - lam)``.
        published : bool, default False
            Leave out the ``+ 1``, as Yu does. The FWER can then be three times alpha.

        Returns
        -------
        DataFrame
            The rows of `df`, with ``selected``, ``p_adj`` and ``reject``.

        See Also
        --------
        selective_gatekeeping : Selective parallel gatekeeping.
        blockwise_bonferroni : Blockwise adaptive Bonferroni.
        two_stage_bonferroni : Two-stage Bonferroni.
        blockwise_gatekeeping : Blockwise parallel gatekeeping.
        adaptive_holm : Adaptive Holm.
        methods : Every method, with its error rate and assumptions.

        References
        ----------
        .. [1] Yu (2018). FWER Controlling Procedures in Simultaneous and Selective Inference.
           Dissertation, New Jersey Institute of Technology.

        Examples
        --------
        >>> df = pd.DataFrame({"p": [0.01, 0.02, 0.004, 0.6], "sp": [0.01, 0.04, 0.7, 0.9]})
        >>> df.mtp.weighted_selective(selection_p="sp", selection_level=0.1)["p_adj"].round(3).tolist()
        [0.02, 0.04, 1.0, 1.0]
        """

class PlotsMethods:
    def bounds(self, *, hypothesis: object = None, group: object = None, ax: Axes | None = None) -> Axes:
        """Draw the p-values of `group_sequential` against their bounds, a line for each analysis.

        A bar reaches up to the bound at the level shown on the right, so a p-value within its bar
        rejects. Where look-back decided, a hatched bar adds the bound at the level of rejection, unless
        the spending function was the user's own.

        Parameters
        ----------
        hypothesis : name or list of names, optional
            Which hypotheses to show; by default all.
        group : optional
            Which of the call's `by=` groups to show; needed if there are several.
        ax : Axes, optional
        """

    def forest(self, *, estimate: Label | None = None, low: Label | None = None, high: Label | None = None, reject: Label | None = None, label: Label | None = None, by: Keys = None, top: int = 40, group: object = None, ax: Axes | None = None) -> Axes:
        """Draw estimates with their intervals, and mark the rejected rows.

        By default it draws the limits of the last call that gave any, such as `simultaneous_ci`,
        `tukey` or `fcr_ci`. Failing those, it draws the risk differences of an adverse event table,
        or of the counts ``x1``, ``n1``, ``x2`` and ``n2``, with Miettinen and Nurminen's 95%
        intervals, which are not adjusted.

        The dashed line is the null value, such as a non-inferiority margin, and an arrow stands for
        an infinite limit. Simultaneous limits keep the table's order; others are sorted by estimate.

        Parameters
        ----------
        estimate, low, high : label, optional
            The columns of the estimates and of their limits.
        reject, label, group, ax : optional
            As in `volcano`.
        by : label or list of labels, optional
            Put the rows under these headings. By default, the last call's `by=` groups and families,
            or ``treatment`` and ``body_system``. ``[]`` gives none.
        top : int, default 40
            The most rows to show, up to 300: rejected ones first, and then those that lie furthest
            from the null value for the length of their interval.
        """

    def graph(self, graph: Graph, *, step: int | None = None, group: object = None, ax: Axes | None = None, positions: figure.Positions | None = None, alpha: float | None = None, colors: figure.Colors | None = None) -> Axes:
        """Draw a graph with its weights at each step of the test that gave this result.

        Nodes with weight are grey, and those that a step rejects are black. A closed test has no
        steps: it gives the initial graph, with all rejected nodes black.

        Parameters
        ----------
        graph : Graph
            The graph that `graphical` was given.
        step : int, optional
            Draw only the graph that this step tests, counting from 1 as the column ``step`` does.
            One more than the last step gives the graph that is left.
        group : optional
            Which of the call's `by=` groups to show; needed if there are several.
        ax : Axes, optional
            By default, a new figure that fits a page 6.5 inches wide.
        positions, colors : optional
            As in `Graph.plot`.
        alpha : float, optional
            The alpha of the test. Each node then shows its level and its raw p-value.
        """

    def histogram(self, *, p: Label | None = None, bins: int = 20, by: Keys = None, m: int | None = None, group: object = None, ax: Axes | None = None) -> Axes:
        """Draw the histogram of the p-values, with the level that true nulls alone would give.

        A flat floor with a peak at 0 is healthy. A slope or a hump suggests a wrong model, and a
        peak at 1 discrete or one-sided tests. After a method that estimates the share of true nulls,
        such as `qvalue`, a second line shows that share, pi0.

        Parameters
        ----------
        p : label, optional
            The column of raw p-values; by default that of the last call, or found by its name.
        bins : int, default 20
        by : label or list of labels, optional
            Draw an outline for each of up to 8 groups, as a density.
        m : int, optional
            The number of tests made in each group, if the table shows only the smallest p-values.
            By default, that of the last call.
        group : optional
            Show only this one of the last call's `by=` groups.
        ax : Axes, optional
        """

    def manhattan(self, *, chromosome: Label | None = None, position: Label | None = None, p: Label | None = None, reject: Label | None = None, label: Label | None = None, top: int = 5, group: object = None, ax: Axes | None = None) -> Axes:
        """Draw -log10 of each raw p-value at its place in the genome, and mark the rejected rows.

        Points that others would hide are left out, so that ten million rows draw in seconds. A table
        without decisions gets a line at the conventional 5e-8.

        Parameters
        ----------
        chromosome, position : label, optional
            By default they are found by their names: ``CHR``, ``#CHROM``, ``chromosome``; ``BP``,
            ``POS``, ``GENPOS``, ``base_pair_location`` and their kin. Chromosomes run 1, 2, ..., X,
            Y, MT, unless they are an ordered categorical.
        p, reject, label, group, ax : optional
            As in `volcano`.
        top : int, default 5
            How many peaks to name, at most one on a chromosome; at most 50. Rows without names are
            named by their place.
        """

    def qq(self, *, p: Label | None = None, by: Keys = None, m: int | None = None, group: object = None, ax: Axes | None = None) -> Axes:
        """Draw the sorted p-values against uniform quantiles, both as -log10.

        The band holds each point with probability 0.95 if all tests are independent, continuous and
        null. Real effects lift the right end; a lift along the whole line suggests inflation.

        The plot states the genomic inflation factor: the median of the p-values' chi-square
        quantiles, on one degree of freedom, over its median under the null. It is near 1 for sound
        tests with few real effects.

        Parameters
        ----------
        p, m, group, ax : optional
            As in `histogram`.
        by : label or list of labels, optional
            Draw a series for each of up to 8 groups. There is a band only if their sizes are equal.
        """

    def rejections(self, methods: Sequence[str] | Mapping[str, Mapping[str, Any]] | None = None, *, up_to: float | None = None, group: object = None, ax: Axes | None = None, **arguments: Any) -> Axes:
        """Draw the number of rejections against alpha, for one method or several.

        A method whose steps depend on alpha is run afresh at 20 levels, which show as markers.
        A guarantee holds for a method and an alpha chosen in advance, not from this picture.

        Parameters
        ----------
        methods : list of str, or dict, optional
            As for `compare`. By default, the method or methods of the last call.
        up_to : float, optional
            The largest alpha shown. By default twice the call's.
        group : optional
            Count only this one of the `by=` groups, and not all together.
        ax : Axes, optional
        **arguments
            With `methods`, passed on as by `compare`: `p`, `alpha`, `by`, `m` and so on.
        """

    def thresholds(self, *, top: int | None = None, group: object = None, ax: Axes | None = None) -> Axes:
        """Draw the sorted p-values of a result against the method's critical values.

        Where thresholds do not depend on the rank alone (weights, graphs, discrete or adaptive
        methods), it draws the sorted adjusted p-values against alpha. After `compare`, it draws
        every method.

        Parameters
        ----------
        top : int, optional
            How many ranks to show. By default twice the number rejected, and at least 40.
        group : optional
            Which of the last call's `by=` groups to show; needed if there are several.
        ax : Axes, optional
        """

    def volcano(self, *, estimate: Label | None = None, p: Label | None = None, reject: Label | None = None, label: Label | None = None, top: int = 5, group: object = None, ax: Axes | None = None) -> Axes:
        """Draw each row's effect against -log10 of its raw p-value, and mark the rejected rows.

        Parameters
        ----------
        estimate : label, optional
            The column of effects. By default it is found by its name: ``logFC``, ``log2FoldChange``,
            ``estimate``, ``BETA``, ``risk_diff`` and their kin.
        p : label, optional
            The column of raw p-values; by default that of the last call, or found by its name.
        reject : label, optional
            The boolean column to mark. By default the decisions of the last call, or ``reject``.
        label : label, optional
            The column that names the rows. By default one such as ``gene``, or the index.
        top : int, default 5
            How many of the rejected rows to name, smallest p-values first; at most 50.
        group : optional
            Show only this one of the last call's `by=` groups.
        ax : Axes, optional
        """

    def weights(self, *, group: object = None, ax: Axes | None = None) -> Axes:
        """Draw the weights of `covariate_bh` or `covariate_bonferroni` against the covariate.

        Each fold has its own line. Lines that agree show a trend that the data support; flat ones,
        that the covariate gave no help.

        Parameters
        ----------
        group : optional
            Which of the call's `by=` groups to show; needed if there are several.
        ax : Axes, optional
        """
