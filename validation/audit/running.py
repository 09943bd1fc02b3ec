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

from validation.audit.checks import Setting, run
from validation.audit.settings import all_settings


@cache
def chosen_settings(methods: Collection[str]) -> list[Setting]:
    """The settings of these methods, or of all; each draws the same tables either way."""
    narrowed = [
        replace(one, calls=[call for call in one.calls if not methods or call.method in methods])
        for one in all_settings()
    ]
    return [one for one in narrowed if one.calls]


def _run_numbered(methods: Collection[str], number: int) -> tuple[pd.DataFrame, float]:
    """Scenarios hold closures, which cannot be sent to a worker: it builds its own."""
    start = time.process_time()
    return run(chosen_settings(methods)[number]), time.process_time() - start


def run_all(methods: Collection[str], jobs: int | None) -> pd.DataFrame:
    """Give the results of all checks, and a line on standard error as each setting ends."""
    settings = chosen_settings(methods)
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"))
    try:
        tasks = {pool.submit(_run_numbered, methods, i): one for i, one in enumerate(settings)}
        for done, task in enumerate(as_completed(tasks), 1):
            (results, seconds), setting = task.result(), tasks[task]
            print(
                f"{done:3}/{len(tasks)} {'ok' if results['passed'].all() else 'FAILED':6} "
                f"{seconds:5.1f} s  alpha {setting.alpha}: {setting.name}",
                file=sys.stderr,
            )
    finally:
        pool.shutdown(cancel_futures=True)
    return pd.concat([task.result()[0] for task in tasks], ignore_index=True)
