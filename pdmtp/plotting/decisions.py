"""How methods decide: where the p-values cross the thresholds, and what alpha buys."""

from __future__ import annotations

import inspect
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pdmtp.catalogue.calls import kind_of
from pdmtp.catalogue.registry import METHODS
from pdmtp.errors import InputError, held_warnings
from pdmtp.kernels.arrays import FloatArray
from pdmtp.plotting import canvas
from pdmtp.plotting.reading import Source, error_rate, left_out, read_source
from pdmtp.procedures.by_name import compare, critical_values, resolve_several
from pdmtp.table import arguments as check
from pdmtp.table.columns import listing
from pdmtp.table.groups import group_keys, read_groups
from pdmtp.table.record import Call, is_only_described

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MIN_RANKS = 40
_DECADES = 5  # the axis ends about this far below the lowest threshold
_LINE_POINTS = 1000
_RERUNS = 20
_MAX_ABSENT = 2 * 10**7  # tests that only m= counts; each would take memory for its constant


def thresholds(
    df: pd.DataFrame, *, top: int | None = None, group: object = None, ax: Axes | None = None
) -> Axes:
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
    source = _decided(df, group, "thresholds")
    groups = read_groups(source.df, source.by)
    if groups.count > 1:
        keys = group_keys(source.df, source.by, groups)
        raise InputError(f"Each group has its own thresholds. Pass group=, one of {listing(keys)}.")
    calls = source.calls
    styles = canvas.styles(len(calls), "methods", "Compare fewer.")
    counts = [int(source.flags(call["columns"]["reject"]).sum()) for call in calls]
    adjusted = [source.result(call, "p_adj") for call in calls]
    tested = int((~np.isnan(adjusted[0])).sum())
    top = max(2 * max(counts), _MIN_RANKS) if top is None else check.count("top", top)
    top = min(top, tested)
    constants = [_constants(source, call, tested) for call in calls]
    lines = [line[:top] for line in constants if line is not None]
    by_rank = len(lines) == len(calls)
    series = [source.p(None)] if by_rank else adjusted
    alphas = sorted({call["arguments"]["alpha"] for call in calls})
    lowest = min(line.min() for line in lines) if by_rank else alphas[0]
    floor = 10.0 ** (np.ceil(np.log10(lowest)) - _DECADES)

    ax = canvas.axes(ax)
    ax.set_yscale("log")
    smallest = [np.sort(values)[:top] for values in series]
    names = [
        f"{canvas.literal(call['label'])}: {count:,} rejected"
        for call, count in zip(calls, counts, strict=True)
    ]
    if len(calls) == 1:
        rejected = counts[0]
        _ranked(ax, smallest[0], slice(rejected), floor, styles[0], f"rejected ({rejected:,})")
        others = f"not rejected ({tested - rejected:,})"
        _ranked(ax, smallest[0], slice(rejected, None), floor, canvas.MUTED, others)
        names, styles = ["critical values"], [canvas.Style("black", "", "-")]
    elif by_rank:
        _ranked(ax, smallest[0], slice(None), floor, canvas.MUTED, "p-values")
    else:
        for values, style, name in zip(smallest, styles, names, strict=True):
            _ranked(ax, values, slice(None), floor, style, name)
    if by_rank:
        for line, style, name in zip(lines, styles, names, strict=True):
            _staircase(ax, line, style, name)
    else:
        for alpha in alphas:
            ax.axhline(alpha, label=f"alpha = {alpha:g}", **canvas.GUIDE)
    if any((values < floor).any() for values in smallest):
        canvas.edge_key(ax, "v", f"below {floor:.0e}")
    canvas.count_ticks(ax.xaxis)
    if not top:
        ax.set(xlim=(0, 1), ylim=(floor, 1))
    tests = _family_size(source, tested)
    return canvas.finish(
        ax,
        source.title(source.guarantee(calls)),
        f"rank, first {top:,} of {tests:,}" if top < tests else "rank",
        "p-value" if by_rank else "adjusted p-value",
        note=left_out(len(source.df) - tested, "a p-value"),
    )


def _family_size(source: Source, tested: int) -> int:
    made = source.tests_made()
    return tested if made is None else int(made.sum())


def _constants(source: Source, call: Call, tested: int) -> FloatArray | None:
    """The critical value of each rank, if the call had such and its record tells them."""
    method, arguments = METHODS.get(call["method"]), call["arguments"]
    if method is None or method.critical_values is None or source.row_change or not tested:
        return None
    m = _family_size(source, tested)
    if m - tested > _MAX_ABSENT:
        return None
    names = list(inspect.signature(method.critical_values).parameters)[2:]
    options = {name: (method.defaults | arguments)[name] for name in names}  # some came later
    unequal_correlations = not isinstance(options.get("corr"), int | float | None)
    if any(arguments.get(name) is not None for name in ("weight", "pair")) or unequal_correlations:
        return None
    if options.get("dof") == "inf":  # as JSON holds it
        options["dof"] = None
    return critical_values(method.name, m, arguments["alpha"], **options)


def _ranked(
    ax: Axes, values: FloatArray, part: slice, floor: float, style: canvas.Style, label: str
) -> None:
    """Draw part of the sorted values by rank, with triangles for those below the floor."""
    size = canvas.marker_size(values.size)
    ranks, values = np.arange(1.0, values.size + 1)[part], values[part]
    deep = values < floor
    canvas.dots(ax, ranks[~deep], values[~deep], style, size, label=label)
    if deep.any():
        canvas.dots(ax, ranks[deep], np.full(deep.sum(), floor), style, size + 1, marker="v")


def _staircase(ax: Axes, constants: FloatArray, style: canvas.Style, label: str) -> None:
    ranks = np.arange(1, constants.size + 1)
    look: dict[str, Any] = {"color": style.colour, "linestyle": style.dashes, "linewidth": 1.3}
    if constants.size <= _LINE_POINTS:
        edges = np.append(ranks, constants.size + 1) - 0.5
        ax.stairs(constants, edges, baseline=None, label=label, zorder=3, **look)
    else:
        spaced = [space(1, constants.size, _LINE_POINTS) for space in (np.linspace, np.geomspace)]
        ranks = np.unique(np.round(spaced)).astype(np.int64)
        ax.plot(ranks, constants[ranks - 1], label=label, zorder=3, **look)


def rejections(
    df: pd.DataFrame,
    methods: Sequence[str] | Mapping[str, Mapping[str, Any]] | None = None,
    *,
    up_to: float | None = None,
    group: object = None,
    ax: Axes | None = None,
    **arguments: Any,
) -> Axes:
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
    if methods is None and arguments:
        raise InputError(f"To pass {listing(arguments)}, name the methods too.")
    if methods is not None:
        arguments["overwrite"] = True
        df = compare(df, methods, **arguments)
    source = _decided(df, group, "rejections")
    styles = canvas.styles(len(source.calls), "methods", "Compare fewer.")
    alphas = sorted({call["arguments"]["alpha"] for call in source.calls})
    if up_to is None:
        up_to = min(2 * alphas[-1], 1.0)
    up_to = check.fraction("up_to", up_to, one=True)
    given = resolve_several(methods, {}) if methods is not None else {}
    own = {str(label): taken for label, (_, taken) in given.items()}
    curves = [
        _rerun(source, call, up_to, arguments | own.get(call["label"], {}))
        if call["alpha_dependent"]
        else _from_adjusted(source.result(call, "p_adj"), call["arguments"]["alpha"], up_to)
        for call in source.calls
    ]

    ax = canvas.axes(ax)
    for call, (levels, counts), style in zip(source.calls, curves, styles, strict=True):
        look: dict[str, Any] = {"drawstyle": "steps-post"}
        if call["alpha_dependent"]:
            look = {"marker": style.marker, "markersize": 5}
        ax.plot(
            levels,
            counts,
            color=style.colour,
            linestyle=style.dashes,
            linewidth=1.8,
            label=f"{canvas.literal(call['label'])} ({error_rate(call)})",
            **look,
        )
    for alpha in alphas:
        ax.axvline(alpha, **canvas.GUIDE)
    most = max(1, *(counts.max() for _, counts in curves))
    ax.set(xlim=(0, up_to), ylim=(-0.02 * most, 1.05 * most))
    canvas.count_ticks(ax.yaxis)
    tested = int((~np.isnan(source.result(source.calls[0], "p_adj"))).sum())
    pooled = ", all groups together" if source.by else ""
    return canvas.finish(ax, source.title(f"{tested:,} p-values{pooled}"), "alpha", "rejections")


def _from_adjusted(p_adj: FloatArray, alpha: float, up_to: float) -> tuple[FloatArray, FloatArray]:
    passed = np.sort(p_adj[p_adj <= up_to])
    jumps = passed if passed.size <= _LINE_POINTS else np.linspace(0, up_to, _LINE_POINTS)
    levels = np.union1d(jumps, [0, min(alpha, up_to), up_to])
    return levels, np.searchsorted(passed, levels, side="right").astype(np.float64)


def _rerun(
    source: Source, call: Call, up_to: float, given: Mapping[str, Any]
) -> tuple[FloatArray, FloatArray]:
    method = METHODS[call["method"]]
    known = {**call["arguments"], **given}
    taken = {name: value for name, value in known.items() if name in method.parameters}
    if source.row_change or is_only_described(taken):
        raise InputError(
            f"{method.name}() has to run again at each alpha, and this result does not hold all "
            "that it ran on. Call plot.rejections(methods, ...) on the whole table."
        )
    levels = np.linspace(0, up_to, _RERUNS + 1)[1:].round(15)
    levels = np.union1d(levels[levels < 1], min(taken["alpha"], up_to))
    taken |= {"p": source.p_label(None), "by": source.by}
    with held_warnings():  # the call itself has given them
        runs = (method.run_aside(source.df, taken | {"alpha": level}) for level in levels)
        counts = [method.kind.marked(*run).sum() for run in runs]
    return levels, np.array(counts, dtype=np.float64)


def _decided(df: pd.DataFrame, group: object, plot: str) -> Source:
    source = read_source(df, group, needed_by=plot)
    if not source.adjustments():
        raise InputError(
            f"plot.{plot}() needs adjusted p-values, and the last call, "
            f"{source.calls[0]['method']}(), gave none. Plot the result of a method such as bh()."
        )
    if other := kind_of(source.calls[0]).own_plot:
        raise InputError(
            f"plot.{plot}() counts each row as a hypothesis, which does not suit a result of "
            f"{source.calls[0]['method']}(). Use plot.{other}()."
        )
    return source
