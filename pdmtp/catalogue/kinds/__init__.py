"""The kinds of result. The edges ask a call's kind, and never look at the names of its columns."""

from pdmtp.catalogue.kinds.adjustment import ADJUSTMENT, Adjustment
from pdmtp.catalogue.kinds.base import Kind
from pdmtp.catalogue.kinds.interval import INTERVAL, Interval
from pdmtp.catalogue.kinds.raw_p import TEST
from pdmtp.catalogue.kinds.sets import SETS, SummaryOfSets

__all__ = [
    "ADJUSTMENT",
    "INTERVAL",
    "SETS",
    "TEST",
    "Adjustment",
    "Interval",
    "Kind",
    "SummaryOfSets",
]
