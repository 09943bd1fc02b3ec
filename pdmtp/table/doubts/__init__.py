"""The checks for input that is valid, but probably not what the user meant.

Each is a small function that states its evidence, and gives the text of a `DoubtfulInputWarning`
or nothing. They look at the names of the columns and at a few thousand rows, so they cost little.
"""

from __future__ import annotations

from pdmtp.errors import DoubtfulInputWarning, warn
from pdmtp.table.doubts import column, family, labels
from pdmtp.table.doubts.evidence import Evidence, rest_of_table
from pdmtp.table.doubts.labels import tell_of_similar_labels

__all__ = ["Evidence", "rest_of_table", "tell", "tell_of_similar_labels"]

# If the column is the wrong one, that explains how its values look: one of these is enough.
_ONE_OF = (
    column.named_as_adjusted,
    column.named_as_logarithm,
    column.equal_to_adjusted,
    column.above_its_statistic,
    column.nominal_beside_permutations,
    column.coarse_beside_logarithm,
    family.cut_table,
)
_EACH_OF = (column.rounded_to_zero, family.repeated_rows, labels.similar_groups)


def tell(evidence: Evidence) -> None:
    """Run the checks, and warn of what they find."""
    first = next(filter(None, (check(evidence) for check in _ONE_OF)), "")
    for doubt in filter(None, [first, *(check(evidence) for check in _EACH_OF)]):
        warn(doubt, DoubtfulInputWarning)
