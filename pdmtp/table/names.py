"""What a column's name says of the p-values in it."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from pdmtp.table.columns import Label

# Names are matched in lower case, without punctuation. Letters of any script count: with them
# removed, an effect size such as eta-p-squared would read as "p".
_PUNCTUATION = re.compile(r"[^\w%\u0300-\u036f]|_")  # that range holds accents, such as a hat
_P = "p(?:val|value|\u503c|\u5024|\uac12)?s?"  # "value" in Chinese, Japanese and Korean too
_PLAIN = "(?:raw|unc|uncorr|uncorrected|unadj|unadjusted|nom|nominal)"
_STATISTIC = "(?:t|z|f|chi|chisq|chi2|chisquare)"
_RAW = re.compile(
    f"{_P}|{_PLAIN}{_P}|{_P}{_PLAIN}|unadj|(?:pr|prob){_STATISTIC}|p(?:wald|lrt|boltlmm)"
)
_COMPARISON = re.compile(rf"p\s*\(?\s*>\s*\|?{_STATISTIC}\|?\s*\)?", re.IGNORECASE)  # P>|t|
_MINUS_LOG = re.compile(f"(?:neg|negative|minus|n|m)?log10{_P}|mlog{_P}")
_SPSS = re.compile(r"sig\.(?: \([12]-(?:tailed|sided)\))?", re.IGNORECASE)

# These are matched in the name's words, joined by single spaces.
_WORD = re.compile(r"[A-Z]{2,}(?![a-z])\d*|[A-Za-z][a-z]*\d*|\d+")
_P_WORDS = "(?:p(?: ?val(?:ue)?s?)?)"
_SAYS_P = re.compile(rf"\b(?:{_P_WORDS}|[a-z]+pval(?:ue)?s?|sig)\b")
_SAYS_PLAIN = re.compile(r"\b(?:un|non|not|no|pre|before) ?(?:adj|corr)\w*")
_SAYS_ADJUSTED = re.compile(
    r"\b(?:p?adj(?:ust|usted)?(?:p|pval|pvalue)?|p?fdr\w*|fwer?|p?bonf\w*|holm|sidak|bh|benjamini"
    rf"|q ?val(?:ue)?s?|{_P_WORDS} ?corr(?:ected)?|corrected {_P_WORDS})\b|^qs?$"
)
_LOG = r"(?:neg|minus|[mn])?(?:log ?(?:2|10|e)?|ln|phred)"
_SAYS_LOG = re.compile(
    rf"\b{_LOG} ?(?:of )?{_P_WORDS}\b|\b{_P_WORDS} ?{_LOG}$"
    rf"|^(?:neg|negative|minus) {_LOG}\b.*\b{_P_WORDS}\b"
)
_OF_PERMUTATIONS = re.compile(
    rf"{_P}(?:beta|perm|permutation|emp|empirical)|(?:adj)?(?:beta|perm|emp|empirical){_P}|[bp]pval"
)


def _folded(label: Label) -> str:
    if not isinstance(label, str):
        return ""
    return _PUNCTUATION.sub("", unicodedata.normalize("NFKC", label).lower())


def _words(label: Label) -> str:
    if not isinstance(label, str):
        return ""
    return " ".join(_WORD.findall(re.sub(r"(?:^|(?<=\s))[-\u2212]", "minus ", label))).lower()


_remembered = lru_cache(maxsize=4096)


@_remembered
def is_minus_log10(label: Label) -> bool:
    """Tell whether a column's name says that it holds -log10(p)."""
    return bool(_MINUS_LOG.fullmatch(_folded(label)))


@_remembered
def is_raw(label: Label) -> bool:
    """Tell whether a column's name says that it holds raw p-values, and nothing else."""
    folded = _folded(label)
    # "ps" is a position in GEMMA's output, and a propensity score elsewhere.
    return folded != "ps" and bool(_RAW.fullmatch(folded) or _COMPARISON.fullmatch(str(label)))


def is_spss_p(label: Label) -> bool:
    """Tell whether this is SPSS's name for a p-value, "Sig."."""
    return bool(_SPSS.fullmatch(str(label).strip()))


@_remembered
def is_adjusted(label: Label) -> bool:
    """Tell whether some part of a name says that the p-values are adjusted, as in "padj_mlm"."""
    return bool(_SAYS_ADJUSTED.search(_SAYS_PLAIN.sub("", _words(label))))


@_remembered
def is_logarithm(label: Label) -> bool:
    """Tell whether a name says that it holds some logarithm of p, as "-Log p-value" does."""
    return bool(_SAYS_LOG.search(_words(label)))


@_remembered
def is_of_permutations(label: Label) -> bool:
    """Tell whether a name is one that QTL tools give to a p-value from permutations."""
    return bool(_OF_PERMUTATIONS.fullmatch(_folded(label)))


def may_be_raw(label: Label) -> bool:
    """Tell whether some part of a name speaks of p-values, as "neg|p-value" does, not "TRT01P"."""
    words = re.sub(r"(?<=\d) p$", "", _words(label)) if str(label).isalnum() else _words(label)
    return bool(_SAYS_P.search(words)) and not (is_adjusted(label) or is_logarithm(label))
