"""The quick part of the audit, and that the audit can fail."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from pdmtp.catalogue.registry import METHODS
from validation.audit import __main__ as command
from validation.audit import checks, laws, report, settings
from validation.audit.checks import ALPHA, EXCEED, HIGH_ALPHA, Setting, calls

QUICK_REPLICATES = 2000
SMALL = settings.at_level(HIGH_ALPHA)
EVERYTHING = [*SMALL, *settings.others()]
PAGE = Path(__file__).parents[2] / "docs" / "audit.md"


def assert_passes(setting):
    results = checks.run(setting)
    assert results["passed"].all(), report.listed(results[~results["passed"]])


def test_every_method_variant_and_option_has_a_scenario():
    assert list(checks.gaps(EVERYTHING)) == []


@pytest.mark.parametrize(
    "setting", [one for one in SMALL if one.quick], ids=lambda setting: setting.name
)
def test_guarantees_hold(setting):
    assert_passes(replace(setting, replicates=QUICK_REPLICATES))


def test_the_quick_part_tries_every_method():
    assert {call.method for one in SMALL if one.quick for call in one.calls} == set(METHODS)


@pytest.mark.parametrize(
    ("method", "name", "replicates"),
    [
        ("adaptive_holm", "independent, 5 of 10 true", 100_000),
        ("correlated_holm", "1-sided, correlation 0.75, all 10 true", 3000),
        ("graphical", "a dense graph, dependent, FFFTT", 40_000),
        ("graphical", "a restricted graph, independent, FTT", 3000),
        ("two_stage_bonferroni", "t tests of 10, all 100 true", 500),
        ("weighted_selective", "t tests of 10, all 100 true", 500),
    ],
)
def test_published_versions_are_caught(method, name, replicates):
    (setting,) = [one for one in EVERYTHING if one.name == name and one.alpha == ALPHA]
    own = [call for call in setting.calls if call.method == method]
    assert EXCEED in map(setting.expectation, own)
    assert_passes(replace(setting, calls=own, replicates=replicates))


def test_each_verdict():
    staircase = laws.p_values("T" * 10, laws.staircase(ALPHA))
    tried = calls("bh qvalue holm") + calls("adaptive_holm", published=True)
    setting = Setting("staircase", staircase, tried[:3], replicates=2000)
    results = checks.run(setting)
    assert results["exceeds"].tolist() == [True, True, False]
    assert results["passed"].tolist() == [False, True, True]
    assert report.markdown(results).count("**FAILED**") == 1
    assert checks.run(replace(setting, outside=True))["passed"].tolist() == [True, True, False]
    harmless = Setting("harmless", laws.p_values("FF", laws.independent), tried[3:], replicates=9)
    assert not checks.run(harmless)["passed"].any()


def without(unwanted):
    return [replace(one, calls=[c for c in one.calls if not unwanted(c)]) for one in EVERYTHING]


def test_gaps_are_found(monkeypatch, capsys):
    def missing(unwanted):
        return list(checks.gaps(without(unwanted)))

    assert missing(lambda call: call.method == "holm" and call.arguments.get("k", 1) > 1) == [
        "holm has no scenario with k > 1"
    ]
    assert missing(lambda call: call.arguments.get("bound") == "kounias") == [
        "correlated_holm has no scenario with bound='kounias'"
    ]
    assert "graphical has no scenario with published=True" in missing(
        lambda call: call.arguments.get("published")
    )
    monkeypatch.setattr(command, "all_settings", lambda: without(lambda c: c.method == "rom"))
    assert command.main([]) == 1
    assert "rom has no scenario" in capsys.readouterr().out


def test_a_failure_sets_the_exit_status(monkeypatch, capsys, tmp_path):
    unfit = laws.p_values("T" * 10, laws.staircase(ALPHA))
    results = checks.run(Setting("staircase", unfit, calls("bh holm"), replicates=2000))
    page = tmp_path / "page.md"
    page.write_text(f"before\n{report.START}\nstale\n{report.END}\nafter")
    monkeypatch.setattr(command, "all_settings", lambda: EVERYTHING)
    monkeypatch.setattr(command, "run_all", lambda *_: results)
    assert command.main(["--page", str(page)]) == 1
    assert "### Failures" in capsys.readouterr().out
    assert "stale" not in page.read_text()
    assert page.read_text().startswith(f"before\n{report.START}\n\n2 checks must hold, and 1 do.")
    monkeypatch.setattr(command, "run_all", lambda *_: results.tail(1))
    assert command.main([]) == 0


@pytest.mark.parametrize(
    "law", [laws.disjoint, laws.in_clumps(2, laws.disjoint), laws.staircase(0.4)]
)
def test_the_hard_laws_give_valid_p_values(law):
    p = law(np.random.default_rng(0), 20_000, 5)
    assert min(stats.kstest(column, "uniform").pvalue for column in p.T) > 1e-4


def test_the_page_has_every_method_and_no_failure():
    page = PAGE.read_text(encoding="utf-8")
    assert [name for name in METHODS if f"| `{name}` |" not in page] == []
    assert "FAILED" not in page
