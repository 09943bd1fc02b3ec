"""The p-values against what true null hypotheses would give."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import special

from pdmtp.catalogue.calls import kind_of
from pdmtp.errors import InputError, warn
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.beta import beta_quantile
from pdmtp.plotting import canvas
from pdmtp.plotting.reading import Source, key_text, left_out, read_source
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label
from pdmtp.table.groups import describe_group, family_sizes, group_keys, key_labels, read_groups

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_BINS = 1000


@dataclass(frozen=True, eq=False)
class _Sample:
    label: str
    values: FloatArray  # none is missing
    tests: int
    style: canvas.Style
    rows: BoolArray  # those of the source that hold the values


def histogram(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    bins: int = 20,
    by: Keys = None,
    m: int | None = None,
    group: object = None,
    ax: Axes | None = None,
) -> Axes:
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
    bins = check.count("bins", bins, most=MAX_BINS)
    source = read_source(df, group)
    samples, note = _samples(source, source.p(p), by, m)
    ax = canvas.axes(ax)
    overlaid = len(samples) > 1
    edges = np.linspace(0, 1, bins + 1)
    for sample in samples:
        counts = np.histogram(sample.values, bins, (0, 1))[0]
        colour, _, dashes = sample.style
        if overlaid:
            density = counts * bins / max(sample.tests, 1)
            ax.stairs(density, edges, color=colour, linestyle=dashes, lw=1.6, label=sample.label)
        else:
            ax.bar(edges[:-1], counts, 1 / bins, align="edge", color="#8DB8DC", edgecolor="white",
                   linewidth=0.6 * (bins <= 100))  # fmt: skip
            canvas.count_ticks(ax.yaxis)
    tests = sum(sample.tests for sample in samples)
    if tests:
        ax.axhline(1 if overlaid else tests / bins, label="if all were null", **canvas.GUIDE)
    if m is None and (by is None or key_labels(df, by) == source.by):
        _draw_null_shares(ax, samples, _null_shares(df, source, p), bins)
    ax.set(xlim=(0, 1), ylim=(0, None if tests else 1))
    title = source.title(_count(samples))
    return canvas.finish(ax, title, "p-value", "density" if overlaid else "tests", note=note)


def _null_shares(df: pd.DataFrame, source: Source, p: Label | None) -> FloatArray:
    """For each row of the source, the call's pi0 in its group; missing if there is none."""
    call = source.calls[0] if len(source.calls) == 1 else None
    if call is None or source.row_change or source.p_label(p) != source.label("p"):
        return np.full(len(source.df), np.nan)
    kind = kind_of(call)
    shares = kind.groups(df, call)[0].spread(kind.null_shares(df, call))
    return shares if source.picked is None else shares[source.picked]


def _draw_null_shares(ax: Axes, samples: list[_Sample], shares: FloatArray, bins: int) -> None:
    for sample in samples:
        own = shares[sample.rows]
        if not own.size or np.isnan(share := own.mean()):
            continue
        label = rf"estimated nulls: $\pi_0$ = {share:.3g}"
        if len(samples) > 1:
            label = rf"{sample.label}: $\pi_0$ = {share:.3g}"
            ax.axhline(share, color=sample.style.colour, lw=0.8, label=label)
        else:
            label += " on average" if own.min() < own.max() else ""
            ax.axhline(share * sample.tests / bins, color=canvas.STYLES[1].colour, label=label)


def qq(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    by: Keys = None,
    m: int | None = None,
    group: object = None,
    ax: Axes | None = None,
) -> Axes:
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
    source = read_source(df, group)
    scores = source.scores(p)
    samples, note = _samples(source, scores, by, m)
    ax = canvas.axes(ax, (5.2, 4.2))
    most = max((sample.tests for sample in samples), default=0)
    reach = float(np.log10(most + 1))
    top, size = canvas.above_all(scores, max(reach, 1)), canvas.marker_size(scores.size)
    factors = []
    for sample in samples:
        observed = np.sort(sample.values)[::-1]
        if observed.size > sample.tests // 2:
            named = f"{sample.label}: " if len(samples) > 1 else ""
            factors.append(f"{named}{_inflation(observed, sample.tests):.3f}")
        expected = -np.log10(np.arange(1, observed.size + 1) / (sample.tests + 1))
        zeros = int(np.isinf(observed).sum())
        canvas.dots(ax, expected[zeros:], observed[zeros:], sample.style, size, label=sample.label)
        if zeros:
            canvas.dots(ax, expected[:zeros], np.full(zeros, top), sample.style, 6, marker="^")
    if np.isinf(scores).any():
        canvas.edge_key(ax, "^", "p = 0")
    if most:
        ax.plot([0, reach], [0, reach], label="if all were null", **canvas.GUIDE)
    if most and all(sample.tests == most for sample in samples):
        ranks = np.unique(np.geomspace(1, most, 200).round())
        # The i-th smallest of m uniform values is Beta(i, m - i + 1).
        low, high = (beta_quantile(ranks, most - ranks + 1, q) for q in (0.025, 0.975))
        x, low, high = -np.log10([ranks / (most + 1), low, high])
        ax.fill_between(x, low, high, color="#DDDDDD", linewidth=0, label="95% pointwise band")
    ax.set(xlim=(0, 1.05 * reach or 1), ylim=(0, None if most else 1))
    x_label, y_label = (rf"{word} $-\log_{{10}}\,p$" for word in ("expected", "observed"))
    canvas.finish(ax, source.title(_count(samples)), x_label, y_label, "upper left", note)
    if factors and (legend := ax.get_legend()):
        stated = ("\n" if len(samples) > 1 else " ").join(["inflation factor", *factors])
        ax.annotate(stated, (0, 0), (4, -5), legend, "offset points", va="top", size="small")
    return ax


def _inflation(scores: FloatArray, tests: int) -> float:
    """The inflation factor, from the largest values of -log10 p in falling order."""
    middle = 10.0 ** -scores[[(tests - 1) // 2, tests // 2]]
    return float(special.chdtri(1, middle).mean() / special.chdtri(1, 0.5))


def _samples(
    source: Source, values: FloatArray, by: Keys, m: int | None
) -> tuple[list[_Sample], str]:
    """Divide the values into the series to draw, and give the note on those that are missing."""
    keys = key_labels(source.df, by)
    stated: int | IntArray | None
    if m is not None:
        stated = check.count("m", m)
    elif (stated := source.tests_made()) is not None:
        if keys and keys != source.by:
            raise InputError(
                "The last call had m=, or kept only its rejections, and its count of tests does "
                "not hold for these groups. Pass their m=."
            )
        keys = source.by
    elif source.row_change:
        warn(f"{source.row_change} If the smallest p-values were kept, pass m= to this plot.")
    groups = read_groups(source.df, keys)
    styles = canvas.styles(groups.count, "groups", "Plot one at a time, with group= or a filter.")
    present = ~np.isnan(values)
    tests = family_sizes(
        groups.tally(present),
        stated,
        "p-values",
        lambda code: describe_group(source.df, keys, int(groups.first_rows[code])),
    )
    samples = []
    for code, key in enumerate(group_keys(source.df, keys, groups)):
        rows = present & (groups.codes == code)
        label = key_text(key, keys) if keys else ""
        samples.append(_Sample(label, values[rows], int(tests[code]), styles[code], rows))
    return samples, left_out(int((~present).sum()), "a p-value")


def _count(samples: list[_Sample]) -> str:
    shown, tests = sum(each.values.size for each in samples), sum(each.tests for each in samples)
    if shown < tests:
        return f"the smallest {shown:,} of {tests:,} p-values"
    return f"{shown:,} p-value{'' if shown == 1 else 's'}"
