"""Check every method's error rate by simulation. Exits with 1 if the audit fails."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from validation.audit import report
from validation.audit.checks import gaps
from validation.audit.running import run_all
from validation.audit.settings import all_settings


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m validation.audit", description=__doc__)
    parser.add_argument("methods", nargs="*", help="audit only these methods")
    parser.add_argument("--jobs", type=int, help="processes; by default one for each core")
    parser.add_argument("--csv", type=Path, help="write every check to this file")
    parser.add_argument("--page", type=Path, help="update the results in this page of the manual")
    options = parser.parse_args(arguments)
    settings = all_settings()
    if unknown := set(options.methods) - {call.method for one in settings for call in one.calls}:
        parser.error(f"no setting tries {', '.join(sorted(unknown))}")
    if options.page and (options.methods or not options.page.is_file()):
        parser.error("--page needs an existing page, and a run of all methods")
    if missing := list(gaps(settings)):
        print("The audit is incomplete:", *missing, sep="\n")
        return 1

    results = run_all(tuple(options.methods), options.jobs)
    text = report.markdown(results)
    print(text)
    if options.csv:
        results.to_csv(options.csv, index=False)
    if options.page:
        page = report.with_results(options.page.read_text(encoding="utf-8"), text)
        options.page.write_text(page, encoding="utf-8")
    failed = results[~results["passed"]]
    if len(failed):
        print("\n### Failures\n\n" + report.listed(failed))
    return int(len(failed) > 0)


if __name__ == "__main__":
    sys.exit(main())
