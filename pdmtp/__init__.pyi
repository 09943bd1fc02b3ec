# Written by `make stubs`. Do not edit.
# ruff: noqa
# fmt: off
"""Multiple testing as a pandas accessor: ``import pdmtp``, then ``df.mtp.holm()``."""
from pdmtp import schemas as schemas
from pdmtp.accessor import Accessor as Accessor
from pdmtp.errors import DoubtfulInputWarning as DoubtfulInputWarning
from pdmtp.procedures.inverse_sampling.enmn import EnmnFit as EnmnFit
from pdmtp.procedures.inverse_sampling.samples import ExtendedNegativeMultinomial as ExtendedNegativeMultinomial
from pdmtp.procedures.graphs.graph import Graph as Graph
from pdmtp.errors import InputError as InputError
from pdmtp.errors import NoGuaranteeWarning as NoGuaranteeWarning
from pdmtp.errors import PdmtpWarning as PdmtpWarning
from pdmtp.procedures.gatekeeping.subfamilies import SubfamilyDecision as SubfamilyDecision
from pdmtp.procedures.gatekeeping.subfamilies import SubfamilyTester as SubfamilyTester
from pdmtp._signatures import adaptive_bh as adaptive_bh
from pdmtp._signatures import adaptive_bonferroni as adaptive_bonferroni
from pdmtp._signatures import adaptive_holm as adaptive_holm
from pdmtp._signatures import adjust as adjust
from pdmtp._signatures import adverse_event_table as adverse_event_table
from pdmtp._signatures import benjamini_bogomolov as benjamini_bogomolov
from pdmtp._signatures import benjamini_liu as benjamini_liu
from pdmtp._signatures import bh as bh
from pdmtp._signatures import binomial_exact as binomial_exact
from pdmtp._signatures import bky as bky
from pdmtp._signatures import blockwise_bonferroni as blockwise_bonferroni
from pdmtp._signatures import blockwise_gatekeeping as blockwise_gatekeeping
from pdmtp._signatures import blockwise_weighted as blockwise_weighted
from pdmtp._signatures import bonferroni as bonferroni
from pdmtp._signatures import combination_test as combination_test
from pdmtp._signatures import combine as combine
from pdmtp._signatures import compare as compare
from pdmtp._signatures import conditional_fdr as conditional_fdr
from pdmtp._signatures import contrasts as contrasts
from pdmtp._signatures import correlated_holm as correlated_holm
from pdmtp._signatures import covariate_bh as covariate_bh
from pdmtp._signatures import covariate_bonferroni as covariate_bonferroni
from pdmtp.procedures.by_name import critical_values as critical_values
from pdmtp import datasets as datasets
from pdmtp._signatures import discrete_bh as discrete_bh
from pdmtp._signatures import discrete_bonferroni as discrete_bonferroni
from pdmtp._signatures import discrete_hochberg as discrete_hochberg
from pdmtp._signatures import discrete_holm as discrete_holm
from pdmtp._signatures import discrete_sidak as discrete_sidak
from pdmtp._signatures import disproportionality as disproportionality
from pdmtp._signatures import double_fdr as double_fdr
from pdmtp._signatures import dunnett as dunnett
from pdmtp._signatures import enmn_logit as enmn_logit
from pdmtp._signatures import fallback as fallback
from pdmtp.procedures.families.summaries import families as families
from pdmtp._signatures import fcp_ci as fcp_ci
from pdmtp._signatures import fcr_ci as fcr_ci
from pdmtp._signatures import fdp as fdp
from pdmtp._signatures import fisher_exact as fisher_exact
from pdmtp._signatures import fixed_sequence as fixed_sequence
from pdmtp.procedures.inputs.matrices import from_matrix as from_matrix
from pdmtp._signatures import gatekeeping as gatekeeping
from pdmtp._signatures import graphical as graphical
from pdmtp._signatures import group_bh as group_bh
from pdmtp._signatures import group_sequential as group_sequential
from pdmtp._signatures import hochberg as hochberg
from pdmtp._signatures import holm as holm
from pdmtp._signatures import holm_sidak as holm_sidak
from pdmtp._signatures import hommel as hommel
from pdmtp._signatures import intersections as intersections
from pdmtp._signatures import inverse_samples as inverse_samples
from pdmtp._signatures import letters as letters
from pdmtp._signatures import mantel_haenszel_exact as mantel_haenszel_exact
from pdmtp.procedures.correlation.adjustments import many_to_one_corr as many_to_one_corr
from pdmtp._signatures import max_t as max_t
from pdmtp.procedures.by_name import methods as methods
from pdmtp._signatures import p_filter as p_filter
from pdmtp._signatures import p_from as p_from
from pdmtp._signatures import pairwise as pairwise
from pdmtp._signatures import poisson_exact as poisson_exact
from pdmtp._signatures import qvalue as qvalue
from pdmtp.files.reading import read_table as read_table
from pdmtp._signatures import rejected as rejected
from pdmtp.reporting.page import report as report
from pdmtp._signatures import rom as rom
from pdmtp._signatures import roth as roth
from pdmtp._signatures import safety_review as safety_review
from pdmtp import scenarios as scenarios
from pdmtp._signatures import selective_gatekeeping as selective_gatekeeping
from pdmtp._signatures import seneta_chen as seneta_chen
from pdmtp._signatures import sequential_bounds as sequential_bounds
from pdmtp._signatures import shaffer as shaffer
from pdmtp._signatures import sidak as sidak
from pdmtp.simulation.running import simulate as simulate
from pdmtp._signatures import simultaneous_ci as simultaneous_ci
from pdmtp._signatures import stagewise as stagewise
from pdmtp._signatures import subfamilywise as subfamilywise
from pdmtp.procedures.summaries import summary as summary
from pdmtp.procedures.correlation.raw_data import t_tests as t_tests
from pdmtp._signatures import tarone as tarone
from pdmtp._signatures import tarone_holm as tarone_holm
from pdmtp.procedures.inputs.matrices import to_matrix as to_matrix
from pdmtp._signatures import top_ci as top_ci
from pdmtp._signatures import true_discoveries as true_discoveries
from pdmtp._signatures import tukey as tukey
from pdmtp._signatures import two_stage_bonferroni as two_stage_bonferroni
from pdmtp._signatures import unadjusted as unadjusted
from pdmtp._signatures import weighted_selective as weighted_selective
from pdmtp._signatures import westfall_young as westfall_young

__version__: str
__all__ = [
    "Accessor",
    "DoubtfulInputWarning",
    "EnmnFit",
    "ExtendedNegativeMultinomial",
    "Graph",
    "InputError",
    "NoGuaranteeWarning",
    "PdmtpWarning",
    "SubfamilyDecision",
    "SubfamilyTester",
    "adaptive_bh",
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
    "combination_test",
    "combine",
    "compare",
    "conditional_fdr",
    "contrasts",
    "correlated_holm",
    "covariate_bh",
    "covariate_bonferroni",
    "critical_values",
    "datasets",
    "discrete_bh",
    "discrete_bonferroni",
    "discrete_hochberg",
    "discrete_holm",
    "discrete_sidak",
    "disproportionality",
    "double_fdr",
    "dunnett",
    "enmn_logit",
    "fallback",
    "families",
    "fcp_ci",
    "fcr_ci",
    "fdp",
    "fisher_exact",
    "fixed_sequence",
    "from_matrix",
    "gatekeeping",
    "graphical",
    "group_bh",
    "group_sequential",
    "hochberg",
    "holm",
    "holm_sidak",
    "hommel",
    "intersections",
    "inverse_samples",
    "letters",
    "mantel_haenszel_exact",
    "many_to_one_corr",
    "max_t",
    "methods",
    "p_filter",
    "p_from",
    "pairwise",
    "poisson_exact",
    "qvalue",
    "read_table",
    "rejected",
    "report",
    "rom",
    "roth",
    "safety_review",
    "scenarios",
    "selective_gatekeeping",
    "seneta_chen",
    "sequential_bounds",
    "shaffer",
    "sidak",
    "simulate",
    "simultaneous_ci",
    "stagewise",
    "subfamilywise",
    "summary",
    "t_tests",
    "tarone",
    "tarone_holm",
    "to_matrix",
    "top_ci",
    "true_discoveries",
    "tukey",
    "two_stage_bonferroni",
    "unadjusted",
    "weighted_selective",
    "westfall_young",
]
