"""Check every method's error rate by simulation. Exits with 1 if the audit fails."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from validation.audit import report, stored
from validation.audit.gaps import gaps
from validation.audit.running import run_all
from validation.audit.settings import all_settings


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m validation.audit", description=__doc__)
    add = parser.add_argument
    add("methods", nargs="*", help="audit only these methods")
    add("--setting", action="append", metavar="TEXT", help="only settings with this in their name")
    add("--missing", action="store_true", help="only checks that have no stored result")
    add("--jobs", type=int, help="processes; by default one for each core")
    source = parser.add_mutually_exclusive_group().add_argument
    source("--store", action="store_true", help="keep the results in validation/audit/results/")
    source("--stored", action="store_true", help="show the stored results, and run nothing")
    add("--csv", type=Path, help="write every check to this file")
    return parser


def main(arguments: list[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    settings = all_settings()
    if unknown := set(options.methods) - {call.method for one in settings for call in one.calls}:
        parser.error(f"no setting tries {', '.join(sorted(unknown))}")
    if options.stored and (options.setting or options.missing):
        parser.error("--setting and --missing choose what to run, and --stored runs nothing")
    if untried := list(gaps(settings, options.methods)):
        print("The audit is incomplete:", *untried, sep="\n")
        return 1

    checks = {
        check
        for one in settings
        if any(text in one.name for text in options.setting or [""])
        for call, check in zip(one.calls, one.checks(), strict=True)
        if not options.methods or call.method in options.methods
    }
    if not checks:
        parser.error(f"no setting of these methods has {' or '.join(options.setting)} in its name")
    results = stored.load(options.methods)
    done = set(stored.checks_of(results))
    caught = {(check[0], *check[2:]) for check in done if check[-1]}  # one call speaks for all
    missing = {check for check in checks - done if (check[0], *check[2:]) not in caught}
    if options.stored:
        if missing:
            names = " ".join(sorted({method for method, *_ in missing}))
            print(f"{len(missing):,} calls have no stored result. Run them with:")
            print(f"{parser.prog} --missing --store {names}")
            if results.empty:
                return 1
    elif options.missing and not missing:
        print("Every check has a stored result.")
        return 0
    else:
        results = run_all(missing if options.missing else checks, options.jobs)
    if options.store:
        stored.save(results, settings)
    print(report.markdown(results))
    if options.csv:
        results.to_csv(options.csv, index=False)
    failed = results[~results["passed"]]
    if len(failed):
        print("\n### Failures\n\n" + report.listed(failed))
    return int(len(failed) > 0 or (options.stored and bool(missing)))


if __name__ == "__main__":
    sys.exit(main())
