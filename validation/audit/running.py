"""Running the settings on all cores."""

from __future__ import annotations

import multiprocessing
import os
import sys
import time
from collections.abc import Collection
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import replace
from functools import cache

import pandas as pd

from validation.audit.checks import Setting
from validation.audit.settings import all_settings
from validation.audit.verdicts import run

_every_setting = cache(all_settings)


def narrowed(setting: Setting, checks: Collection[tuple]) -> Setting:
    """Keep the calls of these checks; the setting draws the same tables either way."""
    pairs = zip(setting.calls, setting.checks(), strict=True)
    return replace(setting, calls=[call for call, check in pairs if check in checks])


def _run_numbered(number: int, checks: Collection[tuple]) -> tuple[pd.DataFrame, float]:
    """Scenarios hold closures, which cannot be sent to a worker: it builds its own."""
    setting = narrowed(_every_setting()[number], checks)
    start = time.process_time()
    return run(setting), time.process_time() - start


def run_all(checks: set[tuple], jobs: int | None) -> pd.DataFrame:
    """Give the results of these checks, and a line on standard error as each setting ends."""
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"))
    try:
        tasks = {
            pool.submit(_run_numbered, number, own): one
            for number, one in enumerate(_every_setting())
            if (own := checks.intersection(one.checks()))
        }
        for done, task in enumerate(as_completed(tasks), 1):
            (results, seconds), setting = task.result(), tasks[task]
            print(
                f"{done:3}/{len(tasks)} {'ok' if results['passed'].all() else 'FAILED':6} "
                f"{seconds:5.1f} s  alpha {setting.alpha}: {setting.name}"
                + (f" (invalid: {setting.invalid.name})" if setting.invalid else ""),
                file=sys.stderr,
            )
    finally:
        pool.shutdown(cancel_futures=True)
    return pd.concat([task.result()[0] for task in tasks], ignore_index=True)
