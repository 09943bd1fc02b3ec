"""Methods by name: listing, calling and comparing them."""

from __future__ import annotations

import inspect
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from functools import wraps
from typing import Any, cast

import pandas as pd

from pdmtp.catalogue.raw_data import RAW_DATA_METHODS, RawDataMethod
from pdmtp.catalogue.registry import METHODS, Function, Method, on_accessor
from pdmtp.errors import InputError, held_warnings, noted_warnings, warn
from pdmtp.kernels.arrays import FloatArray
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label, column, listing
from pdmtp.table.frames import as_table
from pdmtp.table.pvalues import find_p, is_minus_log10, read_p
from pdmtp.table.record import Call, add_warnings
from pdmtp.table.results import Values, with_results

MAX_CRITICAL_VALUES = 10**8

_OTHER_NAMES = {
    "bonferroni": ["b", "bonf"],
    "sidak": ["s"],
    "holm": ["h"],
    "holm_sidak": ["hs"],
    "hochberg": ["sh", "simes_hochberg"],
    "hommel": ["ho"],
    "bh": ["fdr", "fdr_bh", "fdr_i", "fdr_p", "fdri", "fdrp"],
    "bky": ["fdr_tsbky", "fdr_2sbky", "fdr_twostage"],
    "unadjusted": ["none"],
}
_ALIASES = {alias: name for name, aliases in _OTHER_NAMES.items() for alias in aliases}
_YEKUTIELI = ["by", "fdr_by", "fdr_n", "fdr_c", "fdrn", "fdrcorr"]
_DEFINE_THE_FAMILY = ["m", "weight"]
_FIRST_RELEASE = frozenset(
    """
    adaptive_bonferroni adaptive_holm benjamini_bogomolov benjamini_liu bh binomial_exact bky
    blockwise_bonferroni blockwise_gatekeeping blockwise_weighted bonferroni conditional_fdr
    correlated_holm discrete_bh discrete_bonferroni discrete_hochberg discrete_holm discrete_sidak
    double_fdr fallback fcp_ci fcr_ci fdp fisher_exact fixed_sequence gatekeeping graphical
    group_bh hochberg holm holm_sidak hommel max_t p_filter poisson_exact qvalue rom roth
    selective_gatekeeping seneta_chen sidak subfamilywise tarone tarone_holm two_stage_bonferroni
    unadjusted weighted_selective
    """.split()  # noqa: SIM905
)


def resolve(name: object, given: Mapping[str, Any]) -> tuple[Method, dict[str, Any]]:
    """Find a method by our name, R's or statsmodels'; add the arguments that the name implies."""
    key = check.text("method", name).lower().replace("-", "_")
    if key in _YEKUTIELI:
        if given.get("dependence", "arbitrary") != "arbitrary":
            raise InputError(f"{name!r} means dependence='arbitrary'. Use 'bh' for any other.")
        return METHODS["bh"], {**given, "dependence": "arbitrary"}
    method = METHODS.get(_ALIASES.get(key, key))
    if key in RAW_DATA_METHODS:
        raise InputError(
            f"{key}() starts from {RAW_DATA_METHODS[key].needs}, not from a table of p-values. "
            f"Call pdmtp.{key}() by itself."
        )
    if method is None:
        close = get_close_matches(key, [*METHODS, *RAW_DATA_METHODS])
        hint = f" Did you mean {listing(close)}?" if close else ""
        if key == "ihw":
            hint = " Use 'covariate_bh' or 'covariate_bonferroni', whose numbers differ from R's."
        raise InputError(f"There is no method {name!r}.{hint} pdmtp.methods() lists them all.")
    return method, dict(given)


def resolve_several(
    methods: Sequence[str] | Mapping[str, Mapping[str, Any]], shared: Mapping[str, Any]
) -> dict[str, tuple[Method, dict[str, Any]]]:
    """Find each labelled method, with its own arguments and the `shared` ones that it takes."""
    if not isinstance(methods, Mapping):
        names = methods if pd.api.types.is_list_like(methods) else [methods]
        methods = {check.text("methods", name): {} for name in names}
    if not methods:
        raise InputError("methods= is empty. Name at least one, such as ['holm', 'bh'].")
    named = {}
    for label, own in methods.items():
        if not isinstance(own, Mapping):
            raise InputError(f"methods[{label!r}] must be a dict of arguments, not {own!r}.")
        named[label] = _resolve_labelled(label, dict(own))
    claimed = _taken_from_the_start(method for method, _ in named.values())
    found = {}
    for label, (method, own) in named.items():
        for name in _DEFINE_THE_FAMILY:
            if shared.get(name) is not None and name not in method.parameters:
                raise InputError(f"{method.name}() takes no {name}=. Leave one of the two out.")
        open_to = method.parameters.keys() - (method.gained & claimed)
        found[label] = method, {name: shared[name] for name in shared if name in open_to} | own
    if unused := [name for name in shared if not any(name in taken for _, taken in found.values())]:
        raise InputError(f"None of these methods takes {listing(unused)}. Check the spelling.")
    return found


def _resolve_labelled(label: str, own: dict[str, Any]) -> tuple[Method, dict[str, Any]]:
    """``"method"`` names the method, unless the label starts with one that has such an argument."""
    for name, method in METHODS.items():
        if "method" in method.parameters and str(label).startswith(name):
            return method, {key: v for key, v in own.items() if key != "method" or v != name}
    return resolve(own.pop("method", label), own)


def _taken_from_the_start(called: Iterable[Method]) -> set[str]:
    """The shared arguments that must not reach a method which gained them later.

    ``compare(["holm", "hochberg"], k=2)`` ran Hochberg's plain procedure before that had a `k`,
    and still does. Those that define the family were refused unless every method took them.
    """
    released = [method for method in called if method.name in _FIRST_RELEASE]
    taken = {name for method in released for name in method.parameters.keys() - method.gained}
    return taken.difference(_DEFINE_THE_FAMILY)


def methods() -> pd.DataFrame:
    """List every method with its facts.

    Returns
    -------
    DataFrame
        A row for each method: ``method``, ``title``, ``topic`` (its page of the manual), ``kind``
        ("adjustment", "test" or "interval"), ``error_rate`` and ``assumption`` under the default
        arguments, ``proof`` ("proved", "large m", "partial" or "none"), ``alpha_dependent``
        (``p_adj`` holds for the given alpha only), ``variants`` (how other arguments change
        these), ``needs`` and ``reference``.

    Examples
    --------
    >>> methods().set_index("method").loc["holm", ["error_rate", "assumption"]].tolist()
    ['FWER', 'any dependence']
    """
    listed: list[Method | RawDataMethod] = [*METHODS.values(), *RAW_DATA_METHODS.values()]
    return pd.DataFrame(
        {
            "method": method.name,
            "title": method.title,
            "topic": method.topic,
            "kind": method.kind.name,
            **vars(method.guarantee),
            "error_rate": method.guarantee.error_rate.name,
            "variants": " ".join(map(str, method.variants)),
            "needs": method.needs,
            "reference": method.source,
        }
        for method in sorted(listed, key=lambda method: method.topic)
    )


def _passing_method_on(adjust: Function) -> Function:
    """Let ``method=`` reach a method that is named by position, as `simultaneous_ci` has one."""

    @wraps(adjust)
    def function(*positional: Any, **given: Any) -> Any:
        if len(positional) == 2 and "method" in given:
            found, arguments = resolve(positional[1], given)
            return found.function(positional[0], **arguments)
        return adjust(*positional, **given)

    return cast("Function", function)


@on_accessor
@_passing_method_on
def adjust(df: pd.DataFrame, method: str, **arguments: Any) -> pd.DataFrame:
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
    if check.text("method", method) in RAW_DATA_METHODS:
        return RAW_DATA_METHODS[method].function(df, **arguments)
    found, arguments = resolve(method, arguments)
    return found.function(df, **arguments)


@on_accessor
def compare(
    df: pd.DataFrame,
    methods: Sequence[str] | Mapping[str, Mapping[str, Any]],
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
    **arguments: Any,
) -> pd.DataFrame:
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
    df, p = as_table(df, "compare", p)
    prefix, overwrite = check.text("prefix", prefix), check.flag("overwrite", overwrite)
    p = find_p(df, p)
    shared = {"p": p, "alpha": alpha, "by": by, **arguments}
    columns: dict[str, Values] = {}
    calls: list[Call] = []
    with held_warnings() as held:
        table = _with_numeric_p(df, p)
        for label, (method, taken) in resolve_several(methods, shared).items():
            if not method.kind.comparable:
                raise InputError(
                    f"{method.name}() gives no adjusted p-values to compare. Leave it out."
                )
            one, call = method.run_aside(table, taken, doubting=not calls)
            names = {role: f"{prefix}{role}_{label}" for role in ("p_adj", "reject")}
            columns |= {name: one[call["columns"][role]].to_numpy() for role, name in names.items()}
            call["label"], call["columns"] = str(label), names
            call["arguments"]["prefix"] = prefix
            calls.append(call)
    with noted_warnings() as noted:
        for message, category in {str(warning): type(warning) for warning in held}.items():
            warn(message, category)  # once for all methods
        result = with_results(df, columns, calls, overwrite)
    add_warnings(calls[0], noted)
    return result


def _with_numeric_p(df: pd.DataFrame, p: Label) -> pd.DataFrame:
    """Parse p-values given as text once for all methods."""
    cells = column(df, p, "p")
    if pd.api.types.is_numeric_dtype(cells) or is_minus_log10(p):
        return df
    table = df.copy(deep=False)
    table[p] = read_p(cells)[0]
    return table


def critical_values(method: str, m: int, alpha: float = 0.05, **options: Any) -> FloatArray:
    """Give the constants with which a method compares m ordered p-values.

    Parameters
    ----------
    method : str
        A name as for `adjust`. Methods whose constants depend on the data have none.
    m : int
        The number of hypotheses, at most 1e8.
    alpha : float, default 0.05
    **options
        The method's own arguments, such as `k` or `corr`.

    Returns
    -------
    ndarray
        The constant for the smallest p-value first, whichever way the method steps.

    Examples
    --------
    >>> critical_values("holm", 4).round(4).tolist()
    [0.0125, 0.0167, 0.025, 0.05]
    """
    found, options = resolve(method, options)
    if found.critical_values is None:
        fixed = [name for name, other in METHODS.items() if other.critical_values]
        raise InputError(
            f"{found.name}() has no constants that are fixed before the data are seen. "
            f"These have: {listing(fixed, len(fixed))}."
        )
    parameters = list(inspect.signature(found.critical_values).parameters.values())[2:]
    taken = [parameter.name for parameter in parameters]
    if unknown := [name for name in options if name not in taken]:
        raise InputError(
            f"The constants of {found.name}() take {listing(taken) or 'no options'}, "
            f"not {listing(unknown)}."
        )
    arguments = found.checked({**options, "alpha": alpha})
    if absent := [name for name in taken if name not in arguments]:
        raise InputError(f"The constants of {found.name}() need {listing(absent)}.")
    m = check.count("m", m, most=MAX_CRITICAL_VALUES)
    return found.critical_values(m, arguments["alpha"], **{name: arguments[name] for name in taken})
