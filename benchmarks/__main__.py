"""Run ``python -m benchmarks [TOPIC...]``: the `figures()` of each module, as a Markdown table."""

from __future__ import annotations

import importlib
import pkgutil
import sys

import benchmarks


def main(topics: list[str]) -> None:
    known = [one.name for one in pkgutil.iter_modules(benchmarks.__path__) if not one.ispkg]
    print("| benchmark | result | target | measured |\n| --- | --- | --- | --- |")
    for topic in topics or [name for name in known if name not in ("__main__", "harness")]:
        for figure in importlib.import_module(f"benchmarks.{topic}").figures():
            bounds = {"at least": figure.at_least, "at most": figure.at_most}
            target = ", ".join(f"{word} {bound:g}" for word, bound in bounds.items() if bound)
            value = f"{figure.value:,.0f}" if figure.value >= 100 else f"{figure.value:.3g}"
            print(
                f"| {figure.name} | {value} {figure.unit} "
                f"| {target}{'' if figure.met else ' (missed)'} | {figure.detail} |",
                flush=True,
            )


if __name__ == "__main__":
    main(sys.argv[1:])
