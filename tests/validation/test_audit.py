"""The quick part of the audit, and that the audit can fail."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pdmtp
from pdmtp.catalogue.registry import METHODS
from validation.audit import __main__ as command
from validation.audit import laws, report, running, settings, stored
from validation.audit.checks import (
    ALPHA,
    EXCEED,
    HIGH_ALPHA,
    Call,
    Experiment,
    Setting,
    attaining,
    calls,
)
from validation.audit.gaps import gaps
from validation.audit.verdicts import run

SMALL = settings.at_level(HIGH_ALPHA)
AT_95_ONLY = [
    one for one in settings.at_level(ALPHA) if one.calls[0].method == "disproportionality"
]
QUICK = [one for one in SMALL + AT_95_ONLY if one.quick]
EVERYTHING = settings.all_settings()
INVALID = [one for one in EVERYTHING if one.invalid]


def assert_passes(setting):
    results = run(setting)
    assert results["passed"].all(), report.listed(results[~results["passed"]])


def test_every_method_variant_and_option_has_a_setting():
    assert list(gaps(EVERYTHING)) == []


@pytest.mark.parametrize(
    "setting",
    QUICK,
    ids=lambda setting: (
        f"{'+'.join(dict.fromkeys(c.method for c in setting.calls))}: {setting.name}"
    ),
)
def test_guarantees_hold(setting):
    assert_passes(replace(setting, replicates=max(setting.replicates // 50, 100)))


def test_the_quick_part_tries_every_method():
    tried = {call.method for one in QUICK for call in one.calls}
    assert {name for name, one in METHODS.items() if one.guarantee.proof != "none"} <= tried


def test_no_two_calls_share_a_name():
    counts = Counter(check for one in EVERYTHING for check in one.checks())
    assert [check for check, count in counts.items() if count > 1] == []


@pytest.mark.parametrize("setting", INVALID, ids=lambda one: f"{one.invalid.method}: {one.name}")
def test_invalid_versions_are_caught(setting):
    assert_passes(setting)


def test_an_invalid_version_that_is_not_caught_fails_the_audit():
    (setting,) = [
        one
        for one in INVALID
        if one.invalid.name == "never rejecting" and one.invalid.method == "blockwise_bonferroni"
    ]
    harmless = replace(setting.invalid, wrong=lambda right, *arguments: right(*arguments))
    results = run(replace(setting, invalid=harmless))
    assert results["passed"].tolist() == [False]
    assert "0 of 1 invalid versions are caught" in report.markdown(results)
    with pytest.raises(LookupError, match="No setting 'absent'"):
        settings.with_invalid(replace(harmless, setting="absent"), SMALL)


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
    (setting,) = [
        one
        for one in EVERYTHING
        if (one.name, one.alpha) == (name, ALPHA)
        and any(call.method == method and call.proof == "broken" for call in one.calls)
    ]
    own = [call for call in setting.calls if call.method == method]
    assert EXCEED in map(setting.expectation, own)
    assert_passes(replace(setting, calls=own, replicates=replicates))


def test_each_verdict():
    staircase = laws.p_values("T" * 10, laws.staircase(ALPHA))
    tried = calls("bh qvalue holm") + calls("adaptive_holm", published=True)
    setting = Setting("staircase", staircase, tried[:3], replicates=2000)
    results = run(setting)
    assert results["exceeds"].tolist() == [True, True, False]
    assert results["passed"].tolist() == [False, True, True]
    assert report.markdown(results).count("**FAILED**") == 1
    assert run(replace(setting, outside=True))["passed"].tolist() == [True, True, False]
    harmless = Setting("harmless", laws.p_values("FF", laws.independent), tried[3:], replicates=9)
    assert not run(harmless)["passed"].any()


def test_a_rate_below_its_lower_bound_fails():
    tried = attaining(calls("bonferroni unadjusted")) + attaining(calls("holm"), 0.2)
    equal = laws.p_values("T" * 5, laws.in_clumps(5, laws.independent))
    results = run(Setting("equal", equal, tried, replicates=4000))
    assert results["passed"].tolist() == [False, True, True]
    assert "below its bound of 0.0500 | **FAILED**" in report.listed(results)


def test_an_experiment_counts_its_own_errors():
    def errors(rng, replicates, alpha, k=1):
        table = pdmtp.scenarios.normal([0] * 4).draw(replicates, seed=int(rng.integers(2**32)))
        result = table.mtp.sidak(alpha=alpha, k=k, by="replicate")
        return result.groupby("replicate")["reject"].sum() >= k

    tried = attaining(calls("sidak", k=(1, 2)))
    results = run(Setting("own", Experiment(errors, batch=1500), tried, replicates=4000))
    assert results[["rate", "replicates", "passed"]].to_numpy().tolist() == [
        ["FWER", 4000, True],
        ["k-FWER", 4000, True],
    ]

    def one_at_a_time(rng, replicates, alpha):
        return {"low": rng.random() < alpha, "high": rng.random() < 4 * alpha, "undefined": np.nan}

    unlisted = Call("unlisted", also=("low", "high", "undefined"))
    results = run(Setting("own", Experiment(one_at_a_time, batch=1), [unlisted], replicates=500))
    assert results["passed"].tolist() == [True, False, False]


def test_a_new_module_of_settings_is_found(monkeypatch, tmp_path):
    (tmp_path / "made_up.py").write_text(
        "from validation.audit.checks import Setting\n"
        "def at_level(alpha):\n"
        "    yield Setting('made up', None, [])\n"
    )
    monkeypatch.setattr(settings, "__path__", [str(tmp_path)])
    assert [(one.name, one.alpha) for one in settings.all_settings()] == [
        ("made up", ALPHA),
        ("made up", HIGH_ALPHA),
    ]


def without(unwanted):
    return [replace(one, calls=[c for c in one.calls if not unwanted(c)]) for one in EVERYTHING]


def test_gaps_are_found(monkeypatch, capsys):
    def missing(unwanted):
        return list(gaps(without(unwanted)))

    assert missing(lambda call: call.method == "holm" and call.arguments.get("k", 1) > 1) == [
        "holm has no setting with k > 1"
    ]
    assert missing(lambda call: call.arguments.get("bound") == "kounias") == [
        "correlated_holm has no setting with bound='kounias'"
    ]
    assert "graphical has no setting with published=True" in missing(
        lambda call: call.arguments.get("published")
    )
    assert missing(lambda call: call.method == "rom" and call.share) == [
        "rom has no setting with a lower bound"
    ]
    assert missing(lambda call: call.method == "double_fdr") == []  # marked as having no proof
    monkeypatch.setattr(command, "all_settings", lambda: without(lambda c: c.method == "rom"))
    assert command.main([]) == 1
    assert "rom has no setting" in capsys.readouterr().out


@pytest.fixture
def small_audit(monkeypatch, tmp_path):
    """Two settings, of which `bh` fails one, run in this process and stored in a new folder."""
    own = [
        Setting(name, laws.p_values("T" * 10, law), calls("bh holm"), replicates=2000)
        for name, law in (("fair", laws.independent), ("staircase", laws.staircase(ALPHA)))
    ]
    ran = []

    def run_all(checks, jobs):
        ran.append(sorted((method, setting) for method, _, setting, *_ in checks))
        chosen = [running.narrowed(one, checks) for one in own]
        return pd.concat([run(one) for one in chosen if one.calls], ignore_index=True)

    monkeypatch.setattr(command, "all_settings", lambda: own)
    monkeypatch.setattr(command, "gaps", lambda *_: [])
    monkeypatch.setattr(command, "run_all", run_all)
    monkeypatch.setattr(stored, "FOLDER", tmp_path / "results")
    return own, ran


def test_a_failure_sets_the_exit_status(small_audit, capsys):
    assert command.main([]) == 1
    assert "### Failures" in capsys.readouterr().out
    assert command.main(["holm"]) == command.main(["--setting", "fair"]) == 0
    assert stored.load().empty


def test_the_report_is_made_from_stored_parts(small_audit, capsys):
    own, ran = small_audit
    command.main(["holm", "--setting", "stair", "--store"])
    assert [path.name for path in stored.FOLDER.iterdir()] == ["holm.csv"]
    assert command.main(["--stored"]) == 1
    assert "3 calls have no stored result" in capsys.readouterr().out

    command.main(["--missing", "--store"])
    assert ran[1] == [("bh", "fair"), ("bh", "staircase"), ("holm", "fair")]
    capsys.readouterr()
    assert command.main(["--stored"]) == 1
    assert len(ran) == 2
    whole = report.markdown(pd.concat(map(run, own), ignore_index=True))
    assert whole.startswith("4 checks must hold, and 3 do")
    assert capsys.readouterr().out.startswith(whole)


def test_storing_replaces_a_check_and_drops_those_that_are_gone(small_audit):
    own, _ = small_audit
    command.main(["--store"])
    own[:] = [replace(own[0], replicates=300)]
    command.main(["holm", "--store"])
    assert stored.load(["holm"])[["setting", "replicates"]].to_numpy().tolist() == [["fair", 300]]
    assert stored.load(["bh"])["replicates"].tolist() == [2000, 2000]


def test_the_stored_results_pass_and_belong_to_present_settings():
    results = stored.load()
    assert results["passed"].all(), report.listed(results[~results["passed"]])
    present = {check for one in EVERYTHING for check in one.checks()}
    assert set(stored.checks_of(results)) - present == set()
    assert command.main(["--stored"]) == 0  # and none is missing


@pytest.mark.parametrize(
    "law", [laws.disjoint, laws.in_clumps(2, laws.disjoint), laws.staircase(0.4)]
)
def test_the_hard_laws_give_valid_p_values(law):
    p = law(np.random.default_rng(0), 20_000, 5)
    assert min(stats.kstest(column, "uniform").pvalue for column in p.T) > 1e-4
