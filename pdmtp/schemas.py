"""The pandera schemas of pdmtp's input and output, for your own pipelines.

The constants are column schemas, which take the same dtypes and numeric text as the methods do.
Importing this module registers their check, ``pdmtp_column``, which ``from_yaml`` needs.

>>> import pandas as pd, pandera.pandas as pa
>>> schema = pa.DataFrameSchema({"gene": pa.Column(str), "pvalue": P_VALUE})
>>> len(schema.validate(pd.DataFrame({"gene": ["a", "b"], "pvalue": [0.01, None]})))
2
"""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandas.api.types import is_any_real_numeric_dtype

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray
from pdmtp.procedures.discrete import counts, strata, supports
from pdmtp.procedures.intervals import estimates
from pdmtp.procedures.inverse_sampling import categories
from pdmtp.procedures.selection import statistics as screening
from pdmtp.procedures.sequential import schedule
from pdmtp.table import numbers, pvalues
from pdmtp.table.columns import listing
from pdmtp.table.validation import Content, Rule


def _adjusted_values(cells: pd.Series[Any]) -> FloatArray:
    """Read floats of any dtype. A method never gives text, so that is put out of range."""
    if is_any_real_numeric_dtype(cells):
        return numbers.parse_numbers(cells).values
    return np.where(cells.isna(), np.nan, np.inf)


_adjusted = Rule[FloatArray](
    "have a numeric dtype and lie between 0 and 1",
    lambda values: ~((values < 0) | (values > 1)),
    "Run the method again.",
)

# Users' YAML files and pickles hold these names, and that of `_passes`.
_contents: dict[str, Content[Any]] = {
    "P_VALUE": pvalues.P_VALUE,
    "MINUS_LOG10_P": pvalues.MINUS_LOG10_P,
    "WEIGHT": numbers.WEIGHT,
    "COUNT": counts.COUNT,
    "SUPPORT": supports.SUPPORT,
    "STRATA": strata.STRATA,
    "PROBABILITY": counts.PROBABILITY,
    "EXPOSURE": counts.EXPOSURE,
    "SELECTION": screening.SELECTION,
    "SELECTION_P": screening.SELECTION_P,
    "ESTIMATE": estimates.ESTIMATE,
    "STANDARD_ERROR": estimates.STANDARD_ERROR,
    "DEGREES_OF_FREEDOM": estimates.DEGREES_OF_FREEDOM,
    "SELECTED": estimates.SELECTED,
    "SELECTION_COUNT": estimates.SELECTION_COUNT,
    "CATEGORY_COUNT": categories.CATEGORY_COUNT,
    "COVARIATE": categories.COVARIATE,
    "INFORMATION": schedule.INFORMATION,
    "SPENDING_TIME": schedule.SPENDING_TIME,
    "ADJUSTED_P": Content(_adjusted_values, (_adjusted,)),
}


def _passes(cells: pd.Series[Any], content: str) -> pd.Series[bool]:
    return pd.Series(_contents[content].passes(cells), index=cells.index)


def _check(name: str, **options: Any) -> pa.Check:
    """The check that a column holds what the constant `name` allows."""
    if name not in _contents:
        raise InputError(
            f"pdmtp_column takes one of {listing(_contents, len(_contents))}, not {name!r}."
        )
    musts = "; ".join(rule.must for rule in _contents[name].rules)
    options = {"error": f"must {musts}", **options, "ignore_na": False}
    # pandera writes a check whose statistic is called "name" in its long form, which fails to load
    # where pdmtp.schemas is not imported. The short form would be skipped in silence.
    return pa.Check(
        _passes, name="pdmtp_column", statistics={"name": name}, content=name, **options
    )


# `register_check_method` would wrap `_passes` in a closure, which cannot be pickled.
pa.Check.REGISTERED_CUSTOM_CHECKS["pdmtp_column"] = _check


def _column(name: str, nullable: bool = True) -> pa.Column:
    return pa.Column(checks=_check(name), nullable=nullable)


P_VALUE = _column("P_VALUE")
MINUS_LOG10_P = _column("MINUS_LOG10_P")
WEIGHT = _column("WEIGHT")
COUNT = _column("COUNT")
SUPPORT = _column("SUPPORT")
STRATA = _column("STRATA")
PROBABILITY = _column("PROBABILITY")
EXPOSURE = _column("EXPOSURE")
SELECTION = _column("SELECTION")
SELECTION_P = _column("SELECTION_P")
ESTIMATE = _column("ESTIMATE")
STANDARD_ERROR = _column("STANDARD_ERROR")
DEGREES_OF_FREEDOM = _column("DEGREES_OF_FREEDOM")
SELECTED = _column("SELECTED")
SELECTION_COUNT = _column("SELECTION_COUNT")
CATEGORY_COUNT = _column("CATEGORY_COUNT")
COVARIATE = _column("COVARIATE")
INFORMATION = _column("INFORMATION")
SPENDING_TIME = _column("SPENDING_TIME")
ADJUSTED_P = _column("ADJUSTED_P")


def hypotheses(p: str = "p") -> pa.DataFrameSchema:
    """The schema of a table with raw p-values in the column `p`."""
    return pa.DataFrameSchema({p: MINUS_LOG10_P if pvalues.is_minus_log10(p) else P_VALUE})


def result(prefix: str = "") -> pa.DataFrameSchema:
    """The schema of the columns that every adjustment adds, in numpy, nullable or Arrow dtypes."""
    return pa.DataFrameSchema(
        {f"{prefix}p_adj": ADJUSTED_P, f"{prefix}reject": _column("SELECTED", nullable=False)}
    )


class HypothesesModel(pa.DataFrameModel):
    """`hypotheses()` as a model, for ``pandera.check_types``. Subclass it to add columns."""

    p: Any = pa.Field(nullable=True, pdmtp_column="P_VALUE")


class ResultModel(pa.DataFrameModel):
    """`result()` as a model, for ``pandera.check_types``."""

    p_adj: Any = pa.Field(nullable=True, pdmtp_column="ADJUSTED_P")
    reject: Any = pa.Field(pdmtp_column="SELECTED")
