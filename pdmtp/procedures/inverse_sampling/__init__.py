"""Inverse samples and their logit model."""

from pdmtp.procedures.inverse_sampling.enmn import EnmnFit, enmn_logit
from pdmtp.procedures.inverse_sampling.samples import ExtendedNegativeMultinomial, inverse_samples

__all__ = ["EnmnFit", "ExtendedNegativeMultinomial", "enmn_logit", "inverse_samples"]
