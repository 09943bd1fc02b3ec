"""Selecting families of hypotheses, and testing within them."""

from pdmtp.procedures.families.adjustments import (
    benjamini_bogomolov,
    conditional_fdr,
    double_fdr,
    group_bh,
    p_filter,
)
from pdmtp.procedures.families.summaries import families

__all__ = [
    "benjamini_bogomolov",
    "conditional_fdr",
    "double_fdr",
    "families",
    "group_bh",
    "p_filter",
]
