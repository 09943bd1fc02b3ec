import dask
import pytest
from distributed import Client

import pdmtp.dask  # noqa: F401
from benchmarks.cluster import two_workers


@pytest.fixture(autouse=True)
def plain_objects():
    """Keep object columns as they are, so that dtypes can be compared."""
    with dask.config.set({"dataframe.convert-string": False}):
        yield


@pytest.fixture(scope="session")
def cluster(tmp_path_factory):
    with two_workers(tmp_path_factory.mktemp("workers"), silence_logs=50) as cluster:
        yield cluster


@pytest.fixture
def client(cluster):
    with Client(cluster) as client:
        client.wait_for_workers(2)
        yield client
