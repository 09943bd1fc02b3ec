"""A short tour on the shipped data."""

from __future__ import annotations

import pandas as pd

import pdmtp

REPORT = "pdmtp-demo-report.html"


def run() -> None:
    """Review a simulated trial and write its page, then analyse a gene study."""
    _adverse_events()
    _genes()


def _genes() -> None:
    genes = pdmtp.datasets.load("khan")
    print(f"2. Which of {len(genes):,} genes differ between two tumours? (Khan et al. 2001)")
    compared = pdmtp.summary(pdmtp.compare(genes, ["unadjusted", "holm", "bh", "qvalue"]))
    _show(compared[["method", "error_rate", "alpha", "rejected"]])
    print("   The strongest, from genes.mtp.bh():")
    _show(pdmtp.bh(genes).nsmallest(3, "p")[["gene", "logFC", "p", "p_adj", "reject"]])


def _adverse_events() -> None:
    adae, adsl = map(pdmtp.datasets.load, ("simulated_adae", "simulated_adsl"))
    print(
        f"1. Which adverse events are signals, in a simulated trial of {len(adsl)} subjects?\n"
        '   pdmtp.safety_review(adae, adsl, treatment=["Low dose", "High dose"], control="Placebo")'
    )
    review = pdmtp.safety_review(adae, adsl, treatment=["Low dose", "High dose"], control="Placebo")
    shown = review[(review["scope"] == "any") | review["reject"]].fillna({"term": "Any event"})
    _show(shown[["treatment", "term", "x1", "n1", "x2", "n2", "p", "p_adj", "reject"]])
    pdmtp.report(review, REPORT, title="A simulated trial: adverse events", side_by_side=True)
    print(f"   The page for a medical reviewer is in {REPORT}\n")


def _show(table: pd.DataFrame) -> None:
    lines = table.to_string(index=False, na_rep="", float_format="{:.3g}".format).splitlines()
    print("", *(f"     {line}" for line in lines), "", sep="\n")
