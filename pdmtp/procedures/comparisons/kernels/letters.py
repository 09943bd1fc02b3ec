"""Cover the pairs that are not told apart by sets of groups, each of which gets a letter."""

from __future__ import annotations

from string import ascii_letters

import numpy as np

from pdmtp.kernels.arrays import BoolArray


def cover(alike: BoolArray) -> BoolArray:
    """Sets of groups, a line each, such that two groups share one exactly when they are `alike`.

    `alike` is symmetric, with a true diagonal. No set can grow or be left out. The fewest sets are
    hard to find in general, but these are the fewest if all pairs have one critical difference.
    """
    shared, sets = np.zeros(alike.shape, dtype=np.int64), []
    for group in range(len(alike)):
        while (lacking := alike[group] & (shared[group] == 0)).any():
            members = _grown(alike, group, lacking)
            shared[np.ix_(members, members)] += 1
            sets.append(members)
    needed = []
    for members in sets[::-1]:
        block = np.ix_(members, members)
        if shared[block].min() > 1:
            shared[block] -= 1
        else:
            needed.append(members)
    return np.array(sorted(needed, key=np.ndarray.tobytes, reverse=True))


def _grown(alike: BoolArray, group: int, preferred: BoolArray) -> BoolArray:
    """Add groups to one, the `preferred` first, for as long as all are alike."""
    members: BoolArray = alike[group].copy()
    for other in np.argsort(~preferred, kind="stable"):
        if members[other]:
            members &= alike[other]
    return members


def spelled(sets: BoolArray) -> list[str]:
    """Each group's letters. Past a to z and A to Z come a1, b1, ..., and spaces between them."""
    rounds, places = np.divmod(np.arange(len(sets)), len(ascii_letters))
    names = np.array([f"{ascii_letters[i]}{n or ''}" for i, n in zip(places, rounds, strict=True)])
    return [(" " if rounds.any() else "").join(names[own]) for own in sets.T]
