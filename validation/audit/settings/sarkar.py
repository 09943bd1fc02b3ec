"""Sarkar's step-up for the k-FWER."""

from __future__ import annotations

from collections.abc import Iterator

from pdmtp import scenarios
from validation.audit.checks import Setting, attaining, calls
from validation.audit.laws import counted, effects, independent, p_values


def at_level(alpha: float) -> Iterator[Setting]:
    # With just k true nulls, both are rejected when the larger passes G(p) <= alpha.
    yield Setting(
        "k-FWER, independent, 2 of 5 true",
        p_values("FFFTT", independent),
        attaining(calls("hochberg", k=2)),
    )
    yield Setting(
        "k-FWER, independent, all 12 true",
        p_values("T" * 12, independent),
        calls("hochberg", k=(2, 4)),
    )
    for truth, corr, sides in (("FFTT", 0.5, 2), ("T" * 8, 0.3, 1), ("FFTTTTTT", 0.9, 2)):
        tried = calls("hochberg", k=2, corr=corr, sides=sides)
        yield Setting(
            f"k-FWER, {sides}-sided, correlation {corr}, {counted(truth)}",
            scenarios.normal(effects(truth), corr=corr, sides=sides),
            attaining(tried) if truth.count("T") == 2 else tried,
        )


def others() -> Iterator[Setting]:
    yield Setting(
        "k-FWER, 1-sided, correlation 0.5 not stated, all 10 true",
        scenarios.normal([0] * 10, corr=0.5, sides=1),
        calls("hochberg", k=3),
        outside=True,
    )
