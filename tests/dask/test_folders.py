"""Folders of Parquet files as other tools write them."""

import datetime
import decimal
import io
import sys

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import pdmtp
from pdmtp.dask import run_on_parquet
from tests.dask.tables import split, study


def write(root, files):
    for name, columns in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        pq.write_table(pa.table(columns), root / name)
    return root


def bonferroni(source, **arguments):
    target = source.with_name("out")
    run_on_parquet("bonferroni", source, target, arguments=arguments)
    return pq.read_table(target).to_pydict()


def test_labels_stay_text_where_a_number_would_lose_something(tmp_path):
    files = {f"site={site}/chromosome=7/0.parquet": {"p": [0.02]} for site in ("01", "1", "007")}
    found = bonferroni(write(tmp_path / "in", files), by="site")
    assert sorted(found["site"]) == ["007", "01", "1"]
    assert (found["chromosome"], found["p_adj"]) == ([7] * 3, [0.02] * 3)


def test_a_key_that_the_files_hold_too(tmp_path):
    files = {f"arm={arm}/0.parquet": {"arm": [arm] * 2, "p": [0.01, 0.2]} for arm in "ab"}
    found = bonferroni(write(tmp_path / "in", files), by="arm")
    assert (found["arm"], found["p_adj"]) == (list("aabb"), [0.02, 0.4] * 2)


@pytest.mark.parametrize(
    ("key", "labels"), [("flag", pd.array([False, True, True])), ("_batch", [1, 2, 2])]
)
def test_partitions_by_pandas(tmp_path, key, labels):
    df = pd.DataFrame({key: labels, "p": [0.01, 0.02, 0.3]})
    df.to_parquet(tmp_path / "in", partition_cols=[key], index=False)
    found = bonferroni(tmp_path / "in", by=key)
    assert (found[key], found["p_adj"]) == (list(labels), [0.01, 0.04, 0.6])


def test_a_stored_range_that_does_not_fit_is_dropped(tmp_path):
    df = pd.DataFrame({"arm": list("aabb"), "p": 0.1}, pd.RangeIndex(101, 105, name="id"))
    df.to_parquet(tmp_path / "in", partition_cols=["arm"])
    with pytest.warns(pdmtp.PdmtpWarning, match="index 'id' is left out"):
        assert "id" not in bonferroni(tmp_path / "in")


def test_linked_folders_and_compressed_names_count(tmp_path):
    source = write(tmp_path / "in", {"a.parquet": {"p": [0.01]}, "b.parquet.gzip": {"p": [0.02]}})
    (source / "more").symlink_to(write(tmp_path / "elsewhere", {"c.parquet": {"p": [0.1]}}))
    assert bonferroni(source)["p_adj"] == pytest.approx([0.03, 0.06, 0.3])


def test_a_folder_linked_twice_is_refused(tmp_path):
    source = write(tmp_path / "in", {"one/a.parquet": {"p": [0.01]}})
    (source / "two").symlink_to(source / "one")
    with pytest.raises(pdmtp.InputError, match="would count twice"):
        bonferroni(source)


def test_parquet_under_another_name_is_told(tmp_path):
    source = write(tmp_path / "in", {"a.parquet": {"p": [0.01]}, "000001_0": {"p": [0.02]}})
    with pytest.warns(pdmtp.PdmtpWarning, match="000001_0.* left out"):
        assert bonferroni(source)["p_adj"] == [0.01]


@pytest.mark.parametrize("inner", ["", "year=2024"])
@pytest.mark.parametrize(
    ("log", "reader"), [("_delta_log/0.json", "deltalake"), (".hoodie/hoodie.properties", "hudi")]
)
def test_a_table_with_a_log_is_refused(tmp_path, log, reader, inner):
    source = write(tmp_path / "in", {"year=2024/old.parquet": {"p": [0.001]}})
    (source / log).parent.mkdir()
    (source / log).write_text("{}")
    with pytest.raises(pdmtp.InputError, match=reader):
        run_on_parquet("bh", source / inner, tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("inner", ["", "data"])
def test_an_iceberg_table_is_refused(tmp_path, inner):
    source = write(tmp_path / "in", {"data/old.parquet": {"p": [0.001]}})
    (source / "metadata").mkdir()
    (source / "metadata/v1.metadata.json").write_text("{}")
    with pytest.raises(pdmtp.InputError, match="pyiceberg"):
        run_on_parquet("bh", source / inner, tmp_path / "out")


def test_columns_that_the_method_does_not_read_keep_their_types(tmp_path):
    table = pa.table(
        {
            "ids": [[2**60 + 1, None]],
            "cost": pa.array([decimal.Decimal("1.25")], pa.decimal128(18, 2)),
            "tags": pa.array([[("a", 1)]], pa.map_(pa.string(), pa.int64())),
            "until": pa.array([datetime.datetime(9999, 12, 31)], pa.timestamp("us")),
            "p": [0.01],
        }
    )
    (tmp_path / "in").mkdir()
    pq.write_table(table, tmp_path / "in/0.parquet", use_deprecated_int96_timestamps=True)
    assert bonferroni(tmp_path / "in") == table.to_pydict() | {"p_adj": [0.01], "reject": [True]}
    assert pq.read_table(tmp_path / "out").schema.types[1] == pa.decimal128(18, 2)


def test_only_the_rejected_rows_are_written(tmp_path):
    df = study().reset_index(drop=True)
    (tmp_path / "in").mkdir()
    df.to_parquet(tmp_path / "in/0.parquet", row_group_size=40)
    summary = run_on_parquet("bh", tmp_path / "in", tmp_path / "out", rejected_only=True)
    expected, written = df.mtp.rejected("bh"), pd.read_parquet(tmp_path / "out")
    pd.testing.assert_frame_equal(written, expected.reset_index(drop=True))
    pd.testing.assert_frame_equal(summary, df.mtp.bh().mtp.summary())
    pd.testing.assert_frame_equal(written.mtp.summary(), summary)


def test_a_long_run_shows_its_progress_on_a_terminal(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr("pdmtp.progress.PATIENCE", 0.0)
    monkeypatch.setattr(sys, "stderr", Terminal())
    split(pd.DataFrame({"p": np.linspace(0.01, 1, 9)}), 3, 6).mtp.bh()
    assert f"[{'#' * 30}]" in sys.stderr.getvalue()


def test_a_function_of_pdmtp_points_to_the_accessor():
    with pytest.raises(pdmtp.InputError, match=r"pdmtp\.dask"):
        pdmtp.bh(split(study(), 100))
