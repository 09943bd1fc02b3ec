"""Multiple testing as a pandas accessor: ``import pdmtp``, then ``df.mtp.holm()``."""

import importlib
from typing import TYPE_CHECKING

from pdmtp import datasets
from pdmtp.errors import InputError, NoGuaranteeWarning, PdmtpWarning
from pdmtp.files import read_table
from pdmtp.procedures.by_name import adjust, compare, critical_values, methods
from pdmtp.procedures.classical.false_discovery import benjamini_liu, bh, bky, fdp, qvalue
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
from pdmtp.procedures.correlation.adjustments import (
    correlated_holm,
    many_to_one_corr,
    max_t,
    seneta_chen,
)
from pdmtp.procedures.correlation.raw_data import t_tests, westfall_young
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
from pdmtp.procedures.families.adjustments import (
    benjamini_bogomolov,
    conditional_fdr,
    double_fdr,
    group_bh,
    p_filter,
)
from pdmtp.procedures.families.summaries import families
from pdmtp.procedures.gatekeeping.ordered import fallback, fixed_sequence, gatekeeping
from pdmtp.procedures.gatekeeping.subfamilies import (
    SubfamilyDecision,
    SubfamilyTester,
    subfamilywise,
)
from pdmtp.procedures.graphs import Graph, graphical
from pdmtp.procedures.intervals.selected import fcp_ci, fcr_ci
from pdmtp.procedures.inverse_sampling.enmn import EnmnFit, enmn_logit
from pdmtp.procedures.inverse_sampling.samples import ExtendedNegativeMultinomial, inverse_samples
from pdmtp.procedures.safety.adverse_events import adverse_event_table
from pdmtp.procedures.selection.adaptive import adaptive_bonferroni, adaptive_holm
from pdmtp.procedures.selection.screening import (
    blockwise_bonferroni,
    blockwise_gatekeeping,
    blockwise_weighted,
    selective_gatekeeping,
    two_stage_bonferroni,
    weighted_selective,
)
from pdmtp.procedures.summaries import summary
from pdmtp.reporting import report
from pdmtp.simulation import scenarios, simulate

__version__ = "0.1.0"
__all__ = [
    "EnmnFit",
    "ExtendedNegativeMultinomial",
    "Graph",
    "InputError",
    "NoGuaranteeWarning",
    "PdmtpWarning",
    "SubfamilyDecision",
    "SubfamilyTester",
    "adaptive_bonferroni",
    "adaptive_holm",
    "adjust",
    "adverse_event_table",
    "benjamini_bogomolov",
    "benjamini_liu",
    "bh",
    "binomial_exact",
    "bky",
    "blockwise_bonferroni",
    "blockwise_gatekeeping",
    "blockwise_weighted",
    "bonferroni",
    "compare",
    "conditional_fdr",
    "correlated_holm",
    "critical_values",
    "datasets",
    "discrete_bh",
    "discrete_bonferroni",
    "discrete_hochberg",
    "discrete_holm",
    "discrete_sidak",
    "double_fdr",
    "enmn_logit",
    "fallback",
    "families",
    "fcp_ci",
    "fcr_ci",
    "fdp",
    "fisher_exact",
    "fixed_sequence",
    "gatekeeping",
    "graphical",
    "group_bh",
    "hochberg",
    "holm",
    "holm_sidak",
    "hommel",
    "inverse_samples",
    "many_to_one_corr",
    "max_t",
    "methods",
    "p_filter",
    "poisson_exact",
    "qvalue",
    "read_table",
    "report",
    "rom",
    "roth",
    "scenarios",
    "selective_gatekeeping",
    "seneta_chen",
    "sidak",
    "simulate",
    "subfamilywise",
    "summary",
    "t_tests",
    "tarone",
    "tarone_holm",
    "two_stage_bonferroni",
    "unadjusted",
    "weighted_selective",
    "westfall_young",
]

importlib.import_module("pdmtp.accessor")  # last, as it binds the functions imported above

if TYPE_CHECKING:
    from pdmtp import schemas as schemas
else:

    def __getattr__(name: str) -> object:
        if name == "schemas":  # on first use, since pandera is slow to import
            return importlib.import_module("pdmtp.schemas")
        raise AttributeError(f"module 'pdmtp' has no attribute {name!r}")
