"""Scenarios for `pdmtp.simulate`: ways to draw a table of hypotheses whose truth is known.

Each table has the column ``null``, True where the null hypothesis is true.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray, at_most
from pdmtp.kernels.joint.null_law import Alternative, NullLaw
from pdmtp.procedures.discrete.exact import fisher_exact, poisson_exact
from pdmtp.simulation.drawing import DrawArrays, Scenario, of_arrays
from pdmtp.simulation.parameters import Dependence, of_one_length, read_dependence, read_values
from pdmtp.table import arguments as check
from pdmtp.table.correlation import Corr

__all__ = [
    "Scenario",
    "binomial",
    "families",
    "from_arrays",
    "normal",
    "poisson",
    "selection",
    "t",
]

Structure: TypeAlias = Literal["equal", "autoregressive"]
Blocks: TypeAlias = int | Sequence[int] | None
Columns: TypeAlias = dict[str, ArrayLike]


def __dir__() -> list[str]:
    return __all__


def normal(
    effects: ArrayLike,
    *,
    sides: int = 2,
    corr: Corr = 0.0,
    structure: Structure = "equal",
    block_size: Blocks = None,
) -> Scenario:
    """Normal statistics with variance 1.

    Parameters
    ----------
    effects : array-like
        The mean of each statistic, in standard errors: 0 for a true null.
    sides : {1, 2}, default 2
        With 1, large statistics are significant, and a negative effect is a true null too.
    corr : float or square array, default 0
        The correlation of the statistics.
    structure : {"equal", "autoregressive"}
        How a number applies: to every pair, or as ``corr ** abs(i - j)``.
    block_size : int or list of int, optional
        Correlate only within consecutive blocks of this size, or of these sizes.

    Returns
    -------
    Scenario
        With the columns ``effect``, ``null``, ``estimate``, ``se`` and ``p``.

    Examples
    --------
    >>> normal([3, 0, 0], corr=0.5).draw()[["effect", "null"]]
       effect   null
    0     3.0  False
    1     0.0   True
    2     0.0   True
    """
    means = read_values("effects", effects)
    dependence = read_dependence(means.size, corr, structure, block_size)

    def draw(rng: np.random.Generator, count: int) -> Columns:
        return {"estimate": means + dependence.noise.draw(rng, count), "se": 1.0}

    return _tested("normal", draw, means, dependence, sides, None)


def t(
    effects: ArrayLike,
    dof: int,
    *,
    pooled: bool = False,
    sides: int = 2,
    corr: Corr = 0.0,
    structure: Structure = "equal",
    block_size: Blocks = None,
) -> Scenario:
    """Student's t statistics: normal estimates over estimated standard errors.

    Parameters
    ----------
    effects : array-like
        The mean of each estimate, in true standard errors: the noncentrality.
    dof : int
        The degrees of freedom of each standard error.
    pooled : bool, default False
        Share one estimate of the variance, as contrasts in one model do. The statistics are then
        multivariate t, and dependent even with ``corr=0``. By default each has its own, as t
        tests of several outcomes with the correlation `corr` do.
    sides, corr, structure, block_size
        As for `normal`.

    Returns
    -------
    Scenario
        With the columns ``effect``, ``null``, ``estimate``, ``se``, ``dof`` and ``p``.

    Examples
    --------
    >>> t([3, 0, 0], dof=20, pooled=True, corr=0.5)
    <Scenario: t, 3 hypotheses>
    """
    means = read_values("effects", effects)
    dof, pooled = check.count("dof", dof), check.flag("pooled", pooled)
    dependence = read_dependence(means.size, corr, structure, block_size)

    def draw(rng: np.random.Generator, count: int) -> Columns:
        noise = dependence.noise
        estimate = means + noise.draw(rng, count)
        squares = rng.chisquare(dof, (count, 1)) if pooled else noise.squares(rng, count, dof)
        return {"estimate": estimate, "se": np.sqrt(squares / dof), "dof": dof}

    return _tested("t", draw, means, dependence, sides, dof)


def selection(
    means: ArrayLike,
    n: int,
    *,
    sides: int = 2,
    corr: Corr = 0.0,
    structure: Structure = "equal",
    block_size: Blocks = None,
) -> Scenario:
    """One-sample t tests, each with a selection statistic: its sample's sum of squares.

    Under a null hypothesis the two are independent (Yu 2018, chapter 4).

    Parameters
    ----------
    means : array-like
        The mean of each variable, whose variance is 1.
    n : int
        The sample size.
    sides, corr, structure, block_size
        As for `normal`.

    Returns
    -------
    Scenario
        With the columns of `t`, ``selection``, and ``selection_p``, its chi-squared p-value.

    Examples
    --------
    >>> selection([1] * 10 + [0] * 90, n=10)
    <Scenario: selection, 100 hypotheses>
    """
    effects, n = read_values("means", means), check.count("n", n, least=2)
    dependence = read_dependence(effects.size, corr, structure, block_size)

    def draw(rng: np.random.Generator, count: int) -> Columns:
        estimate = effects + dependence.noise.draw(rng, count) / np.sqrt(n)
        about_mean = dependence.noise.squares(rng, count, n - 1)
        about_zero = about_mean + n * estimate**2
        return {
            "estimate": estimate,
            "se": np.sqrt(about_mean / (n - 1) / n),
            "dof": n - 1,
            "selection": about_zero,
            "selection_p": special.chdtrc(n, about_zero),
        }

    return _tested("selection", draw, effects, dependence, sides, n - 1)


def families(effects: Sequence[ArrayLike], *, sides: int = 2, corr: float = 0.0) -> Scenario:
    """Normal statistics in families that are independent of one another.

    Any other scenario gets families from ``.assign(family=[...])``.

    Parameters
    ----------
    effects : list of array-like
        For each family, the means of its statistics.
    sides : {1, 2}, default 2
    corr : float, default 0
        The correlation of every pair within a family.

    Returns
    -------
    Scenario
        With the columns of `normal`, and ``family``, which counts from 1.

    Examples
    --------
    >>> families([[3, 0], [0, 0, 0]]).draw()["family"].tolist()
    [1, 1, 2, 2, 2]
    """
    listed = list(effects) if np.iterable(effects) else []
    if not listed or not all(map(np.iterable, listed)):
        raise InputError("effects= must hold a list for each family, such as [[3, 0], [0, 0, 0]].")
    parts = [read_values("effects", part) for part in listed]
    means, sizes = np.concatenate(parts), [part.size for part in parts]
    dependence = read_dependence(means.size, corr, "equal", sizes)
    family = np.repeat(np.arange(1, len(sizes) + 1), sizes)

    def draw(rng: np.random.Generator, count: int) -> Columns:
        return {"family": family, "estimate": means + dependence.noise.draw(rng, count), "se": 1.0}

    return _tested("families", draw, means, dependence, sides, None)


def binomial(
    rate1: ArrayLike,
    rate2: ArrayLike,
    n1: ArrayLike,
    n2: ArrayLike,
    *,
    alternative: Alternative = "two-sided",
) -> Scenario:
    """Independent counts of subjects with an event in two arms, compared by `fisher_exact`.

    Parameters
    ----------
    rate1, rate2 : float or array-like
        The chance of each event in each arm.
    n1, n2 : int or array-like
        The sizes of the arms.
    alternative : {"two-sided", "greater", "less"}
        "greater" is that arm 1's rate is higher.

    Returns
    -------
    Scenario
        With the columns ``null``, ``x1``, ``n1``, ``x2``, ``n2``, ``p`` and ``support``.

    Examples
    --------
    >>> binomial([0.3, 0.1, 0.1], 0.1, n1=50, n2=50).draw()["null"].tolist()
    [False, True, True]
    """
    first, second, size1, size2 = of_one_length(
        rate1=read_values("rate1", rate1, 0, 1),
        rate2=read_values("rate2", rate2, 0, 1),
        n1=read_values("n1", n1, 1, whole=True),
        n2=read_values("n2", n2, 1, whole=True),
    )
    arm1, arm2 = size1.astype(np.int64), size2.astype(np.int64)
    null = _true_nulls(first, second, alternative)

    def draw(rng: np.random.Generator, count: int) -> Columns:
        shape = (count, null.size)
        x1, x2 = rng.binomial(arm1, first, shape), rng.binomial(arm2, second, shape)
        return {"null": null, "x1": x1, "n1": arm1, "x2": x2, "n2": arm2}

    return of_arrays("binomial", draw, null.size).pipe(
        fisher_exact, x1="x1", n1="n1", x2="x2", n2="n2", alternative=alternative
    )


def poisson(
    mean1: ArrayLike, mean2: ArrayLike, *, alternative: Alternative = "two-sided"
) -> Scenario:
    """Independent Poisson counts in two arms of equal exposure, compared by `poisson_exact`.

    Parameters
    ----------
    mean1, mean2 : float or array-like
        The expected count of each event in each arm.
    alternative : {"two-sided", "greater", "less"}
        "greater" is that arm 1's mean is higher.

    Returns
    -------
    Scenario
        With the columns ``null``, ``x1``, ``x2``, ``p`` and ``support``.

    Examples
    --------
    >>> poisson(2, [10, 2, 2], alternative="less").draw()["null"].tolist()
    [False, True, True]
    """
    first, second = of_one_length(
        mean1=read_values("mean1", mean1, 0), mean2=read_values("mean2", mean2, 0)
    )
    null = _true_nulls(first, second, alternative)

    def draw(rng: np.random.Generator, count: int) -> Columns:
        shape = (count, null.size)
        return {"null": null, "x1": rng.poisson(first, shape), "x2": rng.poisson(second, shape)}

    return of_arrays("poisson", draw, null.size).pipe(
        poisson_exact, x1="x1", x2="x2", alternative=alternative
    )


def from_arrays(draw: DrawArrays) -> Scenario:
    """A scenario of your own that draws many replicates at once.

    This is much faster than giving `simulate` a function that draws one table at a time.

    Parameters
    ----------
    draw : callable
        ``draw(rng, replicates)`` returns a dict from column names to arrays, each with a line for
        each replicate and a column for each hypothesis. What is the same in all replicates may
        be a single line, or one value. All randomness must come from `rng`.

    Examples
    --------
    >>> from_arrays(lambda rng, n: {"p": rng.random((n, 5)), "null": True})
    <Scenario: from_arrays, 5 hypotheses>
    """
    trial = draw(np.random.default_rng(0), 2) if callable(draw) else None
    shapes = [np.shape(values) for values in trial.values()] if isinstance(trial, Mapping) else []
    size = max((shape[1] for shape in shapes if len(shape) == 2), default=0)
    if not size:
        raise InputError(
            "from_arrays() takes a function draw(rng, replicates) that returns a dict of arrays "
            "with a line for each replicate and a column for each hypothesis."
        )
    return of_arrays("from_arrays", draw, size)


def _tested(
    name: str,
    draw: Callable[[np.random.Generator, int], Columns],
    effects: FloatArray,
    dependence: Dependence,
    sides: int,
    dof: int | None,
) -> Scenario:
    """Add the truth and the p-values to drawn estimates and standard errors."""
    law = NullLaw(check.choice("sides", sides, (1, 2)), dof)
    truth = {"effect": effects, "null": effects <= 0 if law.sides == 1 else effects == 0}

    def with_p(rng: np.random.Generator, count: int) -> Mapping[str, Any]:
        columns = draw(rng, count)
        statistic = np.divide(columns["estimate"], columns["se"])
        p = law.tail(statistic) if law.sides == 1 else 2 * law.tail(np.abs(statistic))
        return {**truth, **columns, "p": p}

    return of_arrays(
        name, with_p, effects.size, corr=dependence.corr, sides=lambda: law.sides, dof=lambda: dof
    )


def _true_nulls(first: FloatArray, second: FloatArray, alternative: str) -> BoolArray:
    not_greater, not_less = at_most(first, second), at_most(second, first)
    true_where = {"two-sided": not_greater & not_less, "greater": not_greater, "less": not_less}
    return true_where[check.choice("alternative", alternative, true_where)]
