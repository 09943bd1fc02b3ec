"""Reading the two columns of `pair=`."""

import pandas as pd
import pytest

from pdmtp import InputError
from pdmtp.table.groups import read_groups
from pdmtp.table.pairs import read_pairs


def read(df, by=(), pair=("a", "b")):
    return read_pairs(df, pair, list(by), read_groups(df, list(by)))


@pytest.mark.parametrize("dtype", [object, "category", "string[pyarrow]"])
def test_means_are_numbered_within_each_group(dtype):
    df = pd.DataFrame({"a": list("xzxy"), "b": list("yxzz"), "site": list("snss")}, dtype=dtype)
    pairs = read(df, ["site"])
    assert pairs.means.tolist() == [3, 2]
    assert (pairs.labels(0), pairs.labels(1)) == (["x", "y", "z"], ["z", "x"])
    assert pairs.places.tolist() == [0, 0, 1, 2]


def test_numbers_of_two_dtypes_are_the_same_labels():
    assert read(pd.DataFrame({"a": [1, 1, 2], "b": [2.0, 3.0, 3.0]})).means.tolist() == [3]


@pytest.mark.parametrize("by", [[], ["site"]])
def test_an_empty_table_has_no_means(by):
    assert read(pd.DataFrame({"a": [], "b": [], "site": []}), by).means.sum() == 0


@pytest.mark.parametrize(
    ("a", "b", "pair", "message"),
    [
        ("xy", "yx", ("a", "b"), "Rows 0 and 1 both compare 'y' with 'x' in the table.*by="),
        ("xy", "yy", ("a", "b"), "'b' must name another group.*row 1 has 'y'"),
        (["x", None], "yz", ("a", "b"), "'a' must have a label"),
        ("xy", "yz", "ab", "two different columns"),
        ("xy", "yz", ("a", "a"), "two different columns"),
        ("xy", "yz", ("a", "c"), "pair='c' is not a column"),
    ],
)
def test_bad_pairs_are_refused(a, b, pair, message):
    with pytest.raises(InputError, match=message):
        read(pd.DataFrame({"a": list(a), "b": list(b)}), pair=pair)
