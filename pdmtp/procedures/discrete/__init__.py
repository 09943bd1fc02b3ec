"""Exact tests on counts, and the procedures that use their supports."""

from pdmtp.procedures.discrete.adjustments import (
    discrete_bh,
    discrete_bonferroni,
    discrete_hochberg,
    discrete_holm,
    discrete_sidak,
    roth,
    tarone,
    tarone_holm,
)
from pdmtp.procedures.discrete.exact import binomial_exact, fisher_exact, poisson_exact
from pdmtp.procedures.discrete.stratified import mantel_haenszel_exact

__all__ = [
    "binomial_exact",
    "discrete_bh",
    "discrete_bonferroni",
    "discrete_hochberg",
    "discrete_holm",
    "discrete_sidak",
    "fisher_exact",
    "mantel_haenszel_exact",
    "poisson_exact",
    "roth",
    "tarone",
    "tarone_holm",
]
