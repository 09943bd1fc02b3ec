"""Run ``python -m tools.simulated_trial``: write the ADaM pair that ships as ``simulated_*``."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pandas as pd

FOLDER = Path(__file__).parents[1] / "datasets"
ARMS = {"Placebo": 0.0, "Low dose": 0.5, "High dose": 1.0}
SUBJECTS_EACH = 120
# The mean number of records in a full course of placebo, by body system and term.
RATES = {
    "Cardiac disorders": {"Atrial fibrillation": 0.01, "Bradycardia": 0.01, "Palpitations": 0.02},
    "Gastrointestinal disorders": {
        "Abdominal pain": 0.04,
        "Constipation": 0.04,
        "Diarrhoea": 0.08,
        "Dry mouth": 0.01,
        "Dyspepsia": 0.02,
        "Nausea": 0.08,
        "Pancreatitis": 0.004,
        "Vomiting": 0.03,
    },
    "General disorders": {"Chills": 0.006, "Fatigue": 0.09, "Oedema": 0.02, "Pyrexia": 0.02},
    "Infections": {
        "Bronchitis": 0.02,
        "Cystitis": 0.01,
        "Influenza": 0.02,
        "Nasopharyngitis": 0.12,
        "Pneumonia": 0.01,
        "Sepsis": 0.004,
        "Sinusitis": 0.01,
    },
    "Musculoskeletal disorders": {"Arthralgia": 0.04, "Back pain": 0.06, "Myalgia": 0.02},
    "Nervous system disorders": {
        "Dizziness": 0.04,
        "Headache": 0.15,
        "Migraine": 0.006,
        "Paraesthesia": 0.006,
        "Somnolence": 0.02,
        "Syncope": 0.006,
        "Tremor": 0.006,
    },
    "Skin disorders": {"Alopecia": 0.004, "Eczema": 0.006, "Pruritus": 0.02, "Rash": 0.02},
}
EFFECTS = {"Nausea": 7.0, "Vomiting": 8.0, "Dizziness": 6.0}  # the rate ratios of the high dose
GRAVE = ["Atrial fibrillation", "Pancreatitis", "Pneumonia", "Sepsis", "Syncope"]


def draw(seed: int = 0) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Give ADAE and ADSL."""
    rng, n = np.random.default_rng(seed), SUBJECTS_EACH * len(ARMS)
    arm = rng.permutation(np.repeat(list(ARMS), SUBJECTS_EACH))
    dose, site = pd.Series(arm).map(ARMS).to_numpy(), rng.integers(1, 5, n)
    days = np.where(rng.random(n) < 0.1 + 0.15 * dose, rng.integers(7, 168, n), 168)
    names = [f"{own}-{number:03}" for number, own in enumerate(site, 1)]
    adsl = pd.DataFrame({"STUDYID": "SIMULATED", "USUBJID": names, "SITEID": site, "TRT01A": arm})
    adsl = adsl.assign(SAFFL="Y", TRTDURD=days)

    parts = []
    for system, rates in RATES.items():
        frailty = rng.gamma(1.0, 1.0, n)  # which makes a subject's events in a system go together
        for term, rate in rates.items():
            mean = rate * frailty * EFFECTS.get(term, 1.0) ** dose * days / 168
            who = np.repeat(np.arange(n), rng.poisson(mean))
            parts.append(pd.DataFrame({"who": who, "AEBODSYS": system, "AEDECOD": term}))
    adae = pd.concat(parts, ignore_index=True)
    who, size = adae.pop("who").to_numpy(), len(adae)
    serious = rng.random(size) < np.where(adae["AEDECOD"].isin(GRAVE), 0.7, 0.01)
    severity = rng.choice(["MILD", "MODERATE", "SEVERE"], size, p=[0.6, 0.35, 0.05])
    emergent = rng.random(size) < 0.96
    adae.insert(0, "USUBJID", np.take(names, who))
    adae = adae.assign(
        AESEV=np.where(serious, "SEVERE", severity),
        AESER=np.where(serious, "Y", "N"),
        AESDTH=np.where(serious & (adae["AEDECOD"] == "Sepsis"), "Y", "N"),
        ASTDY=np.where(emergent, rng.integers(1, days[who] + 1), -rng.integers(1, 15, size)),
        TRTEMFL=np.where(emergent, "Y", "N"),
    )
    return adae.sort_values(["USUBJID", "ASTDY"], kind="stable"), adsl.sort_values("USUBJID")


if __name__ == "__main__":
    for name, table in zip(("adae", "adsl"), draw(), strict=True):
        table.to_csv(FOLDER / f"simulated_{name}.csv", index=False, lineterminator="\n")
