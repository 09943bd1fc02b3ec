"""Plots of a million rows, drawn and saved as PNG, against plain matplotlib."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Picture

import pdmtp
from benchmarks.harness import Figure, speedup, study

_METHODS = ["holm", "bh"]


def _saved(draw: Callable[..., object], form: str = "png") -> int:
    picture, file = Picture((6.4, 4), layout="constrained"), io.BytesIO()
    draw(ax=picture.subplots())
    picture.savefig(file, format=form)
    return file.tell()


def figures() -> Iterator[Figure]:
    genes = study(10**6)
    rng = np.random.default_rng(1)
    genes["logFC"] = np.sqrt(-np.log(genes["p"])) * rng.choice([-1, 1], len(genes))
    genes["logFC"] *= rng.lognormal(-1, 0.4, len(genes))
    result, both = pdmtp.bh(genes), pdmtp.compare(genes, _METHODS)
    ranks = np.arange(1, len(genes) + 1)

    def qq(ax: Axes) -> None:
        ax.scatter(-np.log10(ranks / (len(genes) + 1)), -np.log10(np.sort(genes["p"])), s=9)

    def thresholds(ax: Axes) -> None:
        ax.scatter(ranks, np.sort(genes["p"]), s=9)
        ax.semilogy(ranks, 0.05 * ranks / len(genes))

    def rejections(ax: Axes) -> None:
        for method in _METHODS:
            ax.step(np.sort(both[f"p_adj_{method}"]), ranks, where="post")
        ax.set_xlim(0, 0.1)

    def volcano(ax: Axes) -> None:
        for _, rows in result.groupby("reject"):
            ax.scatter(rows["logFC"], -np.log10(rows["p"]), s=9)

    for name, ours, plain in [
        ("histogram", result.mtp.plot.histogram, lambda ax: ax.hist(genes["p"], 20)),
        ("qq", result.mtp.plot.qq, qq),
        ("thresholds", partial(result.mtp.plot.thresholds, top=10**6), thresholds),
        ("rejections", both.mtp.plot.rejections, rejections),
        ("volcano", result.mtp.plot.volcano, volcano),
    ]:
        title = f"`plot.{name}()`, 1e6 rows to PNG, to plain matplotlib"
        yield speedup(title, partial(_saved, ours), partial(_saved, plain), repeats=3)
    size = _saved(result.mtp.plot.volcano, "pdf") / 1e3
    yield Figure("`plot.volcano()`, 1e6 rows as PDF", size, "kB", at_most=1000)
