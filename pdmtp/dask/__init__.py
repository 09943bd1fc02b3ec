"""Tables larger than memory: ``import pdmtp.dask`` gives Dask DataFrames the ``.mtp`` accessor."""

import importlib

from pdmtp.extras import require_extra

require_extra("dask.dataframe", "dask")
importlib.import_module("pdmtp.dask.accessor")

from pdmtp.dask.parquet import run_on_parquet  # noqa: E402

__all__ = ["run_on_parquet"]
