"""A part of a paper: the settings to simulate, and how to report on them."""

from __future__ import annotations

import warnings
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

import pdmtp
from benchmarks.harness import markdown_table

PRINTED = Path(__file__).parent / "printed"
ALPHA = 0.05
MIN_REPLICATES = 20


@dataclass(frozen=True)
class Setting:
    """One call of `pdmtp.simulate`. The scenario is made in the worker, as ``scenario(**at)``."""

    scenario: Callable[..., pdmtp.scenarios.Scenario]
    at: Mapping[str, Any]
    methods: Sequence[str] | Mapping[str, Mapping[str, Any]]
    replicates: int
    arguments: Mapping[str, Any] = field(default_factory=dict)

    def run(self, scale: float = 1.0) -> pd.DataFrame:
        """The simulator's result, with a column for each parameter of `at` and of `arguments`."""
        parameters = {**self.at, **self.arguments}
        name = ", ".join(f"{key}={value}" for key, value in parameters.items())
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pdmtp.NoGuaranteeWarning)
            result = pdmtp.simulate(
                self.methods,
                self.scenario(**self.at),
                replicates=max(round(self.replicates * scale), MIN_REPLICATES),
                seed=zlib.crc32(f"{self.scenario.__name__} {name}".encode()),
                progress=False,
                **self.arguments,
            )
        return result.assign(setting=name, **parameters)


@dataclass(frozen=True)
class Part:
    """`report` turns the results of all `settings` into paragraphs of Markdown."""

    title: str
    report: Callable[[pd.DataFrame], Iterator[str]]
    settings: Sequence[Setting] = ()


def markdown(table: pd.DataFrame, digits: int = 4) -> str:
    def cell(value: Any) -> str:
        if pd.isna(value):
            return ""
        return f"{value:.{digits}f}" if isinstance(value, float) else str(value)

    rows = (map(cell, row) for row in table.itertuples(index=False))
    return markdown_table(list(map(cell, table.columns)), rows)
