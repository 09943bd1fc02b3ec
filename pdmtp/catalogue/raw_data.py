"""The methods that start from the measurements, and not from a table of hypotheses."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import pandas as pd

from pdmtp.catalogue.guarantees import Guarantee, Variant
from pdmtp.catalogue.kinds import ADJUSTMENT, Kind

RAW_DATA_METHODS: dict[str, RawDataMethod] = {}


@dataclass(frozen=True, eq=False)
class RawDataMethod:
    """Facts as in `Method`, for `methods()` and `adjust`. Making one registers it."""

    function: Callable[..., pd.DataFrame]
    title: str
    guarantee: Guarantee
    variants: tuple[Variant, ...]
    topic: str
    source: str
    needs: str
    kind: ClassVar[Kind] = ADJUSTMENT

    def __post_init__(self) -> None:
        RAW_DATA_METHODS[self.name] = self

    @property
    def name(self) -> str:
        return self.function.__name__
