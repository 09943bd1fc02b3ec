"""The pandera schemas of pdmtp's input and output, for your own pipelines.

The constants are column schemas, which take the same dtypes and numeric text as the methods do.

>>> import pandas as pd, pandera.pandas as pa
>>> schema = pa.DataFrameSchema({"gene": pa.Column(str), "pvalue": P_VALUE})
>>> len(schema.validate(pd.DataFrame({"gene": ["a", "b"], "pvalue": [0.01, None]})))
2
"""

from __future__ import annotations

import pandera.pandas as pa

from pdmtp.procedures.discrete import counts, supports
from pdmtp.procedures.intervals import estimates
from pdmtp.procedures.inverse_sampling import categories
from pdmtp.procedures.selection import statistics as screening
from pdmtp.table import numbers, pvalues

P_VALUE = pvalues.P_VALUE.schema()
MINUS_LOG10_P = pvalues.MINUS_LOG10_P.schema()
WEIGHT = numbers.WEIGHT.schema()
COUNT = counts.COUNT.schema()
SUPPORT = supports.SUPPORT.schema()
PROBABILITY = counts.PROBABILITY.schema()
EXPOSURE = counts.EXPOSURE.schema()
SELECTION = screening.SELECTION.schema()
SELECTION_P = screening.SELECTION_P.schema()
ESTIMATE = estimates.ESTIMATE.schema()
STANDARD_ERROR = estimates.STANDARD_ERROR.schema()
DEGREES_OF_FREEDOM = estimates.DEGREES_OF_FREEDOM.schema()
SELECTED = estimates.SELECTED.schema()
SELECTION_COUNT = estimates.SELECTION_COUNT.schema()
CATEGORY_COUNT = categories.CATEGORY_COUNT.schema()
COVARIATE = categories.COVARIATE.schema()


def hypotheses(p: str = "p") -> pa.DataFrameSchema:
    """The schema of a table with raw p-values in the column `p`."""
    return pa.DataFrameSchema({p: MINUS_LOG10_P if pvalues.is_minus_log10(p) else P_VALUE})


def result(prefix: str = "") -> pa.DataFrameSchema:
    """The schema of the columns that every adjustment adds."""
    return pa.DataFrameSchema(
        {
            f"{prefix}p_adj": pa.Column("float64", pa.Check.in_range(0, 1), nullable=True),
            f"{prefix}reject": pa.Column(bool),
        }
    )
