"""Run ``python -m benchmarks [TOPIC...]``: the `figures()` of each module, as a Markdown table."""

from __future__ import annotations

import importlib
import pkgutil
import subprocess
import sys

import benchmarks


def print_table(topic: str) -> None:
    print(f"\n### {topic.replace('_', ' ').capitalize()}\n")
    print("| benchmark | result | target | measured |\n| --- | --- | --- | --- |")
    for figure in importlib.import_module(f"benchmarks.{topic}").figures():
        bounds = {"at least": figure.at_least, "at most": figure.at_most}
        target = ", ".join(f"{word} {bound:g}" for word, bound in bounds.items() if bound)
        value = f"{figure.value:,.0f}" if figure.value >= 100 else f"{figure.value:.3g}"
        print(
            f"| {figure.name} | {value} {figure.unit} "
            f"| {target}{'' if figure.met else ' (**missed**)'} | {figure.detail} |",
            flush=True,
        )


def main(topics: list[str]) -> None:
    modules = [one.name for one in pkgutil.iter_modules(benchmarks.__path__) if not one.ispkg]
    known = [name for name in modules if name not in ("__main__", "harness")]
    if not set(topics) <= set(known):
        sys.exit(f"The topics are {', '.join(known)}.")
    if len(topics) == 1:
        print_table(topics[0])
        return
    for topic in topics or known:  # each in a process of its own, free of the others' memory
        subprocess.run([sys.executable, "-m", "benchmarks", topic], check=True)


if __name__ == "__main__":
    main(sys.argv[1:])
