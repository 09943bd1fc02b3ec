"""The tuned sort and the grouped arithmetic, against their plain versions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from pdmtp.kernels import sorting
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking

INPUTS = {
    "random": lambda u: u,
    "sorted": np.sort,
    "reversed": lambda u: np.sort(u)[::-1],
    "constant": lambda u: np.full(u.size, 0.3),
    "tied": lambda u: u.round(2),
    "subnormal": lambda u: u * 1e-320,
    "every scale": lambda u: 10 ** (-330 * u),
    "neighbours and a zero": lambda u: np.append(0.3 + u[1:] * 1e-13, 0.0),
    "clusters": lambda u: u.round(2) + u[::-1] * 1e-13,
    "signed": lambda u: np.append((u[4:] - 0.5).round(1) * 1e300, [np.inf, -np.inf, 0.0, -0.0]),
}


def assert_sorts_plainly(values, codes, count):
    order, in_order = sorting.sort_in_groups(values, codes, count)
    expected, expected_values = sorting.plain_sort(values, codes)
    assert_array_equal(order, expected)
    assert_array_equal(in_order, expected_values)


@pytest.mark.parametrize("shape", INPUTS)
@pytest.mark.parametrize(("rows", "count"), [(513, 1), (4096, 7), (5000, 2**40), (5000, 2**50)])
def test_packed_sort_is_exact(shape, rows, count):
    rng = np.random.default_rng(1)
    codes = rng.integers(min(count, 7), size=rows) * (count // min(count, 7))
    assert_sorts_plainly(INPUTS[shape](rng.random(rows)), codes, count)


@pytest.fixture
def small_chunks_on_threads(monkeypatch):
    monkeypatch.setattr(sorting, "CHUNK", 700)
    monkeypatch.setattr(sorting, "_threads", lambda rows: 3)


@pytest.mark.usefixtures("small_chunks_on_threads")
@pytest.mark.parametrize("shape", INPUTS)
def test_threads_change_nothing(shape):
    values = INPUTS[shape](np.random.default_rng(2).random(20_000))
    assert_sorts_plainly(values, np.zeros(values.size, dtype=np.int64), 1)
    for ufunc in (np.minimum, np.maximum):
        running = values.copy()[::-1]
        sorting.running_extreme(ufunc, running)
        assert_array_equal(running, ufunc.accumulate(values[::-1]))


@given(st.lists(st.floats(allow_nan=False), min_size=1, max_size=30), st.integers(1, 5))
def test_any_floats_sort_exactly(pool, count):
    rng = np.random.default_rng(0)
    assert_sorts_plainly(rng.choice(pool, 600), rng.integers(count, size=600), count)


@given(st.lists(st.tuples(st.integers(0, 4), st.floats(0, 1)), max_size=30))
def test_grouped_arithmetic_equals_a_loop(rows):
    codes = np.array([code for code, _ in rows], dtype=np.int64)
    values = np.array([value for _, value in rows])
    groups = Groups(codes, 5)
    parts = [values[codes == code] for code in range(5)]
    assert_allclose(groups.sum(values), [part.sum() for part in parts])
    assert_array_equal(groups.min(values), [part.min(initial=np.inf) for part in parts])
    stacked = {
        code: list(line)
        for ids, places in groups.stacks()
        for code, line in zip(ids, values[places], strict=True)
    }
    assert stacked == {code: list(part) for code, part in enumerate(parts) if part.size}
    ranking = Ranking.of(values, groups)
    sums = ranking.accumulate(np.add, ranking.values.copy(), backwards=True)
    expected = [np.sort(part)[::-1].cumsum()[::-1] for part in parts]
    assert_array_equal(sums, np.concatenate(expected))
    assert_array_equal(ranking.unsort(ranking.values), values)
