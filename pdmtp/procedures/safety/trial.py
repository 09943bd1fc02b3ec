"""A trial's subjects in their arms, and the signs that these arms cannot simply be compared."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from pdmtp.errors import DoubtfulInputWarning, InputError, warn
from pdmtp.kernels.arrays import BoolArray, IntArray
from pdmtp.procedures.safety import adam
from pdmtp.procedures.safety.conditions import Condition, as_list
from pdmtp.table.columns import Label, listing, shown
from pdmtp.table.doubts import tell_of_similar_labels

RECORD_ARM, STUDY = "TRTA", "STUDYID"


def read_treatments(
    treatment: object, control: object
) -> tuple[dict[Hashable, list[Hashable]], Hashable]:
    """The arms of each treatment, and the control, cleaned as ADSL's values are."""
    pools = (
        list(treatment.items())
        if isinstance(treatment, Mapping)
        else [(arm, [arm]) for arm in as_list(treatment)]
    )
    pools = [(name, as_list(arms)) for name, arms in pools]
    named = [control, *(value for name, arms in pools for value in (name, *arms))]
    if (
        not pools
        or not all(arms for _, arms in pools)
        or not all(map(pd.api.types.is_scalar, named))
    ):
        raise InputError(
            "treatment= must be an arm or a list of arms, or a dict that pools them as "
            "{'Any dose': ['Low', 'High']}; and control= one arm."
        )
    names = [adam.clean(name) for name, _ in pools]
    members, control = [list(map(adam.clean, arms)) for _, arms in pools], adam.clean(control)
    for arms in (names, *members):
        if len({*arms, control}) <= len(arms):
            raise InputError(
                "treatment= and control= must all be different arms, but are "
                f"{listing([*arms, control])}."
            )
    return dict(zip(names, members, strict=True)), control


@dataclass(frozen=True, eq=False)
class Trial:
    """The two data sets. `sides` marks the arm codes of each treatment, and last the control's."""

    adae: adam.DataSet
    adsl: adam.DataSet
    subject: IntArray  # of each record, as a row of ADSL
    included: BoolArray  # the subjects of the population
    arm: adam.Variable
    sides: BoolArray

    @classmethod
    def read(
        cls,
        adae: adam.DataSet,
        adsl: adam.DataSet,
        sides: list[list[Hashable]],
        subject: Label,
        population: Label | None,
        arm: Label,
    ) -> Trial:
        """Match the records to their subjects, and those to the treatments and the control."""
        rows = adam.subject_rows(
            adae.variable(subject, "subject"), adsl.variable(subject, "subject")
        )
        included, arms = adsl.flag(population, "population"), adsl.variable(arm, "arm")
        marks = np.zeros((len(sides), len(arms.values) + 1), dtype=bool)  # the last is for blanks
        for line, wanted in zip(marks, sides, strict=True):
            line[adam.arm_codes(arms, included, wanted)] = True
        return cls(adae, adsl, rows, included, arms, marks)

    @cached_property
    def members(self) -> BoolArray:
        """A line for each treatment and for the control, which marks its subjects."""
        return np.asarray(self.sides[:, self.arm.codes] & self.included)

    @cached_property
    def compared(self) -> BoolArray:
        """The subjects in any of them."""
        return np.asarray(self.members.any(axis=0))

    def read_strata(self, name: Label) -> adam.Variable:
        """A variable of ADSL that every compared subject has."""
        strata = self.adsl.variable(name, "strata")
        strata.require(
            (strata.codes >= 0) | ~self.compared,
            "give the stratum of every subject in the compared arms",
            "Fill these cells in, if need be with a stratum such as 'Unknown'.",
        )
        tell_of_similar_labels(strata.distinct(self.compared), "strata")
        return strata

    def tell_of_similar_arms(self) -> None:
        """Warn of an arm that is a compared one in another spelling."""
        arms = self.arm.distinct(self.included)
        compared = set(map(adam.plain, self.arm.distinct(self.compared)))
        alike = arms[[adam.plain(arm) in compared for arm in arms]]
        left_out = self.included & ~self.compared & self.arm.among(alike)
        lost = (
            f", so that {left_out.sum():,} of the subjects are left out" if left_out.any() else ""
        )
        tell_of_similar_labels(alike, f"arms{lost}")

    def tell_of_other_arms(self, name: Label | None, counted: BoolArray) -> None:
        """Warn of counted records that name another arm than their subject's."""
        if name is None or (name == RECORD_ARM and not self.adae.has(name)):
            return
        stated = self.adae.variable(name, "record_arm")
        known = {adam.plain(value): code for code, value in enumerate(self.arm.values)}
        spelled = {value: code for code, value in enumerate(self.arm.values)}
        codes = [spelled.get(value, known.get(adam.plain(value), -1)) for value in stated.values]
        named, own = np.array([*codes, -1])[stated.codes], self.arm.codes[self.subject]
        side = np.unique(self.sides, axis=1, return_inverse=True)[1].ravel()  # pooled arms are one
        other = counted & (named >= 0) & (side[named] != side[own])
        if not other.any():
            return
        first = int(other.argmax())
        warn(
            f"In {other.sum():,} of the {counted.sum():,} counted records, of "
            f"{np.unique(self.subject[other]).size:,} of the subjects, ADAE's {stated.cells.name} "
            f"names another arm than ADSL's {self.arm.cells.name}, such as "
            f"{shown(self.arm.values[named[first]])} for {shown(self.arm.values[own[first]])}. "
            "They are counted under ADSL's arm. In a crossover, analyse one period, as with "
            'arm="TRT02A", events={"APERIOD": 2}. If these subjects were only dosed in error, '
            "record_arm=None switches this check off.",
            DoubtfulInputWarning,
        )

    def tell_of_pooled_studies(self, strata: adam.Variable | None, counted: BoolArray) -> None:
        """Warn of several studies, unless each stratum lies within one."""
        if self.adsl.has(STUDY):
            studies, rows = self.adsl.variable(STUDY, "strata"), self.compared
            subjects = np.flatnonzero(rows)
        elif self.adae.has(STUDY):
            studies, rows = self.adae.variable(STUDY, "strata"), counted
            subjects = self.subject[rows]
        else:
            return
        stratum = np.zeros_like(subjects) if strata is None else strata.codes[subjects]
        pairs = pd.DataFrame({"stratum": stratum, "study": studies.codes[rows]}).drop_duplicates()
        if pairs["stratum"][pairs["study"] >= 0].duplicated().any():
            remedy = f'Pass strata="{studies.cells.name}"'
            if strata is not None:
                remedy = "Give strata= a variable whose values each lie within one study"
            elif studies.data_set == self.adae.name:
                remedy = f'Add {STUDY} to ADSL, and pass strata="{STUDY}"'
            warn(
                f"{studies.data_set}'s {studies.cells.name} holds several studies, "
                f"{listing(studies.distinct(rows), 5)}, whose counts are added up. If they differ "
                f"in their risks and in the share of each arm, that gives false signals. {remedy}.",
                DoubtfulInputWarning,
            )

    def tell_of_subgroup(self, condition: Condition) -> None:
        """Warn if `events=` selects subjects, who would all stay in the denominators."""
        name = condition.variable.cells.name
        if not self.adsl.has(name):
            return
        of_subjects = Condition(self.adsl.variable(name, "events"), condition.wanted).met
        if (self.compared & ~of_subjects).any() and (
            of_subjects[self.subject] == condition.met
        ).all():
            warn(
                f"events= selects by {shown(name)}, which describes subjects, but the denominators "
                "still count every subject of each arm. To analyse a subgroup, make a flag for it "
                "in ADSL, and name that with population=.",
                DoubtfulInputWarning,
            )
