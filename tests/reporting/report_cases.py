"""Results that the tests of the report share."""

import pandas as pd

import pdmtp

COUNTS = {"x1": "x1", "n1": "n1", "x2": "x2", "n2": "n2"}
MARKUP = "<b>x</b><script>document.title='ran'</script><img src=x>\"'&amp; {n}"


def mmrv():
    return pdmtp.datasets.load("mmrv").mtp.fisher_exact(**COUNTS)


def mmrv_review():
    return mmrv().mtp.conditional_fdr(family="body_system", threshold=0.1, alpha=0.1)


def trial(name, arms=("Low", "High"), control="Placebo", **arguments):
    """Tested counts for two doses, in which the event `name` affects 20, 0 and 20 of 30."""
    adsl = pd.DataFrame({"USUBJID": range(90), "TRT01A": [*arms, control] * 30, "SAFFL": "Y"})
    records = [(who, name, name, "Y") for who in range(60) if who % 3 != 1]
    records += [(who, "Skin", "Rash", "Y") for who in range(7)]
    adae = pd.DataFrame(records, columns=["USUBJID", "AEBODSYS", "AEDECOD", "TRTEMFL"])
    table = pdmtp.adverse_event_table(adae, adsl, treatment=arms, control=control, **arguments)
    return table.mtp.fisher_exact(**COUNTS)


def review_full_of(words):
    tests = trial(words, (f"1 {words}", f"2 {words}"), words).assign(**{words: words})
    return tests.mtp.conditional_fdr(family="body_system", by=["treatment", words])


def plain_full_of(words):
    df = pd.DataFrame({words: words, "p": [0.001, 0.5]}, pd.Index([words] * 2, name=f"{words}!"))
    return df.mtp.p_filter(family=words, by=f"{words}!", prefix=words)
