"""A setting, the calls that are tried in it, and the verdict on each."""

from __future__ import annotations

import itertools
import warnings
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, get_args, get_origin, get_type_hints

import pandas as pd

import pdmtp
from pdmtp.catalogue.guarantees import Guarantee
from pdmtp.catalogue.registry import METHODS

ALPHA, HIGH_ALPHA = 0.05, 0.25
REPLICATES = 100_000
MARGIN = 4  # standard errors

HOLD, EXCEED, MEASURE = "must hold", "must exceed", "measured"


@dataclass(frozen=True)
class Call:
    """A method and its arguments.

    `also` names error rates that it claims beside the one in `pdmtp.methods()`. With `applied`,
    the scenario has run it already and put its answer in ``p``; `also` then names all its claims.
    """

    method: str
    arguments: dict[str, Any] = field(default_factory=dict)
    also: tuple[str, ...] = ()
    applied: bool = False

    @property
    def guarantee(self) -> Guarantee:
        if self.method not in METHODS:
            return Guarantee(self.also[0], "")
        return METHODS[self.method].guarantee_for(self.with_defaults)

    @property
    def with_defaults(self) -> dict[str, Any]:
        return METHODS[self.method].checked(self.arguments)

    @property
    def rates(self) -> tuple[str, ...]:
        return self.also if self.applied else (self.guarantee.error_rate, *self.also)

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


@dataclass(frozen=True)
class Setting:
    """A scenario, and calls whose stated assumptions it meets unless it is `outside` them.

    `proved` says that a partial proof covers this setting. Only a method that permutes has
    fewer `replicates`. A small setting runs in the tests too, unless it is not `quick`.
    """

    name: str
    scenario: Any
    calls: Sequence[Call]
    alpha: float = ALPHA
    replicates: int = REPLICATES
    outside: bool = False
    proved: bool = False
    quick: bool = True

    def expectation(self, call: Call) -> str:
        proof = call.guarantee.proof
        if self.outside or proof == "broken":
            return EXCEED
        return HOLD if self.proved or proof == "proved" else MEASURE


def run(setting: Setting) -> pd.DataFrame:
    """Give a row for each call and each error rate that it claims (and family), with a verdict."""
    methods = {
        str(number): {"method": "unadjusted"}
        if call.applied
        else {"method": call.method, **call.arguments}
        for number, call in enumerate(setting.calls)
    }
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pdmtp.PdmtpWarning)
        result = pdmtp.simulate(
            methods,
            setting.scenario,
            replicates=setting.replicates,
            alpha=setting.alpha,
            seed=zlib.crc32(f"{setting.name} {setting.alpha}".encode()),
            progress=False,
        )
    measured: dict[tuple[str, str], list[Any]] = {}
    for row in result.itertuples():
        measured.setdefault((row.method, row.measure), []).append(row)
    return pd.DataFrame(
        {
            "method": call.method,
            "arguments": call.describe(),
            "setting": setting.name,
            "alpha": setting.alpha,
            "rate": rate,
            "family": row.family,
            "estimate": row.estimate,
            "se": row.se,
            "replicates": row.replicates,
            "proof": call.guarantee.proof,
            "expected": setting.expectation(call),
        }
        for number, call in enumerate(setting.calls)
        for rate in call.rates
        for row in measured[str(number), rate]
    ).pipe(judged)


def judged(results: pd.DataFrame) -> pd.DataFrame:
    """Add whether each estimate `exceeds` its level, and whether that has `passed` the audit."""
    exceeds = results["estimate"] > results["alpha"] + MARGIN * results["se"]
    as_expected = (exceeds == (results["expected"] == EXCEED)) & results["se"].notna()
    return results.assign(exceeds=exceeds, passed=as_expected | (results["expected"] == MEASURE))


def gaps(settings: Sequence[Setting]) -> Iterator[str]:
    """Name each method, variant of a guarantee and value of an option that no setting tries."""
    tried = [call for setting in settings if not setting.outside for call in setting.calls]
    for name, method in METHODS.items():
        used = [call.with_defaults for call in tried if call.method == name]
        if all(method.guarantee_for(arguments).proof == "broken" for arguments in used):
            yield f"{name} has no scenario"
            continue
        for variant in method.variants:
            if not any(map(variant.applies, used)):
                yield f"{name} has no scenario with {variant.when}"
        for option, hint in get_type_hints(method.body).items():
            values = get_args(hint) if get_origin(hint) is Literal else ()
            # The scenario supplies the options that have no default, such as `sides`.
            if option in method.defaults and option != "overwrite":
                for value in (False, True) if hint is bool else values:
                    if not any(arguments[option] == value for arguments in used):
                        yield f"{name} has no scenario with {option}={value!r}"
