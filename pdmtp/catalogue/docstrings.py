"""The text that all procedures' docstrings share."""

from __future__ import annotations

import inspect
import textwrap
from collections.abc import Iterable

from pdmtp.catalogue.guarantees import PROOF_IN_WORDS, Guarantee, Variant

_PARTS = {
    "df": """\
df : DataFrame
    One row for each hypothesis. It is not changed.""",
    "p": """\
p : label, optional
    The column of raw p-values. By default, the one whose name says so.""",
    "alpha": """\
alpha : float, default 0.05
    The level at which the error rate is held.""",
    "by": """\
by : label or list of labels, optional
    Treat each group of rows by itself.""",
    "prefix": """\
prefix : str, default ""
    Put in front of the names of the new columns.
overwrite : bool, default False
    Replace columns of those names even if pdmtp did not add them.""",
    "k": """\
k : int, default 1
    Bound the chance of `k` or more false rejections.""",
    "m": """\
m : int, optional
    The number of tests made in each group, if the table shows only the smallest p-values.""",
    "weight": """\
weight : label, optional
    A column of weights, 0 or more and of any scale, chosen without looking at the p-values.""",
    "returns": """\
Returns
-------
DataFrame
    The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).""",
}
_PARTS["common"] = "\n".join(_PARTS[name] for name in ("p", "alpha", "by", "prefix"))


def completed(
    docstring: str | None, guarantee: Guarantee, variants: Iterable[Variant], source: str
) -> str:
    """Replace each line such as ``{common}`` or ``{guarantee}`` by its text."""
    sentences = [
        f"Controls: {guarantee.error_rate}. Assumes: {guarantee.assumption}.",
        PROOF_IN_WORDS[guarantee.proof],
        (
            "The steps depend on alpha, so ``p_adj`` holds for this alpha only."
            if guarantee.alpha_dependent
            else ""
        ),
        *map(str, variants),
        f"Source: {source}.",
    ]
    stated = "\n".join(textwrap.fill(sentence, 92) for sentence in sentences if sentence)
    parts = {f"{{{name}}}": text for name, text in {**_PARTS, "guarantee": stated}.items()}
    lines = inspect.cleandoc(docstring or "").splitlines()
    return "\n".join(parts.get(line, line) for line in lines) + "\n"
