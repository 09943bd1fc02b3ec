"""The procedures that select families."""

from __future__ import annotations

from collections.abc import Iterator

from pdmtp import scenarios
from validation.audit.checks import Setting, attaining, calls
from validation.audit.laws import effects, in_clumps, independent, p_values
from validation.audit.settings.discrete import on_supports

COMBINATIONS = ("minp", "fisher", "stouffer")
AVERAGE = "average FDR over selected families"

CONDITIONAL = [
    *calls("conditional_fdr", (AVERAGE, "FWER of selection"), combine=COMBINATIONS),
    *calls("conditional_fdr", (AVERAGE, "FWER of selection"), select="bonferroni"),
    *calls("conditional_fdr", (AVERAGE, "k-FWER of selection"), k=2),
    *calls("conditional_fdr", (AVERAGE,), select="bh", alpha_select=0.3),
    *calls("conditional_fdr", ("FDR of selection",), select="bh"),
    # A loose cut selects often, and so measures each family's rate closely.
    *calls("conditional_fdr", (AVERAGE,), combine=COMBINATIONS, threshold=0.2),
]
POSITIVE = [
    *calls("benjamini_bogomolov", ("FDR of selection",)),
    *calls("benjamini_bogomolov", ("FWER of selection",), combine="minp", select="sidak"),
    *calls("benjamini_bogomolov", ("k-FWER of selection",), select="bonferroni", k=2),
    *calls("benjamini_bogomolov", combine=("fisher", "stouffer"), alpha_select=0.4),
    *calls("p_filter", ("FDR of selection",)),
    *calls("p_filter", alpha_select=0.6),
]
UNPROVED = [*calls("double_fdr", version=(2012, 2004)), *calls("group_bh")]


def _normal(truth: str, size: float, corr: float = 0) -> scenarios.Scenario:
    return scenarios.families([effects(part, size) for part in truth.split()], sides=1, corr=corr)


def at_level(alpha: float) -> Iterator[Setting]:
    everything = CONDITIONAL + POSITIVE + UNPROVED
    for truth in ("T TTT TTTTTT", "FTTTTT FFT TTT"):
        yield Setting(f"independent, {truth}", p_values(truth, independent), everything)
    yield Setting(
        "independent, T T T",
        p_values("T T T", independent),
        attaining(calls("benjamini_bogomolov p_filter") + calls("conditional_fdr", threshold=0.2)),
    )
    truth = "FTTTT FTT TT"
    yield Setting(f"independent, {truth}, effects of 1.5", _normal(truth, 1.5), everything)
    for truth in ("TTT TTT TTT", "FTTT FTTT TT"):
        yield Setting(f"correlation 0.7 within, {truth}", _normal(truth, 3, 0.7), POSITIVE)
    truth = "TT TTTT TT"
    yield Setting(f"equal pairs, {truth}", p_values(truth, in_clumps(2, independent)), POSITIVE)
    yield Setting(
        "correlation 0.5 across all, FTT TTT TTT",
        scenarios.normal(effects("FTT TTT TTT", 3), corr=0.5, sides=1).assign(
            family=[1, 1, 1, 2, 2, 2, 3, 3, 3]
        ),
        calls("p_filter", ("FDR of selection",)),
    )
    supports = [[0.01 * alpha, 0.05 * alpha, 0.2 * alpha, 0.3, 1], [0.002, 0.04, 0.5, 1], None]
    yield Setting(
        "independent, mixed supports, TTT TT T",
        on_supports("TTT TT T", independent, [*supports, *supports[:2], supports[0]]),
        CONDITIONAL,
    )
    on_points = calls("benjamini_bogomolov", ("FDR of selection",), support="support")
    for truth in ("TTT TT T", "FFT FT T"):
        yield Setting(
            f"independent, supports of which some cannot attain alpha, {truth}",
            on_supports(truth, independent, [*supports, supports[0], [0.4, 1], [0.3, 1]]),
            on_points + calls("benjamini_bogomolov", support="support", alpha_select=0.4),
        )
    yield Setting(
        "independent, one support that can attain alpha, TT T",
        on_supports("TT T", independent, [[alpha, 1], [0.5, 1], [0.5, 1]]),
        attaining(on_points),
    )
    yield Setting(
        "Fisher's test, rare events, TTT T",
        scenarios.binomial(0.04, 0.04, [148] * 4, 132).assign(family=[1, 1, 1, 2]),
        calls("conditional_fdr", (AVERAGE,), combine=COMBINATIONS, threshold=0.1),
    )


def others() -> Iterator[Setting]:
    main = calls("conditional_fdr", (AVERAGE,)) + calls("benjamini_bogomolov p_filter") + UNPROVED
    for name, truth in (
        ("30 families of 4, 10 with a false null", "FTTT " * 10 + "TTTT " * 20),
        ("3 families of 60, one with 20 false nulls", "F" * 20 + "T" * 40 + f" {'T' * 60}" * 2),
    ):
        yield Setting(f"independent, {name}", p_values(truth, independent), main)
    # The smallest p-value of a large family selects it almost always.
    for count, size in ((10, 5), (10, 20)):
        yield Setting(
            f"independent, {count} families of {size}, all true",
            p_values(f"{'T' * size} " * count, independent),
            UNPROVED,
        )
    yield Setting(
        "correlation 0.5 within, 2 families of 10, all true",
        scenarios.families([[0] * 10] * 2, sides=1, corr=0.5),
        calls("conditional_fdr"),
        outside=True,
    )
    yield Setting(
        "one true null with the support 0.004, 0.02, 1, taken as uniform",
        on_supports("T", independent, [[0.004, 0.02, 1]]).assign(family=1),
        calls("conditional_fdr", threshold=0.09, support=None),
        outside=True,
    )
