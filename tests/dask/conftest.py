import dask
import pytest

import pdmtp.dask  # noqa: F401


@pytest.fixture(autouse=True)
def plain_objects():
    """Keep object columns as they are, so that dtypes can be compared."""
    with dask.config.set({"dataframe.convert-string": False}):
        yield
