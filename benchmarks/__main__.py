"""Run ``python -m benchmarks [--store] [TOPIC...]``: each module's `figures()`, as a table.

``--store`` keeps the figures in ``benchmarks/results/``, from which the manual's page is made.
"""

from __future__ import annotations

import csv
import importlib
import pkgutil
import subprocess
import sys
import warnings
from pathlib import Path

import benchmarks
import pdmtp

RESULTS = Path(__file__).with_name("results")


def print_table(topic: str, store: bool) -> None:
    print(f"\n### {topic.replace('_', ' ').capitalize()}\n")
    print("| benchmark | result | target | measured |\n| --- | --- | --- | --- |")
    warnings.simplefilter("ignore", pdmtp.DoubtfulInputWarning)  # some inputs are odd on purpose
    rows = [("benchmark", "result", "measured")]
    for figure in importlib.import_module(f"benchmarks.{topic}").figures():
        bounds = {"at least": figure.at_least, "at most": figure.at_most}
        target = ", ".join(f"{word} {bound:g}" for word, bound in bounds.items() if bound)
        value = f"{figure.value:,.0f}" if figure.value >= 100 else f"{figure.value:.3g}"
        rows.append((figure.name, f"{value} {figure.unit}", figure.detail))
        print(
            f"| {figure.name} | {value} {figure.unit} "
            f"| {target}{'' if figure.met else ' (**missed**)'} | {figure.detail} |",
            flush=True,
        )
    if store:
        RESULTS.mkdir(exist_ok=True)
        with (RESULTS / f"{topic}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)


def main(words: list[str]) -> None:
    flags = [word for word in words if word == "--store"]
    topics = [word for word in words if word not in flags]
    modules = [one.name for one in pkgutil.iter_modules(benchmarks.__path__) if not one.ispkg]
    known = [name for name in modules if name not in ("__main__", "harness", "cluster")]
    if not set(topics) <= set(known):
        sys.exit(f"The topics are {', '.join(known)}.")
    if len(topics) == 1:
        print_table(topics[0], bool(flags))
        return
    for topic in topics or known:  # each in a process of its own, free of the others' memory
        subprocess.run([sys.executable, "-m", "benchmarks", *flags, topic], check=True)


if __name__ == "__main__":
    main(sys.argv[1:])
