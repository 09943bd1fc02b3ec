"""Folders at URLs: in memory, and on an S3 server that the test starts."""

import json
import uuid

import fsspec
import pandas as pd
import pyarrow.parquet as pq
import pytest
from moto.server import ThreadedMotoServer
from pandas.testing import assert_frame_equal

import pdmtp
from pdmtp.cli import main
from pdmtp.dask import run_on_parquet, storage
from tests.dask.tables import study


@pytest.fixture(scope="module")
def s3_options():
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    _, port = server.get_host_and_port()
    yield {
        "key": "test",
        "secret": "test",
        "endpoint_url": f"http://127.0.0.1:{port}",
        "client_kwargs": {"region_name": "eu-west-1"},
        "config_kwargs": {"proxies": {}},
    }
    server.stop()


class Store:
    """A new bucket whose folder ``scan`` holds a table, a subfolder for each site."""

    def __init__(self, protocol, options):
        self.options, self.url = options, f"{protocol}://bucket-{uuid.uuid4().hex}"
        self.system = fsspec.filesystem(protocol, **options)
        self.system.mkdir(self.url)
        df = study().reset_index(drop=True)
        parts = {"007": df[:100], "01": df[100:200], "1": df[200:]}
        for site, part in parts.items():
            with self.system.open(f"{self.url}/scan/site={site}/0.parquet", "wb") as file:
                part.to_parquet(file, index=False)
        self.df = pd.concat(parts[site].assign(site=site) for site in ("01", "1", "007"))

    def run(self, target="out", **keywords):
        folders = f"{self.url}/scan", f"{self.url}/{target}"
        return run_on_parquet("bh", *folders, storage_options=self.options, **keywords)

    def files(self):
        self.system.invalidate_cache()
        return self.system.find(self.url)

    def assert_written(self, expected):
        names = [name for name in self.files() if "/scan/" not in name]
        assert all("/out/part." in name for name in names)
        written = pq.read_table(names, filesystem=self.system).to_pandas()
        assert_frame_equal(written, expected.reset_index(drop=True))


@pytest.fixture(params=["memory", "s3"])
def store(request, monkeypatch):
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    options = request.getfixturevalue("s3_options") if request.param == "s3" else {}
    store = Store(request.param, options)
    yield store
    store.system.rm(store.files())


def test_from_one_url_to_another(store):
    expected = store.df.mtp.bh(by="site")
    assert_frame_equal(store.run(arguments={"by": "site"}), expected.mtp.summary())
    store.assert_written(expected)


@pytest.mark.parametrize("store", ["s3"], indirect=True)
def test_the_command_with_workers(store, cluster):
    flags = ["--rejected-only", "--scheduler", cluster.scheduler_address]
    for key, value in store.options.items():
        flags += [
            "--storage-option",
            f"{key}={value if isinstance(value, str) else json.dumps(value)}",
        ]
    assert main(["bh", f"{store.url}/scan", "-o", f"{store.url}/out", *flags]) == 0
    store.assert_written(store.df.mtp.rejected("bh"))


@pytest.mark.parametrize(("target", "message"), [("scan/out", "into the input"), ("out", "exists")])
def test_nothing_is_overwritten(store, target, message):
    store.system.pipe_file(f"{store.url}/out/mine.txt", b"keep")
    before = store.files()
    with pytest.raises(pdmtp.InputError, match=message):
        store.run(target)
    assert store.files() == before


def fail_at_the_second_copy(store, monkeypatch):
    copy, copied = store.system.cp_file, []

    def failing(source, target):
        if copied:
            raise OSError("The connection is lost")
        copied.append(copy(source, target))

    monkeypatch.setattr(store.system, "cp_file", failing, raising=False)


def test_a_failed_run_leaves_nothing(store, monkeypatch):
    before = store.files()
    fail_at_the_second_copy(store, monkeypatch)
    with pytest.raises(OSError, match="connection is lost"):
        store.run()
    assert store.files() == before


def test_what_cannot_be_cleared_away_cannot_be_read(store, monkeypatch):
    fail_at_the_second_copy(store, monkeypatch)
    monkeypatch.setattr(storage, "_remove", lambda folder: None)
    with pytest.raises(OSError, match="connection is lost"):
        store.run()
    out = f"{store.url}/out"
    with pytest.raises(pdmtp.InputError, match="did not finish"):
        run_on_parquet("bh", out, f"{out}2", storage_options=store.options)
    with pytest.raises(ValueError, match="Parquet"):
        pd.read_parquet(out, storage_options=store.options or None)


def test_an_unknown_protocol_is_refused_without_its_password(tmp_path):
    with pytest.raises(pdmtp.InputError, match="Cannot open nothing://host/scan") as raised:
        run_on_parquet("bh", "nothing://me:secret@host/scan", tmp_path / "out")
    assert "secret" not in str(raised.value)
