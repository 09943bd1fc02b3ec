"""Inverse samples: their distribution, and how to cut them from a sequence of observations."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pdmtp.catalogue.docstrings import cites
from pdmtp.catalogue.registry import require_frame
from pdmtp.errors import InputError, warn
from pdmtp.kernels.arrays import FloatArray
from pdmtp.procedures.inverse_sampling.categories import (
    COVARIATE,
    Labels,
    distinct_labels,
    read_columns,
    require_filled,
    special_mask,
)
from pdmtp.procedures.inverse_sampling.kernels import negative_multinomial as law
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label, column, listing, shown
from pdmtp.table.groups import key_labels, read_groups
from pdmtp.table.ordering import ordered_categorical

_SUM_ROUNDING = 1e-6  # forgives probabilities that have been through single precision


@cites("Dhar (1995); Zhu (2017)")
class ExtendedNegativeMultinomial:
    """The counts by category when trials go on until `k` have fallen in the special categories.

    With one special category it is the negative multinomial distribution, and with all of them
    special the multinomial. Source: Dhar (1995); Zhu (2017), section 4.2.

    Parameters
    ----------
    k : int
        The number of special events that ends a sample.
    probs : mapping, Series or sequence of float
        Each category's probability in one trial. A sequence's categories are 0, 1, 2, ...
    special : label or list of labels
        The special categories.

    Examples
    --------
    >>> law = ExtendedNegativeMultinomial(
    ...     k=2, probs={"mild": 0.6, "severe": 0.3, "fatal": 0.1}, special=["severe", "fatal"]
    ... )
    >>> law.mean().round(2).to_dict()
    {'mild': 3.0, 'severe': 1.5, 'fatal': 0.5}
    >>> round(law.pmf([1, 2, 0]), 3)
    0.108
    """

    def __init__(
        self, k: int, probs: Mapping[Any, float] | pd.Series[float] | ArrayLike, special: Labels
    ) -> None:
        self._k = check.count("k", k)
        try:
            given = pd.Series(probs, dtype=np.float64)
        except (TypeError, ValueError):
            raise InputError("probs= must be a list or a mapping of numbers.") from None
        values = given.to_numpy()
        if not ((values >= 0).all() and abs(values.sum() - 1) <= _SUM_ROUNDING):
            raise InputError(
                "probs= must give every category a probability of 0 or more, with a sum of 1, "
                f"not {listing(values)}."
            )
        self._categories = given.index
        self._probs: FloatArray = values / values.sum()
        self._special = special_mask(special, distinct_labels(given.index, "probs"))
        if not self._probs[self._special].any():
            raise InputError("The special categories have probability 0, so no sample would end.")
        self._means = law.expected_counts(self._k, self._probs, self._special)

    def __repr__(self) -> str:
        probs = dict(zip(self._categories, self._probs.tolist(), strict=True))
        special = self._categories[self._special].tolist()
        return f"ExtendedNegativeMultinomial(k={self._k}, probs={probs}, special={special})"

    def logpmf(self, counts: ArrayLike | Mapping[Any, int] | pd.DataFrame) -> float | FloatArray:
        """The log of `pmf`, which does not underflow."""
        values = self._ordered(counts)
        whole = (np.isfinite(values) & (values >= 0) & (values == np.floor(values))).all(axis=-1)
        with np.errstate(divide="ignore", invalid="ignore"):
            possible = whole & (values[..., self._special].sum(axis=-1) == self._k)
            logs = law.log_probability(values, self._probs, self._special)
        logs = np.where(np.isnan(values).any(axis=-1), np.nan, np.where(possible, logs, -np.inf))
        return logs if logs.ndim else float(logs)

    def pmf(self, counts: ArrayLike | Mapping[Any, int] | pd.DataFrame) -> float | FloatArray:
        """The probability of one sample's counts, or of each row of them; 0 if impossible.

        A mapping, a Series or a frame is matched by label, and an array by position.
        """
        probability = np.exp(self.logpmf(counts))
        return probability if probability.ndim else float(probability)

    def mean(self) -> pd.Series[float]:
        """The expected count of each category."""
        return pd.Series(self._means, index=self._categories, copy=True)

    def var(self) -> pd.Series[float]:
        """The variance of each count."""
        variances = law.count_variances(self._k, self._means, self._special)
        return pd.Series(variances, index=self._categories)

    def cov(self) -> pd.DataFrame:
        """The covariance matrix of the counts."""
        matrix = law.count_covariance(self._k, self._means, self._special)
        return pd.DataFrame(matrix, index=self._categories, columns=self._categories)

    def rvs(self, size: int = 1, *, seed: int | np.random.Generator = 0) -> pd.DataFrame:
        """Draw `size` samples, one to a row. The same `seed` gives the same samples."""
        if self._means.sum() > check.MAX_EXACT_INTEGER:
            raise InputError("The special categories are so rare that the counts would overflow.")
        if not isinstance(seed, np.random.Generator):
            seed = np.random.default_rng(check.seed(seed))
        size = check.count("size", size, least=0)
        counts = law.draw(self._k, self._probs, self._special, size, seed)
        return pd.DataFrame(counts, columns=self._categories)

    def _ordered(self, counts: Any) -> FloatArray:
        """Give counts as floats, with the categories along the last axis."""
        labels = self._categories.tolist()
        try:
            if isinstance(counts, pd.DataFrame):
                counts = counts[labels].to_numpy(np.float64, na_value=np.nan)
            elif isinstance(counts, Mapping | pd.Series):
                counts = np.stack([counts[label] for label in labels], axis=-1)
            values = np.asarray(counts, dtype=np.float64)
            if values.shape[-1:] == (len(labels),):
                return values
        except (KeyError, TypeError, ValueError):
            pass
        raise InputError(f"counts must hold a number for each category: {listing(labels)}.")


@cites("Zhu (2017)")
def inverse_samples(
    df: pd.DataFrame,
    *,
    category: Label,
    special: Labels,
    k: int = 1,
    covariates: Labels = None,
    by: Keys = None,
) -> pd.DataFrame:
    """Cut a sequence of observations into samples, each ending at its `k`-th special event.

    The rows are taken in their order. Those after the last finished sample are left out, with a
    warning. Source: Zhu (2017), section 4.2.3.

    Parameters
    ----------
    df : DataFrame
        One row for each observation. Shuffle a table that is sorted by category first.
    category : label
        The column that says into which category each observation fell.
    special : label or list of labels
        The values of that column that count towards `k`.
    k : int, default 1
    covariates : label or list of labels, optional
        Numeric columns that are constant within each sample, as those of the `by` groups are. One
        that varies is averaged, with a warning: the tests of `enmn_logit` are then invalid.
    by : label or list of labels, optional
        Cut each group of rows by itself.

    Returns
    -------
    DataFrame
        One row for each sample: the `by` columns, a column of counts named after each category,
        and the mean of each covariate. It is ready for `enmn_logit`.

    Examples
    --------
    >>> df = pd.DataFrame({"event": ["mild", "mild", "severe", "severe"], "dose": [5, 5, 5, 10]})
    >>> inverse_samples(df, category="event", special="severe", covariates="dose")
       mild  severe  dose
    0     2       1   5.0
    1     0       1  10.0
    """
    require_frame(df, "inverse_samples")
    k = check.count("k", k)
    cells = column(df, category, "category")
    require_filled(cells, cells.isna().to_numpy())
    try:
        stated = ordered_categorical(cells)
        outcomes = pd.Categorical(cells) if stated is None else stated
    except (TypeError, NotImplementedError):
        raise InputError(f"Column {shown(category)} must hold plain labels, not lists.") from None
    categories = outcomes.categories.tolist()
    is_special = special_mask(special, categories)[outcomes.codes]
    keys, averaged = key_labels(df, by), distinct_labels(covariates, "covariates")
    names = [*keys, *categories, *averaged]
    if clashes := [name for i, name in enumerate(names) if name in names[:i]]:
        raise InputError(
            f"The result would have two columns named {shown(clashes[0])}. The by= columns, the "
            "categories and the covariates need names that differ."
        )
    values = read_columns(df, averaged, "covariates", COVARIATE)

    rows, samples = law.cut(is_special, read_groups(df, keys), k)
    if rows.size < len(df):
        left_out = np.setdiff1d(np.arange(len(df)), rows)
        warn(
            f"No sample was finished for {left_out.size:,} of the {len(df):,} observations, as "
            f"fewer than k={k} special events follow. They are left out: "
            f"row {listing(df.index[left_out], 5)}."
        )
    first_values = values[rows[samples.first_rows]]
    varies = (values[rows] != first_values[samples.codes]).any(axis=0)
    if varies.any():
        _warn_of_averages([averaged[i] for i in np.flatnonzero(varies)], category, averaged)
    fell_in = outcomes.codes[rows]
    columns = [
        *(column(df, key, "by").array[rows[samples.first_rows]] for key in keys),
        *(samples.tally(fell_in == code) for code in range(len(categories))),
        *(samples.sum(covariate) / samples.sizes for covariate in values[rows].T),
    ]
    return pd.DataFrame(dict(zip(names, columns, strict=True)))


def _warn_of_averages(varying: list[Label], category: Label, covariates: list[Label]) -> None:
    warn(
        f"A covariate varies within a sample, and is averaged: {listing(varying)}. The mean of a "
        "short sample is more extreme than that of a long one, so the tests and intervals of "
        "enmn_logit on these samples are not valid. Fit the individual rows instead: "
        f"counts = pd.get_dummies(df[{shown(category)}]); "
        "pdmtp.enmn_logit(pd.concat([df, counts], axis=1), counts=list(counts), "
        f"special=list(counts), covariates={covariates!r})."
    )
