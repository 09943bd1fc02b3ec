"""The results that the repository keeps: a CSV file for each method, in ``results/``."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from validation.audit.checks import KEY, Setting
from validation.audit.verdicts import judged

FOLDER = Path(__file__).parent / "results"
_COLUMNS = {
    **dict.fromkeys(["method", "arguments", "setting"], str),
    "alpha": float,
    **dict.fromkeys(["invalid", "rate", "family"], str),
    "estimate": float,
    "se": float,
    "replicates": int,
    "least": float,
    **dict.fromkeys(["proof", "expected"], str),
}


def load(methods: Sequence[str] = ()) -> pd.DataFrame:
    """Give the stored results of these methods, or of all, with their verdicts."""
    undefined = {"estimate": [""], "se": [""]}
    tables = [
        pd.read_csv(path, dtype=_COLUMNS, keep_default_na=False, na_values=undefined)
        for path in sorted(FOLDER.glob("*.csv"))
        if not methods or path.stem in methods
    ]
    empty = pd.DataFrame(columns=list(_COLUMNS)).astype(_COLUMNS)
    return judged(pd.concat(tables or [empty], ignore_index=True))


def checks_of(results: pd.DataFrame) -> list[tuple]:
    """Give each row's check, as `Setting.checks` does."""
    return list(results[KEY].itertuples(index=False, name=None))


def save(results: pd.DataFrame, settings: Sequence[Setting]) -> None:
    """Merge results into their methods' files, and drop the checks that `settings` lack."""
    checks = [check for setting in settings for check in setting.checks()]
    places = {check: place for place, check in enumerate(checks)}
    FOLDER.mkdir(exist_ok=True)
    for method, new in results.groupby("method"):
        old, renewed = load([method]), set(checks_of(new))
        kept = old.loc[[check in places and check not in renewed for check in checks_of(old)]]
        rows = pd.concat([kept, new] if len(kept) else [new], ignore_index=True)
        rows["place"] = [places[check] for check in checks_of(rows)]
        rows.sort_values("place", kind="stable")[list(_COLUMNS)].to_csv(
            FOLDER / f"{method}.csv", index=False, float_format="%.6g", lineterminator="\n"
        )
