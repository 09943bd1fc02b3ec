"""A safety review of a very large trial, and exact tests of very large counts."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import pdmtp
from benchmarks.harness import Figure, cost

SUBJECTS, RECORDS, TERMS = 50_000, 10**6, 5_000


def trial() -> tuple[pd.DataFrame, pd.DataFrame]:
    """An ADAE of 20 usual variables, whose terms are as frequent as Zipf's law says, and ADSL."""
    rng = np.random.default_rng(0)

    def labels(stem: str, codes: np.ndarray) -> np.ndarray:
        return np.array([f"{stem}{n:05}" for n in range(codes.max() + 1)], dtype=object)[codes]

    def among(size: int, *values: str) -> np.ndarray:
        return np.array(values, dtype=object)[rng.integers(len(values), size=size)]

    adsl = pd.DataFrame({"STUDYID": "S1", "USUBJID": labels("S1-", np.arange(SUBJECTS))}).assign(
        SITEID=rng.integers(20, size=SUBJECTS),
        TRT01A=among(SUBJECTS, "Drug", "Placebo"),
        SEX=among(SUBJECTS, "F", "M"),
        AGE=rng.integers(18, 90, SUBJECTS),
        SAFFL="Y",
        TRTDURD=rng.integers(1, 365, SUBJECTS),
    )
    shares = 1 / np.arange(1, TERMS + 1)
    term = rng.choice(TERMS, RECORDS, p=shares / shares.sum())
    days = rng.integers(1, 365, RECORDS)
    adae = adsl.iloc[np.sort(rng.integers(SUBJECTS, size=RECORDS)), :-1]
    adae = adae.rename(columns={"TRT01A": "TRTA"}).assign(
        AESEQ=rng.integers(1, 40, RECORDS),
        AETERM=labels("Reported term ", term),
        AEDECOD=labels("PREFERRED TERM ", term),
        AEBODSYS=labels("SYSTEM ORGAN CLASS ", term % 27),
        AESEV=among(RECORDS, "MILD", "MODERATE", "SEVERE"),
        AESER=among(RECORDS, "Y", *"N" * 19),
        AESDTH=among(RECORDS, "Y", *"N" * 999),
        AEREL=among(RECORDS, "NONE", "POSSIBLE", "PROBABLE"),
        AEOUT=among(RECORDS, "RECOVERED/RESOLVED", "NOT RECOVERED/NOT RESOLVED"),
        ASTDT=pd.date_range("2020-01-01", periods=365).strftime("%Y-%m-%d")[days],
        ASTDY=days,
        AENDY=days + rng.integers(30, size=RECORDS),
        TRTEMFL=among(RECORDS, "N", *"Y" * 19),
    )
    return adae, adsl


def reports(total: int) -> pd.DataFrame:
    """10,000 tables, in which a tenth of `total` reports have the event."""
    rng = np.random.default_rng(0)
    x1, x2 = rng.binomial(total // 2, 0.1, (2, 10_000))
    return pd.DataFrame({"x1": x1, "n1": total // 2, "x2": x2, "n2": total // 2})


def figures() -> Iterator[Figure]:
    adae, adsl = trial()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "adae.csv")
        adae.to_csv(path, index=False)
        read = partial(pd.read_csv, path)
        review = partial(pdmtp.safety_review, read(), adsl, treatment="Drug", control="Placebo")
        name = "Safety review of 50,000 subjects, 1e6 records and 5,000 terms"
        for words, more in [
            ("", {}),
            (" in 20 strata", {"strata": "SITEID"}),
            (" with rates", {"exposure": "TRTDURD", "onset": "ASTDY"}),
        ]:
            yield cost(
                f"{name}{words}, to read_csv of its ADAE", partial(review, **more), read, 5, 2
            )
    test = partial(pdmtp.fisher_exact, x1="x1", n1="n1", x2="x2", n2="n2", support=False)
    yield cost(
        "Fisher's test without supports, 10,000 tables of 1e8 reports to tables of 1e4",
        partial(test, reports(10**8)),
        partial(test, reports(10**4)),
    )
