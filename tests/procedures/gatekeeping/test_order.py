"""The order of families, from labels of every kind and through files."""

import io

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import pdmtp
from pdmtp.dask import run_on_parquet
from pdmtp.files.writing import write_table


def dictionary(*chunks):
    arrays = [pa.DictionaryArray.from_arrays(*chunk, ordered=True) for chunk in chunks]
    return pd.arrays.ArrowExtensionArray(pa.chunked_array(arrays))


def doses(labels):
    """The second row is tested first, and fails, so nothing is rejected."""
    return pd.DataFrame({"dose": labels, "p": [0.01, 0.5]})


def rejected(df, **options):
    return df.mtp.gatekeeping(family="dose", **options)["reject"].tolist()


@pytest.mark.parametrize(
    "labels",
    [
        dictionary(([1, 0], [10, 5])),
        dictionary(([2, 0], ["z", "unused", "a"])),
        dictionary(([0], [5]), ([0], [10, 5])),
    ],
)
def test_an_ordered_arrow_dictionary_gives_the_order(labels):
    assert rejected(doses(labels)) == [False, False]


def test_dictionaries_that_disagree_ask_for_the_order():
    with pytest.raises(pdmtp.InputError, match=r"do not agree.*order="):
        rejected(doses(dictionary(([0], [5, 10]), ([0], [10, 5]))))


@pytest.mark.parametrize("order", [[10, 5], [1.5, 0.5], ["z", "a"]])
def test_our_parquet_keeps_the_order(tmp_path, order):
    df = doses(pd.Categorical(order[::-1], order, ordered=True))
    write_table(df, tmp_path / "doses.parquet")
    read = pdmtp.read_table(tmp_path / "doses.parquet")
    assert rejected(read) == [False, False]
    assert read.attrs == df.attrs == {}
    if not isinstance(order[0], str):
        with pytest.raises(pdmtp.InputError, match="did not keep the order"):
            rejected(pd.read_parquet(tmp_path / "doses.parquet"))


@pytest.mark.parametrize("writer", ["pandas", "index", "arrow", "rewritten"])
def test_an_order_that_parquet_lost_is_asked_for(tmp_path, writer):
    df, path = doses(pd.Categorical([5, 10], [10, 5], ordered=True)), tmp_path / "doses.parquet"
    if writer == "arrow":
        pq.write_table(pa.table(df).replace_schema_metadata(), path)
    else:
        (df.set_index("dose") if writer == "index" else df).to_parquet(path)
    if writer == "rewritten":
        write_table(pdmtp.read_table(path).mtp.holm(prefix="h_"), path)
    read = pdmtp.read_table(path)
    with pytest.raises(pdmtp.InputError, match=r"did not keep the order.*order="):
        rejected(read)
    with pytest.raises(pdmtp.InputError, match="did not keep the order"):
        read.mtp.blockwise_gatekeeping(block="dose")
    assert rejected(read, order=[10, 5]) == [False, False]
    assert rejected(read.assign(dose=df["dose"].array)) == [False, False]


@pytest.mark.parametrize("labels", [[5, 10], pd.Categorical([5, 10], [10, 5])])
def test_numbers_without_a_stored_order_ascend(labels):
    read = pdmtp.read_table(io.BytesIO(doses(labels).to_parquet()))
    assert rejected(read) == [True, False]


@pytest.mark.parametrize(
    "steps",
    [
        [2, 1, 1, 2],
        pd.Categorical(list("abba"), ["b", "a"], ordered=True),
        dictionary(([1, 0, 0, 1], [10, 5])),
    ],
)
def test_subfamilies_that_appear_against_their_order_are_told(steps):
    df = pd.DataFrame({"step": steps, "p": [0.01, 0.6, 0.7, 0.9]})
    with pytest.warns(pdmtp.PdmtpWarning, match=r"order of appearance.*'step'.*sort_values"):
        assert df.mtp.subfamilywise(family="step")["reject"].tolist() == [True] + [False] * 3
    assert not df.iloc[[1, 2, 0, 3]].mtp.subfamilywise(family="step")["reject"].any()


@pytest.mark.parametrize(
    ("steps", "by"), [(list("baab"), None), ([1, 2, 1, 2], None), ([2, 1, 3, 2], "site")]
)
def test_subfamilies_in_order_or_without_one_get_no_warning(steps, by):
    df = pd.DataFrame({"step": steps, "site": list("xyxy"), "p": 0.01})
    assert df.mtp.subfamilywise(family="step", by=by)["reject"].iloc[0]


def test_a_folder_of_parquet_files_asks_for_a_lost_order(tmp_path):
    source, target = tmp_path / "in", tmp_path / "out"
    source.mkdir()
    doses(pd.Categorical([5, 10], [10, 5], ordered=True)).to_parquet(source / "0.parquet")
    with pytest.raises(pdmtp.InputError, match="did not keep the order"):
        run_on_parquet("gatekeeping", source, target, arguments={"family": "dose"})
