"""Run ``python -m validation.reproduce [STUDY...]``, which prints a report in Markdown."""

from __future__ import annotations

import argparse
import multiprocessing
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import pandas as pd

from validation.reproduce import subfamilies, yang, yu, zhang, zhu_discrete, zhu_families
from validation.reproduce.parts import Part, Setting

MAX_LINES_SHOWN = 200  # lines
STUDIES = {
    module.__name__.rpartition(".")[2]: module.PARTS
    for module in (zhu_discrete, zhu_families, yu, yang, zhang, subfamilies)
}


def paragraphs(parts: Sequence[Part], scale: float, map_all: Callable = map) -> Iterator[str]:
    """Hand all settings to `map_all` at once, and report on each part as soon as it is complete."""
    settings = [setting for part in parts for setting in part.settings]
    results = map_all(partial(Setting.run, scale=scale), settings)
    for part in parts:
        yield f"## {part.title}"
        own = [next(results) for _ in part.settings]
        yield from part.report(pd.concat(own, ignore_index=True) if own else pd.DataFrame())


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m validation.reproduce")
    parser.add_argument("study", nargs="*", help=f"any of {', '.join(STUDIES)}; by default all")
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the replicates")
    parser.add_argument("--output", type=Path, default=Path("build/reproduce.md"))
    options = parser.parse_args(argv)
    if unknown := sorted(set(options.study) - set(STUDIES)):
        parser.error(f"no study is named {', '.join(unknown)}; choose from {', '.join(STUDIES)}")
    if not 0 < options.scale < float("inf"):
        parser.error("--scale must be a positive number")
    parts = [part for name in options.study or STUDIES for part in STUDIES[name]]

    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers already fill the cores
    options.output.parent.mkdir(parents=True, exist_ok=True)
    with (
        options.output.open("w", encoding="utf-8") as report,
        ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool,
    ):
        for paragraph in paragraphs(parts, options.scale, pool.map):
            print(paragraph, end="\n\n", file=report)
            lines = paragraph.count("\n") + 1
            too_long = f"(A table of {lines:,} lines: see {options.output}.)"
            print(too_long if lines > MAX_LINES_SHOWN else paragraph, end="\n\n", flush=True)
    print(f"The whole report is in {options.output}.")


if __name__ == "__main__":
    main()
