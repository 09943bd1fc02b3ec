"""A setting, the calls that are tried in it, and the invalid versions that it must catch."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pdmtp.catalogue.registry import METHODS

ALPHA, HIGH_ALPHA = 0.05, 0.25
REPLICATES = 100_000
MARGIN = 4  # standard errors

HOLD, EXCEED, FAIL, MEASURE = "must hold", "must exceed", "must fail", "measured"
KEY = ["method", "arguments", "setting", "alpha", "invalid"]


@dataclass(frozen=True)
class Call:
    """A method and its arguments.

    `also` names error rates that it claims beside the one in `pdmtp.methods()`. With `applied`,
    the scenario has run it already and put its answer in ``p``; `also` then names all its claims.
    So it does for a function that takes no table of hypotheses. `share` is set by `attaining`.
    """

    method: str
    arguments: dict[str, Any] = field(default_factory=dict)
    also: tuple[str, ...] = ()
    applied: bool = False
    share: float = 0.0

    @property
    def proof(self) -> str:
        if self.method not in METHODS:
            return "proved"
        return METHODS[self.method].guarantee_for(self.with_defaults).proof

    @property
    def with_defaults(self) -> dict[str, Any]:
        return METHODS[self.method].checked(self.arguments)

    @property
    def rates(self) -> tuple[str, ...]:
        if self.applied or self.method not in METHODS:
            return self.also
        guarantee = METHODS[self.method].guarantee_for(self.with_defaults)
        return (str(guarantee.error_rate), *self.also)

    def describe(self) -> str:
        """The plain arguments; the setting's name speaks for graphs and matrices."""
        shown = {name: value for name, value in self.arguments.items() if name != "graph"}
        return ", ".join(
            f"{name}={value:.4g}" if isinstance(value, float) else f"{name}={value!r}"
            for name, value in shown.items()
            if len(repr(value)) < 40
        )


def calls(methods: str, also: tuple[str, ...] = (), **options: Any) -> list[Call]:
    """Call each of the named methods with every combination of the options that are tuples."""
    choices = [value if isinstance(value, tuple) else (value,) for value in options.values()]
    return [
        Call(method, dict(zip(options, values, strict=True)), also)
        for method in methods.split()
        for values in itertools.product(*choices)
    ]


def attaining(tried: Sequence[Call], share: float = 1.0) -> list[Call]:
    """Add a lower bound: theory says that each call's first rate is at least `share` of alpha."""
    return [replace(call, share=share) for call in tried]


@dataclass(frozen=True)
class Experiment:
    """A scenario that runs the method and counts its errors itself, where `simulate` cannot.

    ``run(rng, replicates, alpha=..., **arguments)`` gets a call's arguments, and is asked for at
    most `batch` replicates at a time. It gives a value for each replicate, such as whether it has
    an error: as an array, or as a dict of arrays by rate if the call claims several.
    """

    run: Callable[..., ArrayLike | Mapping[str, ArrayLike]]
    batch: int = 10_000

    def values(self, call: Call, seed: int, replicates: int, alpha: float) -> dict[str, np.ndarray]:
        rng = np.random.default_rng(seed)
        parts: dict[str, list[np.ndarray]] = {rate: [] for rate in call.rates}
        for start in range(0, replicates, self.batch):
            count = min(self.batch, replicates - start)
            found = self.run(rng, count, alpha=alpha, **call.arguments)
            by_rate = found if isinstance(found, Mapping) else {call.rates[0]: found}
            for rate, part in parts.items():
                part.append(np.asarray(by_rate[rate], dtype=float).reshape(count))
        return {rate: np.concatenate(part) for rate, part in parts.items()}


@dataclass(frozen=True)
class Invalid:
    """A wrong version of a method, which the `setting` of that name must catch at `alpha`.

    While it runs, ``owner.attribute`` (of a module or a class) is ``wrong(original, ...)``.
    `replicates` need only be enough to catch it; the tests run it too.
    """

    name: str
    method: str
    setting: str
    owner: object
    attribute: str
    wrong: Callable[..., Any]
    alpha: float = ALPHA
    replicates: int = 10_000


@dataclass(frozen=True)
class Setting:
    """A scenario, and calls whose stated assumptions it meets unless it is `outside` them.

    The scenario is one that `pdmtp.simulate` takes, or an `Experiment`. `proved` says that a
    partial proof covers this setting. Only a slow method has fewer `replicates`. A small setting
    runs in the tests too, with a fiftieth of them, unless it is not `quick`.
    """

    name: str
    scenario: Any
    calls: Sequence[Call]
    alpha: float = ALPHA
    replicates: int = REPLICATES
    outside: bool = False
    proved: bool = False
    quick: bool = True
    invalid: Invalid | None = None

    def expectation(self, call: Call) -> str:
        if self.invalid:
            return FAIL
        if self.outside or call.proof == "broken":
            return EXCEED
        return HOLD if self.proved or call.proof == "proved" else MEASURE

    def checks(self) -> list[tuple[str, str, str, float, str]]:
        """What tells each call's results from all others: the values of the columns `KEY`."""
        invalid = self.invalid.name if self.invalid else ""
        return [
            (call.method, call.describe(), self.name, self.alpha, invalid) for call in self.calls
        ]
