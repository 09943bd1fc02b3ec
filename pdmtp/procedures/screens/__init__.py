"""Large screens: covariate weights, bounds for chosen sets, and tests of whole groups."""

from pdmtp.procedures.screens.combining import combine
from pdmtp.procedures.screens.sets import true_discoveries
from pdmtp.procedures.screens.stages import stagewise
from pdmtp.procedures.screens.weighting import covariate_bh, covariate_bonferroni

__all__ = ["combine", "covariate_bh", "covariate_bonferroni", "stagewise", "true_discoveries"]
