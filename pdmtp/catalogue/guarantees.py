"""What a method guarantees, and how its arguments change that."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

from pdmtp.catalogue.error_rates import K_FWER, ErrorRate

Dependence: TypeAlias = Literal["independent", "positive", "arbitrary"]
Proof: TypeAlias = Literal["proved", "large m", "partial", "none", "broken"]

ANY_DEPENDENCE = "any dependence"
INDEPENDENCE = "independent p-values"
POSITIVE_DEPENDENCE = "independent or positively dependent (PRDS) p-values"

PROOF_IN_WORDS: dict[Proof, str] = {
    "proved": "",
    "large m": "This holds only in the limit of many tests.",
    "partial": "The proof is partial: it covers only some cases.",
    "none": "There is no proof of this.",
    "broken": "This form is known to exceed its level.",
}


@dataclass(frozen=True)
class Guarantee:
    """The error rate that a method holds at alpha, and what that rests on.

    `alpha_dependent` says that the steps depend on alpha, so that `p_adj` holds for one alpha.
    """

    error_rate: ErrorRate
    assumption: str
    proof: Proof = "proved"
    alpha_dependent: bool = False


class Variant:
    """Changes to the fields of a `Guarantee` that apply for some arguments.

    After a call, `applies` also sees the `details` that the method found in the table.
    """

    def __init__(
        self, when: str, applies: Callable[[Mapping[str, Any]], bool], **changes: Any
    ) -> None:
        self.when, self.applies, self.changes = when, applies, changes

    def __call__(self, guarantee: Guarantee) -> Guarantee:
        return replace(guarantee, **self.changes)

    def __str__(self) -> str:
        changes = self.changes
        parts = [str(changes.get("error_rate", ""))]
        if "assumption" in changes:
            parts.append(f"assumes {changes['assumption']}")
        if "alpha_dependent" in changes:
            parts.append(
                f"p_adj holds for {'one' if changes['alpha_dependent'] else 'every'} alpha"
            )
        if "proof" in changes:
            words = PROOF_IN_WORDS[changes["proof"]] or "Proved."
            parts.append(words[0].lower() + words[1:-1])
        return f"With {self.when}: {'; '.join(filter(None, parts))}."


K_ABOVE_ONE = Variant("k > 1", lambda arguments: arguments["k"] > 1, error_rate=K_FWER)
ARBITRARY = Variant(
    'dependence="arbitrary"',
    lambda arguments: arguments["dependence"] == "arbitrary",
    assumption=ANY_DEPENDENCE,
)
PUBLISHED = Variant("published=True", lambda arguments: arguments["published"], proof="broken")


def published_with(when: str, differs: Callable[[Mapping[str, Any]], bool]) -> Variant:
    """`PUBLISHED`, for a method whose printed form `differs` only under some arguments."""
    return Variant(
        f"published=True and {when}",
        lambda arguments: arguments["published"] and differs(arguments),
        proof="broken",
    )
