"""Worker processes, one of which is killed, and the command line on a folder."""

import os
import signal
import socket

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from distributed.diagnostics.plugin import SchedulerPlugin
from pandas.testing import assert_frame_equal

import pdmtp
from pdmtp.cli import main
from pdmtp.dask import run_on_parquet
from tests.dask.tables import assert_as_pandas, assert_refused_as_pandas, split, study


@pytest.fixture
def scan(tmp_path):
    """A folder of twelve files, and its table."""
    df = study().reset_index(drop=True)
    (tmp_path / "scan").mkdir()
    for number in range(12):
        df.iloc[25 * number :].head(25).to_parquet(tmp_path / f"scan/{number}.parquet", index=False)
    return tmp_path / "scan", df


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        ("holm", {"weight": "w"}),
        ("bky", {}),
        ("qvalue", {"by": "gene"}),
        ("benjamini_bogomolov", {"family": "gene"}),
    ],
)
def test_equals_pandas(client, method, arguments):
    df = study()
    assert_as_pandas(df, split(df, 0, 120, 290), method, **arguments)


def test_errors_reach_the_caller(client):
    df = study().assign(p=np.arange(300))
    assert_refused_as_pandas(df, split(df, 120), "bh", by="arm")


class Killer(SchedulerPlugin):
    """Kills the worker that finishes the `nth` task whose name holds `word`."""

    def __init__(self, word, nth, process_ids):
        self.word, self.left, self.process_ids = word, nth, process_ids

    def transition(self, key, start, finish, *, worker=None, **_):
        if finish == "memory" and self.word in str(key):
            self.left -= 1
            if self.left == 0:
                os.kill(self.process_ids[worker], getattr(signal, "SIGKILL", signal.SIGTERM))


@pytest.mark.parametrize(
    ("by", "word", "nth"), [(None, "transfer", 9), ("arm", "result", 2)], ids=["whole", "by"]
)
def test_a_worker_is_killed_in_mid_run(cluster, client, by, word, nth):
    df = study(3000)
    result = split(df, *range(500, 3000, 500)).mtp.bh(by=by)
    before = client.run(os.getpid)
    killer = Killer(word, nth, before)
    cluster.scheduler.add_plugin(killer, name="killer")
    try:
        assert_frame_equal(result.compute(), df.mtp.bh(by=by), check_exact=True)
    finally:
        cluster.scheduler.remove_plugin("killer")
    assert killer.left < 0
    assert len(set(before) - set(cluster.scheduler.workers)) == 1


def test_the_command_on_a_cluster(cluster, scan, capsys):
    source, df = scan
    target, expected = source.with_name("out"), df.mtp.bh(alpha=0.1)
    address = ["--scheduler", cluster.scheduler_address]
    tasks = cluster.scheduler.n_tasks
    assert main(["bh", str(source), "-o", str(target), "--alpha", "0.1", *address]) == 0
    assert cluster.scheduler.n_tasks > tasks
    assert f"bh: {expected['reject'].sum()} of {df['p'].count()} rej" in capsys.readouterr().err
    assert_frame_equal(pd.read_parquet(target), expected)
    assert_frame_equal(pd.read_parquet(target).mtp.summary(), expected.mtp.summary())


def test_commands_follow_each_other_without_a_cluster(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    df = pd.DataFrame(
        {"x": [0, 9, 3, 8], "arm": [1, 2, 1, 2]}, index=pd.Index([7, 7, 8, 9], name="id")
    )
    dd.from_pandas(df, npartitions=2).to_parquet("counts")
    assert main(["binomial_exact", "counts", "-o", "tested", "--x", "x", "--n", "9"]) == 0
    assert capsys.readouterr().err.endswith("binomial_exact: 4 p-values, not adjusted\n")
    assert main(["sidak", "tested", "-o", "first"]) == 0
    summary = run_on_parquet("tarone", "first", "second", arguments={"by": "arm"})
    expected = df.mtp.binomial_exact(x="x", n=9).mtp.tarone(by="arm")
    assert_frame_equal(summary, expected.mtp.summary())
    assert_frame_equal(pd.read_parquet("second"), expected, check_categorical=False)


def test_other_columns_are_written_as_they_were_read(tmp_path):
    table = pa.table({"id": [2**62 + 1, None], "tags": [[1, 2], []], "p": ["0.01", "NA"]})
    (tmp_path / "in [1]").mkdir()
    pq.write_table(table, tmp_path / "in [1]/a.parquet")
    with dask.config.set({"dataframe.convert-string": True}):
        run_on_parquet("holm", tmp_path / "in [1]", tmp_path / "out [1]")
    written = pq.read_table(tmp_path / "out [1]").to_pydict()
    assert written == table.to_pydict() | {"p_adj": [0.01, None], "reject": [True, False]}


def test_files_of_unlike_types_in_folders_that_name_a_column(tmp_path):
    parts = {
        "chr=2": pd.DataFrame({"p": np.float32([0.5, 0.25]), "note": None}),
        "chr=10": pd.DataFrame({"p": [1e-300, 0.1], "note": "x"}, index=range(5, 7)),
    }
    for name, part in parts.items():
        (tmp_path / "in" / name).mkdir(parents=True)
        part.rename_axis("id").to_parquet(tmp_path / "in" / name / "0.parquet", row_group_size=1)
    run_on_parquet("bonferroni", tmp_path / "in", tmp_path / "out", arguments={"by": "chr"})
    written = pq.read_table(tmp_path / "out").to_pydict()
    assert written["p_adj"] == [1.0, 0.5, 2e-300, 0.2]
    assert (written["id"], written["chr"]) == ([0, 1, 5, 6], [2, 2, 10, 10])
    assert written["note"] == [None, None, "x", "x"]


def spoil_a_value(source):
    pd.read_parquet(source / "7.parquet").assign(p=2.0).to_parquet(source / "7.parquet")


@pytest.mark.parametrize(
    ("target", "prepare", "message"),
    [
        ("scan", None, "over or into the input"),
        ("scan/out", None, "over or into the input"),
        (".", None, "exists already"),
        ("out", spoil_a_value, "between 0 and 1, but row 176 has 2.0"),
        ("out", lambda source: (source / "7.parquet").write_bytes(b"PAR1"), "damaged"),
        ("out", lambda source: [file.unlink() for file in source.iterdir()], "holds no files"),
        (
            "out",
            lambda source: study()[["p"]].to_parquet(source / "7.parquet"),
            "different columns",
        ),
    ],
)
def test_a_refusal_leaves_everything_as_it_was(scan, target, prepare, message):
    source, _ = scan
    if prepare:
        prepare(source)

    def contents():
        return {path: path.is_file() and path.read_bytes() for path in source.parent.rglob("*")}

    before = contents()
    with pytest.raises(pdmtp.InputError, match=message):
        run_on_parquet("sidak", source, source.parent / target)
    assert contents() == before


def test_a_failure_while_writing_leaves_no_folder(scan, monkeypatch):
    source, _ = scan
    write = pq.write_table

    def until_the_disk_is_full(*arguments, **options):
        if len(list(source.parent.glob(".pdmtp-*/out/*"))) > 3:
            raise OSError("No space left on device")
        write(*arguments, **options)

    monkeypatch.setattr(pq, "write_table", until_the_disk_is_full)
    with dask.config.set(scheduler="sync"), pytest.raises(OSError, match="No space"):
        run_on_parquet("sidak", source, source.with_name("out"))
    assert list(source.parent.iterdir()) == [source]


def test_no_scheduler_at_the_address(scan, monkeypatch):
    source, _ = scan
    monkeypatch.setattr("pdmtp.dask.parquet._SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as ours:  # bound, so that the port is no one else's, but not listening
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(pdmtp.InputError, match="No Dask scheduler answers"):
            run_on_parquet("bh", source, source.with_name("out"), scheduler=address)
