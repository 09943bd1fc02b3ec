"""Procedures that select rows by a second statistic, or estimate the number of true nulls."""

from pdmtp.procedures.selection.adaptive import adaptive_bonferroni, adaptive_holm
from pdmtp.procedures.selection.screening import (
    blockwise_bonferroni,
    blockwise_gatekeeping,
    blockwise_weighted,
    selective_gatekeeping,
    two_stage_bonferroni,
    weighted_selective,
)

__all__ = [
    "adaptive_bonferroni",
    "adaptive_holm",
    "blockwise_bonferroni",
    "blockwise_gatekeeping",
    "blockwise_weighted",
    "selective_gatekeeping",
    "two_stage_bonferroni",
    "weighted_selective",
]
