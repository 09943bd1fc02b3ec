"""A short tour on the shipped data."""

from __future__ import annotations

import pandas as pd

import pdmtp

REPORT = "pdmtp-demo-report.html"


def run() -> None:
    """Analyse the gene study and the vaccine trial, and write the trial's report."""
    _genes()
    _adverse_events()


def _genes() -> None:
    genes = pdmtp.datasets.load("khan")
    print(f"1. Which of {len(genes):,} genes differ between two tumours? (Khan et al. 2001)")
    compared = pdmtp.summary(pdmtp.compare(genes, ["unadjusted", "holm", "bh", "qvalue"]))
    _show(compared[["method", "error_rate", "alpha", "rejected"]])
    print("   The strongest, from genes.mtp.bh():")
    _show(pdmtp.bh(genes).nsmallest(3, "p")[["gene", "logFC", "p", "p_adj", "reject"]])


def _adverse_events() -> None:
    events = pdmtp.fisher_exact(pdmtp.datasets.load("mmrv"), x1="x1", n1="n1", x2="x2", n2="n2")
    print(
        f"2. Which of {len(events)} adverse events of a vaccine are signals? "
        "(Mehrotra and Heyse 2004)\n"
        f"   Holm's procedure flags {pdmtp.holm(events, alpha=0.1)['reject'].sum()} at alpha = 0.1."
    )
    result = pdmtp.conditional_fdr(events, family="body_system", threshold=0.1, alpha=0.1)
    print("   conditional_fdr(threshold=0.1, alpha=0.1) selects these body systems:")
    systems = pdmtp.families(result).reset_index()
    _show(systems.loc[systems["selected"], ["body_system", "tests", "min_p", "rejected"]])
    print("   and flags in them:")
    _show(result.loc[result["reject"], ["term", "x1", "n1", "x2", "n2", "p", "p_adj"]])
    pdmtp.report(result, REPORT, title="MMRV vaccine: adverse events", arms=("MMRV", "MMR"))
    print(f"   The report for a medical reviewer is in {REPORT}")


def _show(table: pd.DataFrame) -> None:
    lines = table.to_string(index=False, float_format="{:.3g}".format).splitlines()
    print("", *(f"     {line}" for line in lines), "", sep="\n")
