"""The measures that `simulate` adds on request (Yang 2009, section 1.1)."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.catalogue.claims import Claims, Truth, share
from pdmtp.table import arguments as check


def _false_non_discoveries(claims: Claims, truth: Truth) -> NDArray[Any]:
    missed = truth.false_nulls - (claims.made - claims.wrong)
    return share(missed, claims.units.sizes - claims.made)


ON_REQUEST: dict[str, Callable[[Claims, Truth], NDArray[Any]]] = {
    "PFER": lambda claims, _: claims.wrong,
    "pFDR": lambda claims, _: claims.false_share[claims.made > 0],
    "k-FDR": lambda claims, _: np.where(claims.wrong >= claims.k, claims.false_share, 0.0),
    "FNR": _false_non_discoveries,
}


def read_measures(measures: str | Iterable[str]) -> list[str]:
    """The names of the measures that are asked for."""
    names = measures if pd.api.types.is_list_like(measures) else [measures]
    return [check.choice("measures", name, ON_REQUEST) for name in names]
