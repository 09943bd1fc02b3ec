"""The classical procedures for the familywise error rate and for false discoveries."""

from pdmtp.procedures.classical.false_discovery import benjamini_liu, bh, bky, fdp
from pdmtp.procedures.classical.familywise import (
    bonferroni,
    hochberg,
    holm,
    holm_sidak,
    hommel,
    rom,
    sidak,
    unadjusted,
)
from pdmtp.procedures.classical.null_share import adaptive_bh, qvalue

__all__ = [
    "adaptive_bh",
    "benjamini_liu",
    "bh",
    "bky",
    "bonferroni",
    "fdp",
    "hochberg",
    "holm",
    "holm_sidak",
    "hommel",
    "qvalue",
    "rom",
    "sidak",
    "unadjusted",
]
