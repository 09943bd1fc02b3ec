"""The procedures for families, on genes in pathways."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import pdmtp
from benchmarks.harness import Figure, cost, study

_CALLS: list[tuple[str, dict[str, object], float | None]] = [
    ("conditional_fdr", {}, 10),
    ("conditional_fdr", {"combine": "fisher"}, 10),
    ("conditional_fdr", {"combine": "stouffer"}, 10),
    ("conditional_fdr", {"combine": "stouffer", "threshold": 1}, 10),  # selects every family
    ("benjamini_bogomolov", {}, 10),
    ("double_fdr", {}, 10),
    ("group_bh", {}, 10),
    ("p_filter", {}, None),
]


def figures() -> Iterator[Figure]:
    genes = study(10**6, 20_000)
    for method, arguments, target in _CALLS:
        shown = ", ".join(f"{name}={value!r}" for name, value in arguments.items())
        yield cost(
            f"`{method}({shown})`, 1e6 rows in 20,000 families, to our grouped BH",
            partial(pdmtp.adjust, genes, method, family="group", **arguments),
            partial(genes.mtp.bh, by="group"),
            target,
        )
