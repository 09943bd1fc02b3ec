"""Test statistics with a known or resampled joint distribution."""

from pdmtp.procedures.correlation.adjustments import (
    correlated_holm,
    many_to_one_corr,
    max_t,
    seneta_chen,
)
from pdmtp.procedures.correlation.raw_data import t_tests, westfall_young

__all__ = [
    "correlated_holm",
    "many_to_one_corr",
    "max_t",
    "seneta_chen",
    "t_tests",
    "westfall_young",
]
