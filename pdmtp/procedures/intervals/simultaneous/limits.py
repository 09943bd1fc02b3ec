"""`simultaneous_ci`: decisions and confidence limits from one procedure."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any, Literal

import numpy as np
import pandas as pd

from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.guarantees import Guarantee, Variant
from pdmtp.catalogue.registry import procedure
from pdmtp.catalogue.wording import Nouns, Wording
from pdmtp.errors import DoubtfulInputWarning, InputError, warn
from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.joint.null_law import Alternative
from pdmtp.procedures.graphs.exhibits import graph_exhibits
from pdmtp.procedures.graphs.graph import Graph
from pdmtp.procedures.intervals.estimates import DEGREES_OF_FREEDOM, ESTIMATE, STANDARD_ERROR
from pdmtp.procedures.intervals.kernels.simultaneous import Estimates
from pdmtp.procedures.intervals.simultaneous.kind import NON_COVERAGE, SIMULTANEOUS
from pdmtp.procedures.intervals.simultaneous.picture import forest_exhibit
from pdmtp.procedures.intervals.simultaneous.strategies import STRATEGIES, is_stepwise
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label, column, listing, shown
from pdmtp.table.correlation import Corr
from pdmtp.table.fingerprints import with_plain_nan
from pdmtp.table.groups import key_labels, read_groups
from pdmtp.table.hypotheses import Hypotheses
from pdmtp.table.numbers import Numbers, parse_numbers, read_column_or_number, read_numbers
from pdmtp.table.record import Call
from pdmtp.table.results import attach, decide
from pdmtp.table.validation import Content, require

_NULL_HYPOTHESES = {"greater": "is at most", "less": "is at least", "two-sided": "equals"}
_OWN_ARGUMENTS = {"weight": None, "graph": None, "hypothesis": None, "corr": None, "step": "down"}
_USUAL_NAMES = {"se": ("se", "std_err", "std.error", "stderr"), "dof": ("dof", "df")}


def _check_method(name: str, value: object) -> str:
    if isinstance(value, str) and value not in STRATEGIES:
        raise InputError(
            f"{name}= must be one of {listing(STRATEGIES)}, not {value!r}. Step-up procedures "
            "and closed tests, such as Hochberg's and Hommel's, have no limits here."
        )
    return check.choice(name, value, STRATEGIES)


def _wording(df: pd.DataFrame, call: Call, nouns: Nouns) -> Wording:
    arguments = call["arguments"]
    null, strategy = arguments["null"], STRATEGIES[arguments["method"]]
    value = f"{null:g}" if isinstance(null, int | float) else f"its entry in {shown(null)}"
    step = {"down": "step-down ", "single": "single-step "}[arguments["step"]]
    testing = (
        "Each null hypothesis states that the true value "
        f"{_NULL_HYPOTHESES[arguments['alternative']]} {value}. They are tested by "
        f"{step if 'step' in strategy.takes else ''}{strategy.title}. An interval excludes the "
        "null value exactly when its hypothesis is rejected; a limit is not part of its interval."
    )
    caution = (
        "Unless all hypotheses are rejected, the limit of a rejected one is its null value, "
        "however large the estimate. A row that no level reaches has no finite limit."
    )
    return Wording(
        testing=testing,
        caution=caution if is_stepwise(arguments) else "",
        unused=() if "step" in strategy.takes else ("step",),
    )


def _exhibits(df: pd.DataFrame, call: Call) -> Iterator[Exhibit]:
    yield from forest_exhibit(df, call)
    if call["arguments"]["method"] == "graphical":
        yield from graph_exhibits(df, call)


@procedure(
    "Simultaneous confidence limits",
    Guarantee(NON_COVERAGE, "normal or t estimates, of any dependence"),
    Variant(
        'method="max_t"',
        lambda arguments: arguments["method"] == "max_t",
        assumption="jointly normal estimates with the given correlations; for t, a pooled variance",
    ),
    topic="intervals",
    source="Strassburger and Bretz (2008); Guilbaud (2008)",
    needs="estimates and their standard errors",
    kind=SIMULTANEOUS,
    wording=_wording,
    exhibits=_exhibits,
    checks={"method": _check_method},
)
def simultaneous_ci(
    df: pd.DataFrame,
    *,
    estimate: Label,
    se: Label | float = 1.0,
    dof: Label | float | None = None,
    null: Label | float = 0.0,
    alternative: Alternative = "greater",
    method: Literal[
        "bonferroni", "holm", "fixed_sequence", "fallback", "graphical", "max_t"
    ] = "holm",
    weight: Label | None = None,
    graph: Graph | None = None,
    hypothesis: Label | None = None,
    corr: Corr | None = None,
    step: Literal["down", "single"] = "down",
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Test the rows, and give confidence limits that all hold together and agree with the test.

    The p-values follow from (estimate - null) / se, so an interval excludes its null value
    exactly when its row is rejected, and the familywise error rate is held at alpha too. The
    intervals are open: a lower limit of 0 says that the effect is above 0.

    A stepwise method pays for its power with its limits. Unless every row is rejected, a rejected
    row's limit is just its null value. For limits that tell how large each effect is, use
    ``method="bonferroni"``, or ``method="max_t"`` with ``step="single"``.

    {guarantee}

    Parameters
    ----------
    {df}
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
    {weight}
        For "bonferroni" and "holm"; "fallback" needs it.
    graph : Graph, optional
        For "graphical": one graph, without logical restrictions.
    hypothesis : label, optional
        For "graphical": the column of the hypotheses' names. By default the index.
    corr : float, array or DataFrame, optional
        For "max_t": the correlation of the estimates, as in `max_t`.
    step : {"down", "single"}, default "down"
        For "max_t": step down, or compare every row with all.
    {alpha}
    {by}
    {prefix}

    Returns
    -------
    DataFrame
        The rows of `df`, with ``ci_low``, ``ci_high``, ``p_adj`` and ``reject``. A limit is
        infinite on the side that is not tested, and in a row that no level reaches.

    Examples
    --------
    >>> df = pd.DataFrame({"diff": [3.0, 0.5, -1.2], "se": [1.0, 0.6, 0.8]})
    >>> df.mtp.simultaneous_ci(estimate="diff", se="se", null=-1, alpha=0.025).round(4)
       diff   se  ci_low  ci_high   p_adj  reject
    0   3.0  1.0  -1.000      inf  0.0001    True
    1   0.5  0.6  -1.000      inf  0.0124    True
    2  -1.2  0.8  -2.768      inf  0.5987   False
    """
    own = {"weight": weight, "graph": graph, "hypothesis": hypothesis, "corr": corr, "step": step}
    _check_combination(method, alternative, own)
    strategy = STRATEGIES[method]
    values = read_numbers(df, estimate, "estimate", ESTIMATE)
    rows = np.flatnonzero(~np.isnan(values))
    sources = {"estimate": estimate, "se": se, "dof": dof, "null": null}
    _warn_of_unused(df, sources)

    def read(argument: str, content: Content[Numbers]) -> FloatArray:
        full = np.full(len(df), np.nan)
        full[rows] = read_column_or_number(df, sources[argument], argument, content, rows)
        if (lacking := np.isnan(full) & ~np.isnan(values)).any():
            must = "have a value in every row that has an estimate"
            remedy = "Fill these cells in, or leave the rows' estimates empty."
            require(column(df, sources[argument], argument), ~lacking, must, remedy)
        return full

    dofs = None if dof is None else read("dof", DEGREES_OF_FREEDOM)
    estimates = Estimates(values, read("se", STANDARD_ERROR), dofs, read("null", ESTIMATE))
    tests = _as_hypotheses(df, estimate, estimates.p(alternative), by, fixed=strategy.fixed)
    own["sides"] = 2 if alternative == "two-sided" else 1
    own["dofs"] = None if dofs is None else tests.take(dofs)
    outcome = strategy.run(tests, alpha, **{name: own[name] for name in strategy.takes})

    p_adj = np.where(np.isnan(values), np.nan, tests.pad(outcome.p_adj))
    reject = decide(p_adj, alpha)
    limits = np.full((2, len(df)), np.nan)
    levels = tests.pad(outcome.levels)[rows]
    limits[:, rows] = estimates.take(rows).limits(levels, reject[rows], alternative)
    columns = {"ci_low": limits[0], "ci_high": limits[1], "p_adj": p_adj, "reject": reject}
    inputs = read_inputs(df, sources)
    return attach(df, columns, prefix, overwrite, inputs=inputs, details=outcome.details)


def read_inputs(df: pd.DataFrame, sources: Mapping[str, Any]) -> dict[str, FloatArray]:
    """The values of those arguments that name columns, so that the record notices edits."""
    return {
        argument: with_plain_nan(parse_numbers(column(df, source, argument)).values)
        for argument, source in sources.items()
        if source is not None and not isinstance(source, Real)
    }


def _check_combination(method: str, alternative: str, own: Mapping[str, Any]) -> None:
    strategy = STRATEGIES[method]
    for name, default in _OWN_ARGUMENTS.items():
        given = own[name] is not None if default is None else own[name] != default
        if given and name not in strategy.takes:
            takers = [other for other in STRATEGIES if name in STRATEGIES[other].takes]
            raise InputError(
                f"{name}= is not used by method={method!r}. Leave it out, or pass "
                f"method={' or '.join(map(repr, takers))}."
            )
        if not given and name in strategy.needs:
            raise InputError(f"method={method!r} needs {name}=, as {method}() does.")
    if alternative == "two-sided" and is_stepwise({"method": method, **own}):
        raise InputError(
            f"method={method!r} is stepwise, and has one-sided limits only. For two-sided "
            "intervals pass method='bonferroni', or method='max_t' with step='single'. Or test "
            "one side at half of alpha, with alternative='greater' or 'less'."
        )


def _warn_of_unused(df: pd.DataFrame, sources: Mapping[str, Any]) -> None:
    """Tell of a column of standard errors or degrees of freedom that a default passes over."""
    defaults = {"se": (1.0, "a standard error of 1"), "dof": (np.inf, "normal estimates")}
    for argument, (default, taken) in defaults.items():
        source = sources[argument]
        if source is not None and not (argument == "se" and source == 1):
            continue
        for label, cells in df.items():
            if str(label).lower() in _USUAL_NAMES[argument] and label not in sources.values():
                found = parse_numbers(cells).values
                if ((found > 0) & (found != default)).any():
                    warn(
                        f"The table has a column {shown(label)}, but {argument}= does not name it, "
                        f"so the limits are for {taken}. Pass {argument}={shown(label)} to use it.",
                        DoubtfulInputWarning,
                    )


def _as_hypotheses(
    df: pd.DataFrame, label: Label, p: FloatArray, by: Keys, *, fixed: bool
) -> Hypotheses:
    keys, missing = key_labels(df, by), np.isnan(p)
    groups = read_groups(df, keys)
    if fixed:
        return Hypotheses(
            df, label, keys, p, np.where(missing, 1, p), groups, groups, None, missing
        )
    tested = ~missing
    return Hypotheses(df, label, keys, p, p[tested], groups.subset(tested), groups, tested, missing)
