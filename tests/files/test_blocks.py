"""The quick ways through text give what the careful way gives, wherever the blocks end."""

import io
from unittest import mock

import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from pdmtp import InputError, read_table
from pdmtp.errors import held_warnings
from pdmtp.files import delimited
from pdmtp.files.blocks import split_quickly
from pdmtp.files.dialect import Dialect
from pdmtp.files.rows import split_rows

PLAIN = st.sampled_from(["a", "rs12", "007", "0.5", "-3e-05", "12", "NA"])
ODD = st.sampled_from(
    [
        *["", " ", " a", "b ", "é", "\u00a0c", "\ufeffd", "\x0c", "two words", "#1", "# note", "#"],
        *['"q"', '""', '" q "', '"a,b"', '"a\tb"', '"a""b"', '"a\nb"', '"a\\"b"', '"a\\"', '"x" y'],
        *['5"', '"', ' "q"', '"q" ', "a,b", "a\tb", "\n"],
    ]
)
ROW = st.lists(PLAIN, min_size=4, max_size=4) | st.lists(PLAIN | ODD, min_size=4, max_size=4)
ROWS = st.lists(ROW | ROW | st.lists(PLAIN | ODD, min_size=3, max_size=5), min_size=1, max_size=4)
SEPARATORS = st.sampled_from([",", "\t", ";", " ", "   "])
PROPERTY = settings(derandomize=True, deadline=None, database=None)


def as_text(rows, sep):
    return "".join(sep.join(row) + "\n" for row in rows)


@settings(PROPERTY, max_examples=600)
@given(rows=ROWS, sep=SEPARATORS, places=st.sampled_from([[0], [1, 3], [0, 1, 2, 3]]))
def test_a_block_that_is_split_quickly_has_the_careful_cells(rows, sep, places):
    text = as_text(rows, sep)
    block = split_quickly(text.encode(), Dialect(sep[0], list("abcd"), 1, 2, 4, False), places)
    if block is not None:
        careful = [row.cells for row in split_rows(text, sep[0]) if row.reach]
        assert {len(cells) for cells in careful} <= {4}
        for place in places:
            assert block.cells[place].to_pylist() == [cells[place] for cells in careful]
        if block.bare is not None:
            assert block.bare.decode() == as_text(careful, sep[0])


@pytest.mark.parametrize(
    ("text", "sep"),
    [("a\t1\n", "\t"), ('"a",1\n', ","), ("  a   1 \n", " "), ("a b\t1\n", "\t"), ("aéb,1\n", ",")],
)
def test_the_usual_forms_are_split_quickly(text, sep):
    assert split_quickly(text.encode() * 3, Dialect(sep, ["x", "p"], 1, 2, 2, False), [1]).bare


def outcome(content, **options):
    with held_warnings() as held:
        try:
            return read_table(io.BytesIO(content), **options), list(map(str, held))
        except InputError as error:
            return pd.DataFrame(), str(error)


@settings(PROPERTY, max_examples=150)
@given(rows=ROWS, sep=SEPARATORS, size=st.integers(1, 40), end=st.sampled_from(["\n", "\r\n"]))
@example(rows=[["a", "a", "a"], ["a", "a", '"']], sep=" ", size=1, end="\n")
def test_both_ways_give_the_same_table_warnings_and_errors(rows, sep, size, end):
    text = as_text([["id", "x", "y", "p"], *[["a", "b", "1", "0.5"]] * 2, *rows], sep)
    content, options = text.replace("\n", end).encode(), {"sep": sep[0], "header_line": 1}
    with mock.patch.object(delimited, "split_quickly", return_value=None):
        expected, told = outcome(content, **options)
    with mock.patch.multiple(delimited, BLOCK_BYTES=size, SAMPLE_ROWS=2):
        table, told_now = outcome(content, **options)
    assert told_now == told
    assert_frame_equal(table, expected, check_exact=True)
