"""What each method was checked against: the stored reference cases, and independent tests.

``validation/tests.csv`` lists the tests, and a case's ``source`` tells its kind of evidence.
"""

from __future__ import annotations

import csv
import functools
import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[1]

OUTSIDE = "outside package"
IN_PART = "outside package, with model-written steps"
PRINTED = "printed in a paper"
BRUTE_FORCE = "brute-force test"
MODEL_WRITTEN = "model-written implementation"
KINDS = (OUTSIDE, IN_PART, PRINTED, BRUTE_FORCE, MODEL_WRITTEN)

_PAPER = re.compile(r"(Yang|Yu|Zhang|Zhu) (\d{4})")
# Steps that were written around a package's result, or around a function that is only a part.
_STEPS = re.compile(
    r"model-written|running maximum|on p/w|harmonic|inverted|bisected|brute force|stepped up"
    r"|then the level|Yekutieli's level|padded|the least|qnorm"
)


@dataclass(frozen=True)
class Comparison:
    """One piece of evidence, and the file or the test that holds it."""

    kind: str
    what: str
    where: str

    @property
    def short(self) -> str:
        """The package or the paper, or else the kind."""
        if paper := self.kind == PRINTED and _PAPER.match(self.what):
            return f"{paper[1]} ({paper[2]})"
        if self.kind not in (OUTSIDE, IN_PART):
            return self.kind
        package = re.sub(r"^(Bioconductor|R(?= [a-z])) ", "", self.what).split()[0].rstrip(":")
        return package + (" (in part)" if self.kind == IN_PART else "")


def kind_of(source: str) -> str:
    if source.startswith(MODEL_WRITTEN):
        return MODEL_WRITTEN
    if _PAPER.match(source):
        return PRINTED
    return IN_PART if _STEPS.search(source) else OUTSIDE


def _cases() -> Iterator[tuple[str, Comparison]]:
    for path in sorted((ROOT / "tests" / "reference").glob("*.json")):
        where = path.relative_to(ROOT).as_posix()
        for case in json.loads(path.read_text(encoding="utf-8"))["cases"]:
            names = [call.get("method") or call["function"] for call in case["calls"]]
            checked = next(name for name in reversed(names) if name != "summary")
            yield checked, Comparison(kind_of(case["source"]), case["source"], where)


def tests() -> Iterator[tuple[str, Comparison]]:
    with Path(__file__).with_name("tests.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            for name in row["methods"].split():
                yield name, Comparison(row["kind"], row["what"], f"tests/procedures/{row['test']}")


@functools.cache
def comparisons() -> dict[str, list[Comparison]]:
    """Each function's evidence, with an item for each case."""
    found = defaultdict(list)
    for name, comparison in (*_cases(), *tests()):
        found[name].append(comparison)
    return dict(found)
