"""The validation pages, made from the stored reference cases, audit results and benchmarks."""

import csv
from collections import Counter

import pandas as pd

import pdmtp
from benchmarks.harness import markdown_table
from pdmtp.catalogue.guarantees import PROOF_IN_WORDS
from pdmtp.catalogue.registry import METHODS, Method
from tools.manual.places import ROOT
from validation.audit import report, stored
from validation.audit.checks import ALPHA, HOLD, MEASURE
from validation.checked import KINDS, MODEL_WRITTEN, Comparison, comparisons

NOTE = "<!-- Written by `make pages`. Do not edit. -->\n\n"


def kept_pages() -> dict[str, str]:
    """The pages that the repository keeps in ``docs/generated``."""
    results = stored.load()
    audited = report.markdown(results).replace("\n### ", "\n## ")
    pages = {
        "checks.md": _checks(results),
        "audit-results.md": "# Results of the audit\n\n[The audit](../audit.md) explains the "
        f"method and the settings. Standard errors stand in brackets.\n\n{audited}",
        "speed.md": _speed(),
        "dask-methods.md": _dask_methods(),
    }
    return {name: f"{NOTE}{text}\n" for name, text in pages.items()}


def site_pages() -> dict[str, str]:
    """Those pages, and one for each method, by their paths in the site's source."""
    results = stored.load()
    pages = {f"generated/{name}": text for name, text in kept_pages().items()}
    names = sorted(comparisons())
    for name in names:
        pages[f"validation/{name}.md"] = _dossier(name, results[results["method"] == name])
    links = ", ".join(f"[`{name}`](../validation/{name}.md)" for name in names)
    listed = "".join(f"../validation/{name}\n" for name in names)
    pages["generated/checks.md"] += (
        f"\n## A page for each method\n\n{links}\n\n```{{toctree}}\n:hidden:\n\n{listed}```\n"
    )
    return pages


def _checks(results: pd.DataFrame) -> str:
    rows = []
    for name, found in sorted(comparisons().items()):
        against, repeats = [], {f"{one.short} (in part)" for one in found}
        for kind in KINDS:
            if own := sorted({one.short for one in found if one.kind == kind} - repeats):
                against.append(", ".join(own))
        if all(one.kind == MODEL_WRITTEN for one in found):
            against = ["**only a model-written implementation**"]
        rows.append([f"`{name}`", "; ".join(against), _audited(results[results["method"] == name])])
    return (
        "# What each method was checked against\n\n"
        "[Validation](../validation.md) explains the kinds of evidence. The audited rate is the "
        f"highest at alpha = {ALPHA} within the method's assumptions, with its standard error.\n\n"
        + markdown_table(["method", "checked against", "audited error rate"], rows)
    )


def _audited(results: pd.DataFrame) -> str:
    usual = results[(results["alpha"] == ALPHA) & results["expected"].isin([HOLD, MEASURE])]
    parts = []
    for expected, checks in usual.groupby("expected"):
        worst = next(report.nearest_to_failing(checks).itertuples())
        verdict = "holds" if checks["passed"].all() else "**fails**"
        if expected == MEASURE:
            verdict = "no proof, " + ("**exceeds**" if checks["exceeds"].any() else "not exceeded")
        elif (usual["expected"] == MEASURE).any():
            verdict += " in the cases that are proved"
        parts.append(f"{worst.rate} {worst.estimate:.4f} ({worst.se:.4f}): {verdict}")
    return "; ".join(parts) or "not audited: it states no error rate at a level"


def _dossier(name: str, results: pd.DataFrame) -> str:
    parts = [
        f"# Validation of {name}",
        f"This page is for [`pdmtp.{name}`](../reference/pdmtp.{name}.rst) in version "
        f"{pdmtp.__version__}. [Validation](../validation.md) explains the kinds of evidence.",
    ]
    if method := METHODS.get(name):
        claim = method.guarantee
        facts = [
            f"Error rate: {claim.error_rate}.",
            f"It assumes {claim.assumption}. {PROOF_IN_WORDS[claim.proof]}",
            *map(str, method.variants),
            f"Source: {method.source}.",
        ]
        parts += ["## Claim", "\n".join(f"- {fact}" for fact in facts)]
    counts: Counter[Comparison] = Counter(comparisons()[name])
    rows = (
        [one.kind, one.what, f"`{one.where}`" + (f", {count} cases" if count > 1 else "")]
        for one, count in sorted(counts.items(), key=lambda item: KINDS.index(item[0].kind))
    )
    parts += ["## Checked against", markdown_table(["kind", "what", "where"], rows)]
    parts += ["## Audit", f"At alpha = {ALPHA}: {_audited(results)}."]
    if len(results):
        parts.append(report.listed(results))
    return "\n\n".join(parts) + "\n"


def _dask_methods() -> str:
    from pdmtp.dask.strategies import BY_FAMILY

    def way(method: Method) -> tuple[str, str]:
        if not method.kind.keeps_rows:
            return "not on Dask", ""
        if method.kind.row_by_row:
            return "each partition by itself", "a partition"
        if method.steps:
            return "on the whole table, or with `by=`", "a partition, or a group"
        if method.function in BY_FAMILY:
            return "each family on one worker", "a family"
        return ("only with `by=`", "a group") if "by" in method.parameters else ("not on Dask", "")

    found: dict[tuple[str, str], list[str]] = {}
    for name, method in sorted(METHODS.items()):
        found.setdefault(way(method), []).append(f"`{name}`")
    rows = [[", ".join(names), *how] for how, names in sorted(found.items(), key=_dask_order)]
    return (
        "# Methods on Dask\n\n[Tables larger than memory](../dask.md) explains their use. Where "
        "an argument needs all rows in one place, the call asks for `by=`.\n\n"
        + markdown_table(["methods", "run", "one worker must hold"], rows)
    )


def _dask_order(item: tuple[tuple[str, str], list[str]]) -> tuple[bool, bool]:
    held = item[0][1]
    return not held, "partition" not in held


def _speed() -> str:
    parts = [
        "# Measurements of speed and memory",
        "[Speed and memory](../performance.md) has the method.",
    ]
    for path in sorted((ROOT / "benchmarks" / "results").glob("*.csv")):
        header, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
        parts += [f"## {path.stem.replace('_', ' ').capitalize()}", markdown_table(header, rows)]
    return "\n\n".join(parts)
