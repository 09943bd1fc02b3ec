"""Measuring the calls of one setting, and the verdict on each."""

from __future__ import annotations

import warnings
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import Any
from unittest import mock

import pandas as pd

import pdmtp
from validation.audit.checks import EXCEED, FAIL, HOLD, KEY, MARGIN, Experiment, Invalid, Setting

_ROUNDING = 1e-6  # of stored figures; it matters where a rate is constant, and so has no error


def run(setting: Setting) -> pd.DataFrame:
    """Give a row for each call and each error rate that it claims (and family), with a verdict.

    An invalid version has one row: a check that catches it, if any does.
    """
    seed = zlib.crc32(f"{setting.name} {setting.alpha}".encode())
    measure = _by_experiment if isinstance(setting.scenario, Experiment) else _by_simulation
    with warnings.catch_warnings(), _in_place(setting.invalid):
        warnings.simplefilter("ignore", pdmtp.PdmtpWarning)
        measured = list(measure(setting, seed))
    keys, rows = setting.checks(), []
    for number, rate, family, estimate, se, replicates in measured:
        call = setting.calls[number]
        rows.append(
            dict(zip(KEY, keys[number], strict=True))
            | {
                "rate": rate,
                "family": "" if pd.isna(family) else str(family),
                "estimate": estimate,
                "se": se,
                "replicates": replicates,
                "least": call.share * setting.alpha if rate == call.rates[0] else 0.0,
                "proof": call.proof,
                "expected": setting.expectation(call),
            }
        )
    results = judged(pd.DataFrame(rows))
    return results.loc[[results["passed"].idxmax()]] if setting.invalid else results


def judged(results: pd.DataFrame) -> pd.DataFrame:
    """Add whether an estimate `exceeds` its level or is `short` of its bound, and has `passed`."""
    estimate, margin, expected = results["estimate"], MARGIN * results["se"], results["expected"]
    exceeds = estimate > results["alpha"] + margin
    short = estimate < results["least"] - margin - _ROUNDING
    failed = (
        ((expected == HOLD) & exceeds)
        | ((expected == EXCEED) & ~exceeds)
        | ((expected == FAIL) & ~exceeds & ~short)
        | ((expected != FAIL) & short)
        | margin.isna()
    )
    return results.assign(exceeds=exceeds, short=short, passed=~failed)


def _in_place(invalid: Invalid | None) -> AbstractContextManager[Any]:
    if invalid is None:
        return nullcontext()
    original = getattr(invalid.owner, invalid.attribute)

    def wrong(*positional: Any, **named: Any) -> Any:
        return invalid.wrong(original, *positional, **named)

    return mock.patch.object(invalid.owner, invalid.attribute, wrong)


def _by_simulation(setting: Setting, seed: int) -> Iterator[tuple]:
    labels = [f"{call.method} {number}" for number, call in enumerate(setting.calls)]
    methods = {
        label: {"method": "unadjusted"}
        if call.applied
        else {"method": call.method, **call.arguments}
        for label, call in zip(labels, setting.calls, strict=True)
    }
    result = pdmtp.simulate(
        methods,
        setting.scenario,
        replicates=setting.replicates,
        alpha=setting.alpha,
        seed=seed,
        progress=False,
    )
    measured: dict[tuple[str, str], list[Any]] = {}
    for row in result.itertuples():
        measured.setdefault((row.method, row.measure), []).append(row)
    for number, call in enumerate(setting.calls):
        for rate in call.rates:
            for row in measured[labels[number], rate]:
                yield number, rate, row.family, row.estimate, row.se, row.replicates


def _by_experiment(setting: Setting, seed: int) -> Iterator[tuple]:
    for number, call in enumerate(setting.calls):
        found = setting.scenario.values(call, seed, setting.replicates, setting.alpha)
        for rate, values in found.items():
            se = values.std(ddof=1) / values.size**0.5
            yield number, rate, None, values.mean(), se, values.size
