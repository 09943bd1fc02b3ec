"""The p-values along the genome."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.plotting import canvas, points
from pdmtp.plotting.reading import find_column, left_out, read_source
from pdmtp.table import arguments as check
from pdmtp.table.columns import Label, column, shown
from pdmtp.table.groups import read_groups
from pdmtp.table.numbers import FINITE, numeric, read_numbers
from pdmtp.table.ordering import ordered_categorical

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_CHROMOSOMES = 10_000

_CHROMOSOME = re.compile("(hm)?(chr|chrom|chromosome)(name|id)?|seqnames|contig")
_POSITION = re.compile("(hm)?(chr)?(pos|position)|bp|ps|basepair(location)?")
_GENPOS = re.compile("genpos")  # base pairs in regenie's output; beside BP, a genetic distance
_SEX_AND_ORGANELLES = {name: place for place, name in enumerate(["x", "y", "xy", "m", "mt"])}
_GENOME_WIDE = 5e-8
_SIZE = (9.0, 3.6)
_GAP = 0.006  # between chromosomes, as a share of the genome
_LETTERS_ACROSS = 125
_GREYS, _BLUES = ("#B8B8B8", "#8A8A8A"), ("#6BAED6", "#08519C")


def manhattan(
    df: pd.DataFrame,
    *,
    chromosome: Label | None = None,
    position: Label | None = None,
    p: Label | None = None,
    reject: Label | None = None,
    label: Label | None = None,
    top: int = 5,
    group: object = None,
    ax: Axes | None = None,
) -> Axes:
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
    top = check.count("top", top, least=0, most=points.MAX_NAMES)
    source = read_source(df, group)
    table = source.df
    if chromosome is None:
        chromosome = find_column(table, "chromosome", "the chromosomes", _CHROMOSOME)
    if position is None:
        position = find_column(table, "position", "the positions", _POSITION, _GENPOS)
    chromosomes, titles = _chromosomes(table, chromosome)
    places, scores = read_numbers(table, position, "position", numeric(FINITE)), source.scores(p)
    marks, calls = source.marks(reject)
    drawn = ~(np.isnan(places) | np.isnan(scores)) & (chromosomes.codes < len(titles))
    x, starts, lengths = _end_to_end(places, chromosomes, drawn)
    y = np.minimum(scores, canvas.above_all(scores))
    finite, decided = drawn & np.isfinite(scores), bool(marks[-1].label)
    names = source.row_names(label)

    ax = canvas.axes(ax, _SIZE)
    size = min(canvas.marker_size(int(drawn.sum())), 5)
    even = chromosomes.spread(np.cumsum(lengths > 0) % 2 == 0)
    for shade, rows in zip(_GREYS if decided else _BLUES, (even, ~even), strict=True):
        rows = rows & finite & marks[-1].rows
        canvas.dots(ax, x[rows], y[rows], canvas.MUTED, size, color=shade)
    for name, rows, style in marks[:-1]:
        key = f"{name} ({np.count_nonzero(rows & drawn):,})"
        canvas.dots(ax, x[rows & finite], y[rows & finite], style, size + 0.5, label=key)
    if (zeros := drawn & ~finite).any():
        for _, rows, style in marks:
            canvas.dots(ax, x[rows & zeros], y[rows & zeros], style, 6, marker="^")
        canvas.edge_key(ax, "^", "p = 0")
    line = -np.log10(_GENOME_WIDE)
    marked = drawn & (~marks[-1].rows if decided else scores >= line)
    if not decided:
        ax.axhline(line, label=f"p = {_GENOME_WIDE:g}", **canvas.GUIDE)
    elif len(marks) == 2 and marks[0].label == "rejected":
        points.draw_cut(ax, scores[marked], scores[drawn & ~marked])
    span = float((starts + lengths).max(initial=0)) or 1.0
    ax.set_xlim(-0.01 * span, 1.01 * span)
    ax.set_ylim(0, 1.1 * y.max(initial=1 if decided else line, where=drawn))
    peaks = _peaks(scores, chromosomes, marked)
    texts = names.iloc[peaks[:top]].tolist()
    if label is None and (names.name == chromosome or is_numeric_dtype(names)):
        texts = [f"{titles[chromosomes.codes[row]]}:{places[row]:.0f}" for row in peaks[:top]]
    points.name_points(ax, x[peaks], y[peaks], texts)
    note = left_out(int((~drawn).sum()), "a p-value or a place")
    along = "chromosome"
    if (held := np.flatnonzero(lengths)).size == 1:
        along = f"position on chromosome {titles[held[0]]}"
        canvas.count_ticks(ax.xaxis)
        ax.locator_params(axis="x", nbins=6)
        ax.set_xlim(starts[held[0]] - 0.01 * lengths.max(), span + 0.01 * lengths.max())
    else:
        _name_ticks(ax, (starts + lengths / 2)[held], [titles[code] for code in held], span)
    title = source.title(source.guarantee(calls))
    return canvas.finish(ax, title, along, r"$-\log_{10}\,p$", note=note)


def _chromosomes(df: pd.DataFrame, label: Label) -> tuple[Groups, list[str]]:
    """Number the chromosomes in their order, and name them. Rows without one come last."""
    cells = column(df, label, "chromosome")
    groups = read_groups(df, [label], "chromosome")
    if groups.count > MAX_CHROMOSOMES:
        raise InputError(
            f"Column {shown(label)} has {groups.count:,} different values, and a plot holds "
            f"{MAX_CHROMOSOMES:,} chromosomes. Check chromosome=, or drop the short contigs."
        )
    distinct = cells.iloc[groups.first_rows]
    texts = [re.sub(r"^chr_?(?=\d|[XYM])|\.0$", "", str(cell), flags=re.I) for cell in distinct]
    known = np.flatnonzero(distinct.notna().to_numpy())
    if (ranked := ordered_categorical(distinct)) is not None:
        order = known[np.argsort(ranked.codes[known])].tolist()
    else:
        order = sorted(known.tolist(), key=lambda code: _natural(texts[code]))
    titles = list(dict.fromkeys(texts[code] for code in order))  # 1, "1" and "chr1" are one
    places = np.full(groups.count, len(titles))
    places[known] = pd.Index(titles).get_indexer(pd.Index(texts)[known])
    chromosomes = Groups(groups.spread(places), len(titles) + 1)
    return chromosomes, [canvas.literal(title, 12) for title in titles]


def _natural(text: str) -> tuple[int, list[str]]:
    """Sort 2 before 10, numbers before X, Y and MT, and those before other names."""
    last = len(_SEX_AND_ORGANELLES)
    kind = -1 if text[:1].isdigit() else _SEX_AND_ORGANELLES.get(text.lower(), last)
    return kind, [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", text)]


def _end_to_end(
    places: FloatArray, chromosomes: Groups, drawn: BoolArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Each row's place on the axis, and each chromosome's start and length (0 if absent)."""
    present, own = chromosomes.subset(drawn), places[drawn]
    held = present.sizes > 0
    low = np.where(held, present.min(own), 0)
    lengths = np.where(held, np.maximum(present.max(own) - low, 1), 0)
    widths = lengths + held * lengths.sum() * min(_GAP, 0.2 / chromosomes.count)
    starts = low if held.sum() == 1 else np.cumsum(widths) - widths
    return places + chromosomes.spread(starts - low), starts, lengths


def _peaks(scores: FloatArray, chromosomes: Groups, among: BoolArray) -> IntArray:
    """The highest of these rows on each chromosome, the highest first."""
    rows = np.flatnonzero(among)
    own = chromosomes.subset(rows)
    rows = rows[scores[rows] == own.spread(own.max(scores[rows]))]
    rows = rows[np.unique(chromosomes.codes[rows], return_index=True)[1]]
    return np.asarray(rows[np.argsort(-scores[rows], kind="stable")])


def _name_ticks(ax: Axes, middles: FloatArray, titles: list[str], span: float) -> None:
    """Name each chromosome for which there is room."""
    letter = span / (_LETTERS_ACROSS * ax.bbox.width / ax.figure.dpi / _SIZE[0])
    named, free_from = [], -np.inf
    for place, (middle, title) in enumerate(zip(middles, titles, strict=True)):
        half = letter * (len(title) + 0.4) / 2
        if middle - half >= free_from:
            named.append(place)
            free_from = middle + half
    ax.set_xticks(middles[named], [titles[place] for place in named], fontsize="small")
    ax.tick_params(axis="x", length=0)
