"""Doubts that the p column holds raw p-values, in full."""

from __future__ import annotations

from fractions import Fraction

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray
from pdmtp.table import names
from pdmtp.table.columns import column, shown
from pdmtp.table.doubts.evidence import MAX_ROWS, Evidence
from pdmtp.table.numbers import SAS_ZERO
from pdmtp.table.pvalues import SCALES

_MAX_DECIMALS = 8
_MAX_PERMUTATIONS = 100_001
_MIN_ROWS = 3  # to compare two columns


def named_as_adjusted(evidence: Evidence) -> str:
    """The name holds a word such as "padj", "FDR" or "qvalue"."""
    label = evidence.tests.p_label
    if not names.is_adjusted(label) or names.is_of_permutations(label):
        return ""
    return (
        f"The name {shown(label)} says that these p-values are adjusted already, so they would be "
        "adjusted twice. Use the raw p-values, naming their column with p=."
    )


def named_as_logarithm(evidence: Evidence) -> str:
    """The name says "log p" without saying which logarithm."""
    label = evidence.tests.p_label
    if not names.is_logarithm(label) or names.is_minus_log10(label):
        return ""
    return (
        f"The name {shown(label)} says that it holds logarithms, but its values were read as "
        f"p-values. Convert them first with p_from(), giving scale= as {SCALES}."
    )


def equal_to_adjusted(evidence: Evidence) -> str:
    """An adjusted column has the same values, of which three or more differ (g:Profiler)."""
    for label in evidence.others(names.is_adjusted):
        same = np.allclose(evidence.numbers(label), evidence.p, rtol=1e-9, atol=0)
        if same and np.unique(evidence.p).size >= _MIN_ROWS:
            return (
                f"Column {shown(evidence.tests.p_label)} equals {shown(label)}, so the tool seems "
                "to report adjusted p-values only, and they would be adjusted twice. Use them as "
                "they are, or get the raw p-values from the tool."
            )
    return ""


def above_its_statistic(evidence: Evidence) -> str:
    """Beside emmeans' "t.ratio" or "z.ratio", no p is below the raw one, and many are above."""
    label = next((name for name in ("t.ratio", "z.ratio") if name in evidence.labels), None)
    if label is None or not evidence.is_users(evidence.tests.p_label):
        return ""
    dof = evidence.numbers("df") if label == "t.ratio" else np.inf
    raw = 2 * special.stdtr(dof, -np.abs(evidence.numbers(label)))
    known = raw > 1e-4  # emmeans prints smaller ones as a bound
    ratios = evidence.p[known] / raw[known]
    if not ratios.size or ratios.min() < 0.95 or np.quantile(ratios, 0.75) < 1.2:
        return ""
    scale = "scale='t', dof='df'" if label == "t.ratio" else "scale='z'"
    return (
        f"The p-values in {shown(evidence.tests.p_label)} are larger than {label!r} implies: "
        "emmeans adjusts them by default, and they would be adjusted twice. Get the raw ones "
        f"with p_from(statistic={label!r}, {scale})."
    )


def nominal_beside_permutations(evidence: Evidence) -> str:
    """A column such as "p_beta" or "pval_perm" mostly exceeds what the best of two tests gives."""
    if not names.is_raw(evidence.tests.p_label):
        return ""
    found = evidence.others(names.is_of_permutations)
    for label in sorted(found, key=lambda label: "beta" not in str(label).lower()):
        other = evidence.numbers(label)
        known = (other <= 1) & (evidence.p < 1)
        if known.any() and np.mean((other > evidence.p * (2 - evidence.p))[known]) > 0.5:
            return (
                f"Column {shown(evidence.tests.p_label)} seems to hold the nominal p-value of the "
                f"best of many tests, as {shown(label)} is much larger and allows for that choice "
                f"by permutation. Pass p={shown(label)}."
            )
    return ""


def coarse_beside_logarithm(evidence: Evidence) -> str:
    """Every p-value is a power of ten, and another column has the logarithm (HOMER)."""
    others = [
        label for label in evidence.others(names.is_logarithm) if not names.is_adjusted(label)
    ]
    if not others or names.is_minus_log10(evidence.tests.p_label):
        return ""
    powers = np.log10(evidence.spread[evidence.spread > 0])
    if powers.size < _MIN_ROWS or not np.allclose(powers, powers.round()):
        return ""
    return (
        f"The p-values in {shown(evidence.tests.p_label)} are rounded to powers of ten. Get the "
        f"exact ones with p_from(statistic={shown(others[0])}), giving scale= as {SCALES}."
    )


def rounded_to_zero(evidence: Evidence) -> str:
    """Some p is 0, and the others have few decimals or are counts over a number of permutations.

    Zeros by underflow, beside values in full precision or with significant digits, are sound.
    """
    tests = evidence.tests
    if tests.p.min(initial=1) > SAS_ZERO or names.is_minus_log10(tests.p_label):
        return ""
    spread = evidence.spread
    cells = column(tests.df, tests.p_label, "p")
    between = spread[(spread > 0) & (spread != SAS_ZERO) & (spread < 1)]
    if cells.dtype.kind not in "iuf":  # text shows how a zero was printed
        printed = cells[tests.all_p == 0].iloc[:MAX_ROWS].astype(str)
        if printed.str.contains(r"[1-9].*[eE]-").all():
            return ""
    elif between.size < 2:
        return ""
    between = np.unique(between)
    if cells.dtype.name.lower().startswith("float32"):  # as the decimals were typed
        between = between.astype(np.float32).astype(str).astype(np.float64)
    step = _decimal_step(between) or _permutation_step(between)
    zeros = np.count_nonzero((tests.all_p == 0) | (tests.all_p == SAS_ZERO)) if step else 0
    if not zeros or not evidence.is_users(tests.p_label):
        return ""
    return (
        f"Column {shown(tests.p_label)} is exactly 0 in {zeros:,} of its rows, but is rounded or "
        f"counted in permutations, so a 0 may stand for as much as {step:.2g}. Every method "
        "rejects a 0. Use unrounded p-values, (b + 1) / (B + 1) for B permutations, or "
        f".clip(lower={step:.2g}) on the column."
    )


def _decimal_step(values: FloatArray) -> float:
    """The last decimal place, if all values have few, and the small ones hardly more."""
    places = np.arange(1, _MAX_DECIMALS + 1)
    scaled = values * 10.0 ** places[:, None]
    fits = np.abs(scaled - scaled.round()) <= 1e-12 * scaled
    if not values.size or not fits[-1].all():
        return 0.0
    needed = places[fits.argmax(axis=0)]
    significant_digits = values[-1] >= 0.01 and needed.max() > needed[values >= 0.01].max() + 2
    return 0.0 if significant_digits else 10.0 ** -int(needed.max())


def _permutation_step(values: FloatArray) -> float:
    """1 / B, if the smallest values are exact fractions, or each is 1 over a whole number."""
    smallest = values[:_MIN_ROWS]
    if not values.size or values[0] < 0.999 / _MAX_PERMUTATIONS:
        return 0.0
    fractions = [Fraction(value).limit_denominator(_MAX_PERMUTATIONS) for value in smallest]
    if np.allclose(smallest, list(map(float, fractions)), rtol=1e-14, atol=0):
        return 1 / max(fraction.denominator for fraction in fractions)
    # GSEA divides by another number of permutations in each row, and prints seven digits.
    if smallest.size == _MIN_ROWS and np.allclose(1 / smallest, (1 / smallest).round(), 2e-7, 0):
        return float(values[0])
    return 0.0
