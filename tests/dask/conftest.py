import dask
import pytest

import pdmtp.dask  # noqa: F401


@pytest.fixture(autouse=True)
def plain_objects():
    """Keep object columns as they are, so that dtypes can be compared."""
    with dask.config.set({"dataframe.convert-string": False}):
        yield


@pytest.fixture(autouse=True)
def without_doubts(monkeypatch):
    """The tables here are made to be extreme, and pandas would question them."""
    monkeypatch.setattr("pdmtp.table.doubts.tell", lambda evidence: None)
