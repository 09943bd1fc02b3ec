"""What a column may hold, stated once for both the procedures and the pandera schemas.

A call of pandera costs more than a whole adjustment of a small table, and importing it takes most
of a second. So a column is first screened with the very predicates of its schema, and pandera
itself runs on the first rows that fail. Its report becomes the cause of the `InputError`.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray
from pdmtp.table.columns import shown

if TYPE_CHECKING:
    import pandera.pandas as pa

Parsed = TypeVar("Parsed")

FAILURE_CASES = 5


@dataclass(frozen=True)
class Rule(Generic[Parsed]):
    """One thing that each cell must be. `must` completes "Column 'x' must ..."."""

    must: str
    holds: Callable[[Parsed], BoolArray]
    remedy: str


@dataclass(frozen=True)
class Content(Generic[Parsed]):
    """A kind of column: how its cells are parsed, which never fails, and the rules they obey."""

    parse: Callable[[pd.Series[Any]], Parsed]
    rules: tuple[Rule[Parsed], ...]

    def read(self, cells: pd.Series[Any]) -> Parsed:
        """Parse and validate a column."""
        parsed = self.parse(cells)
        for rule in self.rules:
            passed = rule.holds(parsed)
            if not passed.all():
                error = failure(cells, ~passed, rule.must, rule.remedy)
                raise error from self._report(cells.iloc[np.flatnonzero(~passed)[:FAILURE_CASES]])
        return parsed

    def passes(self, cells: pd.Series[Any]) -> BoolArray:
        """Say which cells obey every rule."""
        parsed = self.parse(cells)
        return np.asarray(np.all([rule.holds(parsed) for rule in self.rules], axis=0))

    def _check(self, rule: Rule[Parsed]) -> pa.Check:
        import pandera.pandas as pa

        def passes(cells: pd.Series[Any]) -> pd.Series[bool]:
            return pd.Series(rule.holds(self.parse(cells)), index=cells.index)

        return pa.Check(passes, error=f"must {rule.must}", ignore_na=False)

    def _report(self, cells: pd.Series[Any]) -> Exception | None:
        """Run pandera on failing cells, whatever the PANDERA_* settings say."""
        import pandera.pandas as pa
        from pandera.config import ValidationDepth, config_context
        from pandera.errors import SchemaError

        name = str(cells.name)
        schema = pa.Column(checks=list(map(self._check, self.rules)), nullable=True, name=name)
        with config_context(True, ValidationDepth.SCHEMA_AND_DATA):
            try:
                schema.validate(cells.reset_index(drop=True).to_frame(name))
            except SchemaError as report:
                return report
        return None


def require(cells: pd.Series[Any], passed: BoolArray, must: str, remedy: str) -> None:
    """Enforce a rule that involves other columns too, and so has no column schema."""
    if not passed.all():
        raise failure(cells, ~passed, must, remedy)


def failure(cells: pd.Series[Any], failed: BoolArray, must: str, remedy: str) -> InputError:
    """The error that names the column, the first failing rows with their values, and the remedy."""
    rows = np.flatnonzero(failed)
    return Failure(cells.iloc[rows[:FAILURE_CASES]], rows.size, must, remedy).error()


@dataclass(frozen=True, eq=False)
class Failure:
    """The first cells that break a rule, and the number of all that do."""

    first: pd.Series[Any]
    count: int
    must: str
    remedy: str

    def error(self) -> InputError:
        """The error, from which `behind` recovers these facts."""
        first, more = self.first, self.count - len(self.first)
        cases = ", ".join(f"row {shown(row)} has {shown(value)}" for row, value in first.items())
        rest = f", and {more:,} more rows fail" if more else ""
        error = InputError(
            f"Column {shown(first.name)} must {self.must}, but {cases}{rest}. {self.remedy}"
        )
        vars(error)["_failure"] = self
        return error

    @staticmethod
    def behind(error: InputError) -> Failure | None:
        """The facts of an error about rows, so that those of a table's parts can be added up."""
        return vars(error).get("_failure")
