"""A short tour on the shipped data."""

from __future__ import annotations

import pdmtp


def run() -> None:
    """Analyse the gene study and the vaccine trial, and write the trial's report."""
    genes = pdmtp.datasets.load("khan")
    print(f"Ewing's sarcoma against rhabdomyosarcoma: {len(genes):,} genes (Khan et al. 2001)\n")
    compared = pdmtp.summary(pdmtp.compare(genes, ["unadjusted", "holm", "bh", "qvalue"]))
    print(compared[["method", "error_rate", "alpha", "rejected"]].to_string(index=False))
