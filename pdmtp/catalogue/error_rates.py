"""The error rates: each with its name, its parameter, its sentence and its simulated measure."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from pdmtp.catalogue.claims import Claims, Measured
from pdmtp.catalogue.wording import Nouns, percent
from pdmtp.kernels.arrays import floor_of_product

ERROR_RATES: dict[str, ErrorRate] = {}


@dataclass(frozen=True, eq=False)
class ErrorRate:
    """What a method holds at alpha.

    `sentence` may use ``{alpha}``, the `parameter` (``{k}`` or ``{gamma}``) and the `Nouns`
    ``{n}``. `measure` gives what each replicate of a simulation contributes to the rate.
    """

    name: str
    sentence: str
    measure: Callable[[Claims], Measured] | None = None
    parameter: str = ""

    def __post_init__(self) -> None:
        ERROR_RATES[self.name] = self

    def __str__(self) -> str:
        return self.name

    def named_for(self, arguments: Mapping[str, Any]) -> str:
        """The name with the call's own parameter: "2-FWER", "P(FDP > 0.1)"."""
        value = arguments.get(self.parameter)
        return self.name if value is None else self.name.replace(self.parameter, f"{value:g}")

    def in_words(self, arguments: Mapping[str, Any], nouns: Nouns) -> str:
        """The guarantee as a sentence."""
        levels = {name: percent(arguments.get(name) or 0) for name in ("alpha", "gamma")}
        return self.sentence.format(n=nouns, k=arguments.get("k"), **levels)


def error_rate_named(name: str) -> ErrorRate:
    """The error rate of a record, which may come from a method that is not registered here."""
    plain = name.replace("{", "{{").replace("}", "}}")
    return ERROR_RATES.get(name) or ErrorRate(name, f"The {plain} is at most {{alpha}}.")


def _exceeds_gamma(claims: Claims) -> Measured:
    return claims.wrong > floor_of_product(claims.gamma, claims.made)


FWER = ErrorRate(
    "FWER",
    "The chance of even one false {n.rejection} is at most {alpha} (familywise error rate).",
    lambda claims: claims.wrong >= 1,
)
K_FWER = ErrorRate(
    "k-FWER",
    "The chance of {k} or more false {n.rejection}s is at most {alpha} (k-FWER).",
    lambda claims: claims.wrong >= claims.k,
    "k",
)
FDR = ErrorRate(
    "FDR",
    "On average, at most {alpha} of the {n.rejection}s are false (false discovery rate).",
    lambda claims: claims.false_share,
)
FDP = ErrorRate(
    "P(FDP > gamma)",
    "The chance that more than {gamma} of the {n.rejection}s are false is at most {alpha}.",
    _exceeds_gamma,
    "gamma",
)
PCER = ErrorRate(
    "per-comparison error rate",
    "Each {n.row} by itself has a chance of at most {alpha} of a false {n.rejection}. There is no "
    "allowance for the number of {n.rows}.",
    lambda claims: claims.wrong / claims.units.sizes.clip(min=1),
)
CONDITIONAL_FDR = ErrorRate(
    "conditional FDR",
    "Within each selected {n.family}, on average at most {alpha} of the {n.rejection}s are false, "
    "even allowing for the fact that the data selected it (conditional false discovery rate).",
    lambda claims: claims.families.by_label(claims.within_families.false_share),
)
AVERAGE_FDR = ErrorRate(
    "average FDR over selected families",
    "The share of false {n.rejection}s in a {n.family}, averaged over the selected {n.families}, "
    "is expected to be at most {alpha} (average false discovery rate).",
    lambda claims: claims.families.mean_over_selected(claims.within_families.false_share),
)
FCR = ErrorRate(
    "FCR",
    "On average, at most {alpha} of the intervals miss their true value (false coverage rate).",
    lambda claims: claims.false_share,
)
FCP = ErrorRate(
    "P(FCP > gamma)",
    "The chance that more than {gamma} of the intervals miss their true value is at most {alpha}.",
    _exceeds_gamma,
    "gamma",
)
NO_RATE = ErrorRate(
    "none",
    "None for the table as a whole: these p-values are not adjusted for the number of {n.rows}, "
    "so some will be small by chance.",
)
