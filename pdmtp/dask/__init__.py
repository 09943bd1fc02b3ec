"""Tables larger than memory: ``import pdmtp.dask`` gives Dask DataFrames the ``.mtp`` accessor."""

import importlib

from pdmtp.extras import require_extra

# With Dask 2025.1, filtering a result by one of its own columns picks the wrong rows.
require_extra("dask.dataframe", "dask", oldest="2025.5.1")
importlib.import_module("pdmtp.dask.accessor")

from pdmtp.dask.parquet import run_on_parquet  # noqa: E402

__all__ = ["run_on_parquet"]
