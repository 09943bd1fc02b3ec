"""The logit model for inverse samples (Zhu 2017, chapter 4)."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import compress
from typing import Any, Literal

import numpy as np
import pandas as pd
from pandas.api.types import is_hashable
from scipy.special import chdtrc, ndtr, ndtri

from pdmtp.catalogue.docstrings import cites
from pdmtp.catalogue.registry import require_frame
from pdmtp.errors import InputError, NoGuaranteeWarning, warn
from pdmtp.kernels.arrays import BoolArray, FloatArray, at_most
from pdmtp.procedures.inverse_sampling.categories import (
    CATEGORY_COUNT,
    COVARIATE,
    Labels,
    distinct_labels,
    read_columns,
    special_mask,
)
from pdmtp.procedures.inverse_sampling.kernels import logit
from pdmtp.procedures.inverse_sampling.kernels import negative_multinomial as law
from pdmtp.table import arguments as check
from pdmtp.table.columns import Label, listing, shown

_INTERCEPT = "intercept"
_SMALL_COUNT, _SMALL_SHARE = 5, 0.2  # Cochran's rule for a chi-squared approximation
_DOUBTFUL_EXCESS, _ABSURD_EXCESS = 2, 1e8  # of the expected trials over the observed ones


@dataclass(frozen=True, eq=False)
class _Samples:
    """The validated input. `counts` and `special` follow the order of `categories`."""

    index: pd.Index[Any]
    categories: list[Label]
    covariates: list[Label]
    reference: int
    special: BoolArray
    counts: FloatArray
    x: FloatArray

    @property
    def k(self) -> FloatArray:
        return np.asarray(self.counts[:, self.special].sum(axis=1))

    @property
    def reference_last(self) -> list[int]:
        """The order of the categories in the kernel."""
        return sorted(range(len(self.categories)), key=lambda place: place == self.reference)

    @property
    def compared(self) -> list[Label]:
        """The categories that have coefficients."""
        return [self.categories[place] for place in self.reference_last[:-1]]


@cites("Zhu (2017); Dhar (1995)")
def enmn_logit(
    df: pd.DataFrame,
    *,
    counts: Labels,
    special: Labels,
    covariates: Labels = None,
    reference: Label | None = None,
    published: bool = False,
) -> EnmnFit:
    """Fit the extended negative multinomial logit model to inverse samples.

    Each row is a sample that went on until a set number of special events had been seen. The log
    of each category's probability over the reference's is linear in the covariates. With all
    categories special, this is the ordinary multinomial logit model.

    Assumes: independent trials, with the same probabilities throughout a sample. Tests and
    intervals are Wald's, for many trials, and are not adjusted for multiplicity.
    Source: Zhu (2017), chapter 4.

    Parameters
    ----------
    df : DataFrame
        One row for each sample.
    counts : list of labels
        The columns of counts, one for each category.
    special : label or list of labels
        Those of them whose events stop the sampling. Their sum is the row's k, which may vary.
    covariates : label or list of labels, optional
        Numeric or boolean columns. An intercept is always added.
    reference : label, optional
        The category with which the others are compared; by default the last of `counts`.
    published : bool, default False
        Use equation 4.4.6 as printed, whose standard errors are too small.

    Returns
    -------
    EnmnFit

    Examples
    --------
    >>> df = pd.DataFrame({"dose": [0, 0, 1, 1], "mild": [28, 32, 9, 11], "severe": [5, 5, 5, 5]})
    >>> fit = enmn_logit(df, counts=["severe", "mild"], special="severe", covariates="dose")
    >>> fit.coefficients.round(3)
      category       term  estimate     se      p
    0   severe  intercept    -1.792  0.342  0.000
    1   severe       dose     1.099  0.516  0.033
    """
    require_frame(df, "enmn_logit")
    published = check.flag("published", published)
    samples = _read_samples(df, counts, special, covariates, reference)
    published &= samples.counts.shape[1] > 2  # the stray factor stands between two logits
    try:
        basis = logit.orthogonal_basis(samples.x)
        coefficients = logit.maximise(basis.design, samples.counts[:, samples.reference_last])
    except logit.Collinear as collinear:
        raise _collinearity(samples, collinear.covariate) from None
    except logit.Separated as separated:
        raise _separation(samples, basis, separated.direction) from None
    if published:
        warn(
            "enmn_logit(published=True) follows equation 4.4.6 as printed, which makes standard "
            "errors too small. Leave published= out for the corrected ones.",
            NoGuaranteeWarning,
        )
    return EnmnFit(samples, basis, coefficients, published)


def _read_samples(
    df: pd.DataFrame, counts: Labels, special: Labels, covariates: Labels, reference: Label | None
) -> _Samples:
    if isinstance(counts, set | frozenset) and reference is None:
        raise InputError("counts= is a set, which has no last category. Pass a list.")
    categories, terms = distinct_labels(counts, "counts"), distinct_labels(covariates, "covariates")
    if len(categories) < 2:
        raise InputError("counts= must list at least two columns, one for each category.")
    if reference is not None and not (is_hashable(reference) and reference in categories):
        raise InputError(f"reference= must be one of {listing(categories)}, not {reference!r}.")
    if _INTERCEPT in terms:
        raise InputError(f"An {_INTERCEPT} is always added. Drop or rename that covariate.")
    if both := [term for term in terms if term in categories]:
        raise InputError(f"{listing(both)} cannot be in both counts= and covariates=.")
    samples = _Samples(
        index=df.index,
        categories=categories,
        covariates=terms,
        reference=categories.index(categories[-1] if reference is None else reference),
        special=special_mask(special, categories),
        counts=read_columns(df, categories, "counts", CATEGORY_COUNT),
        x=read_columns(df, terms, "covariates", COVARIATE),
    )
    if not len(df):
        raise InputError("The table has no rows, so there is nothing to fit.")
    if not samples.k.all():
        raise InputError(
            "Every sample ends with a special event, but there is no special event "
            f"({listing(compress(categories, samples.special))}) in row "
            f"{listing(df.index[samples.k == 0], 5)}. Check special=, or drop the samples that "
            "were not finished."
        )
    if unseen := list(compress(categories, samples.counts.sum(axis=0) == 0)):
        raise InputError(
            f"No row has a count in {listing(unseen)}, whose log odds are then minus infinity "
            "(separation). Leave such a category out of counts=."
        )
    return samples


def _collinearity(samples: _Samples, covariate: int) -> InputError:
    name, earlier = samples.covariates[covariate], samples.covariates[:covariate]
    if len(samples.index) <= len(samples.covariates):
        cause = f"{len(samples.index)} rows cannot determine {len(samples.covariates) + 1} terms"
    elif earlier and np.ptp(samples.x[:, covariate]) > 0:
        cause = f"{shown(name)} is a linear combination of the intercept and {listing(earlier)}"
    else:
        cause = f"{shown(name)} is constant, like the intercept"
    return InputError(f"The covariates are collinear: {cause}. Leave {shown(name)} out.")


def _separation(samples: _Samples, basis: logit.Basis, direction: FloatArray) -> InputError:
    """Name the coefficients that have run away, judged per standard deviation of their term."""
    size = np.abs(direction @ basis.to_terms.T)[:, 1:] * samples.x.std(axis=0)
    large = size >= 0.25 * size.max(initial=0)
    terms = list(compress(samples.covariates, large.any(axis=0)))
    rows = list(compress(samples.compared, large.any(axis=1)))
    return InputError(
        "The data show separation: the covariates rule a category out in some rows, exactly or to "
        "within rounding, so the likelihood has no maximum. The coefficients of "
        f"{listing(terms) or 'the intercept'} for {listing(rows or samples.compared)} grow "
        "fastest. Leave such a covariate out, merge rare categories, or add data."
    )


def _check_sample_sizes(samples: _Samples, probs: FloatArray) -> None:
    """The information counts expected trials, so a sample that ended far too soon inflates it."""
    observed = samples.counts.sum(axis=1)
    with np.errstate(divide="ignore", over="ignore"):
        expected = samples.k / probs[:, samples.special].sum(axis=1)
        excess = expected.sum() / observed.sum()
    if excess <= _DOUBTFUL_EXCESS:
        return
    worst = int(np.argmax(expected - observed))
    message = (
        f"The model does not fit: it expects {expected[worst]:.3g} trials in row "
        f"{shown(samples.index[worst])}, which has {observed[worst]:,.0f}, and its standard errors "
        "count the expected trials. Check that row, and the form of the covariates."
    )
    if excess > _ABSURD_EXCESS:
        raise InputError(message)
    warn(message)


class EnmnFit:
    """A fitted model, as `enmn_logit` returns it. It prints as its `summary`."""

    def __init__(
        self, samples: _Samples, basis: logit.Basis, coefficients: FloatArray, published: bool
    ) -> None:
        self._samples, self._published = samples, published
        self._estimates = coefficients @ basis.to_terms.T
        self._log_probs = self._log_probabilities(basis.design, coefficients)
        self._probs = np.exp(self._log_probs)
        _check_sample_sizes(samples, self._probs)
        self._means = law.expected_counts(samples.k, self._probs, samples.special)
        information = logit.information(
            basis.design,
            self._probs[:, samples.reference_last],
            self._means.sum(axis=1),
            published=published,
        )
        to_terms = np.kron(np.eye(len(coefficients)), basis.to_terms)
        root = np.linalg.solve(np.linalg.cholesky(information), to_terms.T)
        self._covariance = root.T @ root

    def __repr__(self) -> str:
        return self.summary()

    @property
    def coefficients(self) -> pd.DataFrame:
        """A table of hypotheses: ``category``, ``term``, ``estimate``, ``se`` and Wald's ``p``."""
        estimate, se = self._estimates.ravel(), np.sqrt(np.diag(self._covariance))
        table = self._labels().to_frame(index=False)
        return table.assign(estimate=estimate, se=se, p=2 * ndtr(-np.abs(estimate / se)))

    @property
    def covariance(self) -> pd.DataFrame:
        """The inverse of the expected information, labelled by category and term."""
        labels = self._labels()
        return pd.DataFrame(self._covariance.copy(), index=labels, columns=labels)

    @property
    def log_likelihood(self) -> float:
        """The log-likelihood at its maximum, with all constants."""
        samples = self._samples
        return float(law.log_probability(samples.counts, self._probs, samples.special).sum())

    @property
    def goodness_of_fit(self) -> pd.DataFrame:
        """The rows "deviance" and "pearson", with ``statistic``, ``dof`` and ``p``.

        ``p`` is missing where the chi-squared approximation fails: if over a fifth of the expected
        counts are below 5, as they always are with k = 1, or if no degree of freedom is left.
        """
        counts = self._samples.counts
        deviance = np.sum(logit.deviance_residuals(counts, self._probs) ** 2)
        statistics = np.array([deviance, logit.pearson_statistic(counts, self._probs, self._means)])
        dof = len(counts) * len(self._estimates) - self._estimates.size
        small = ~at_most(_SMALL_COUNT, self._means)
        p = chdtrc(dof, statistics) if dof and small.mean() <= _SMALL_SHARE else np.nan
        table = {"statistic": statistics, "dof": dof, "p": p}
        return pd.DataFrame(table, index=["deviance", "pearson"])

    def conf_int(self, alpha: float = 0.05) -> pd.DataFrame:
        """`coefficients` with Wald's intervals, ``ci_low`` and ``ci_high``, not adjusted."""
        table = self.coefficients
        margin = -ndtri(check.fraction("alpha", alpha) / 2) * table["se"]
        return table.assign(ci_low=table["estimate"] - margin, ci_high=table["estimate"] + margin)

    def wald_tests(self) -> pd.DataFrame:
        """Test each covariate in all categories at once: ``term``, ``statistic``, ``dof``, ``p``.

        Unlike the tests in `coefficients`, these do not depend on the reference.
        """
        dof, terms = self._estimates.shape
        statistics = np.empty(terms - 1)
        for term in range(1, terms):
            estimates, block = self._estimates[:, term], self._covariance[term::terms, term::terms]
            statistics[term - 1] = estimates @ np.linalg.solve(block, estimates)
        table = {"statistic": statistics, "dof": dof, "p": chdtrc(dof, statistics)}
        return pd.DataFrame({"term": self._samples.covariates, **table})

    def predict(self, df: pd.DataFrame | None = None, *, k: int | None = None) -> pd.DataFrame:
        """Each category's probability in one trial, or with `k` its expected count in a sample.

        `df` holds new values of the covariates; by default they are those that were fitted. A row
        with a missing covariate gives missing values.
        """
        samples = self._samples
        index, log_probs = samples.index, self._log_probs
        if df is not None:
            require_frame(df, "predict")
            x = read_columns(df, samples.covariates, "covariates", COVARIATE, complete=False)
            design = np.column_stack([np.ones(len(df)), x])
            index, log_probs = df.index, self._log_probabilities(design, self._estimates)
        if k is None:
            values = np.exp(log_probs)
        else:
            with np.errstate(over="ignore"):  # rescaled, as the special probabilities can underflow
                odds = np.exp(log_probs - log_probs[:, samples.special].max(axis=1, keepdims=True))
                values = law.expected_counts(check.count("k", k), odds, samples.special)
        return pd.DataFrame(values, index=index, columns=samples.categories)

    def residuals(self, kind: Literal["pearson", "deviance"] = "pearson") -> pd.DataFrame:
        """A residual for each count.

        "pearson" is the count less its mean, over its standard deviation under inverse sampling;
        it is 0 for a sole special category, whose count is fixed. The squares of the "deviance"
        residuals sum to the deviance.
        """
        samples = self._samples
        if check.choice("kind", kind, ("pearson", "deviance")) == "deviance":
            values = logit.deviance_residuals(samples.counts, self._probs)
        else:
            spread = np.sqrt(law.count_variances(samples.k, self._means, samples.special))
            gap = samples.counts - self._means
            values = np.divide(gap, spread, out=np.zeros_like(gap), where=spread > 0)
        return pd.DataFrame(values, index=samples.index, columns=samples.categories)

    def summary(self, alpha: float = 0.05) -> str:
        """The design, the coefficients with their intervals, and the fit, as text."""
        samples, table = self._samples, self.conf_int(alpha)
        formats: dict[Any, Any] = dict.fromkeys(table.columns[2:], "{:#.4g}".format)
        lines = [
            "Extended negative multinomial logit model",
            f"Samples: {len(samples.index):,}. Trials: {samples.counts.sum():,.0f}. "
            f"Special: {listing(compress(samples.categories, samples.special))}. "
            f"Reference: {shown(samples.categories[samples.reference])}.",
            "",
            table.to_string(index=False, formatters=formats | {"p": "{:#.2g}".format}),
            "",
            f"Wald tests and {100 * (1 - alpha):g}% intervals, not adjusted for multiplicity.",
            f"Log-likelihood: {self.log_likelihood:.2f}",
        ]
        for name, (statistic, dof, p) in self.goodness_of_fit.iterrows():
            reason = "the counts are too small" if dof else "the model is saturated"
            verdict = f"no test, as {reason}" if np.isnan(p) else f"p = {p:#.2g}"
            lines.append(f"{str(name).title()}: {statistic:.2f} on {dof:,.0f} dof ({verdict})")
        if self._published:
            lines.append("The standard errors follow equation 4.4.6 as printed, and are too small.")
        return "\n".join(lines)

    def _labels(self) -> pd.MultiIndex:
        terms = [_INTERCEPT, *self._samples.covariates]
        pairs = [(category, term) for category in self._samples.compared for term in terms]
        return pd.MultiIndex.from_tuples(pairs, names=["category", "term"])

    def _log_probabilities(self, design: FloatArray, coefficients: FloatArray) -> FloatArray:
        log_probs = logit.log_probabilities(design, coefficients)
        return log_probs[:, np.argsort(self._samples.reference_last)]
