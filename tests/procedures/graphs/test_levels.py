"""Levels given in place of weights are told; sound graphs are not."""

import warnings

import pandas as pd
import pytest

from pdmtp import Graph, PdmtpWarning

TRIAL = pd.DataFrame({"p": [0.004, 0.5]}, index=["PFS", "OS"])


def graph(pfs, os):
    return Graph({"PFS": pfs, "OS": os}, {("PFS", "OS"): 1, ("OS", "PFS"): 1})


@pytest.mark.parametrize("options", [{}, {"test": "simes"}])
def test_levels_are_told_and_still_read_as_weights(options):
    with pytest.warns(PdmtpWarning, match=r"sum to 0\.025.*'PFS' the level 0\.00015, not 0\.006"):
        result = TRIAL.mtp.graphical(graph=graph(0.006, 0.019), alpha=0.025, **options)
    assert result.loc["PFS", "p_adj"] == pytest.approx(0.004 / 0.006)


def test_power_tells_too():
    with pytest.warns(PdmtpWarning, match="almost surely levels"):
        graph(0.006, 0.019).power(0.9, alpha=0.025, draws=10)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"graph": graph(0.0083, 0.0166), "alpha": 0.025}, "the graph sum to 0.0249"),
        ({"graph": graph(0.006, 0.019)}, "shares of alpha = 0.05"),
        ({"graph": graph(0, 0.1), "alpha": 0.1}, "'OS' the level 0.01,"),
        ({"graph": [graph(1, 0), graph(0.01, 0.04)], "shares": [0.5, 0.5]}, "graph 2 sum"),
        ({"graph": [graph(0.01, 0), graph(0, 0.04)], "shares": [0.2, 0.8]}, "graph 1 sum"),
        ({"graph": [graph(1, 0), graph(0, 1)], "shares": [0.01, 0.04]}, "The shares sum to 0.05"),
    ],
)
def test_levels_in_other_forms(options, words):
    with pytest.warns(PdmtpWarning, match=words) as told:
        TRIAL.mtp.graphical(**options)
    assert len(told) == 1


@pytest.mark.parametrize(
    "options",
    [
        {"graph": graph(0.24, 0.76), "alpha": 0.025},
        {"graph": graph(0.025, 0.975), "alpha": 0.025},
        {"graph": graph(0.1, 0.1)},
        {"graph": graph(0, 0)},
        {"graph": graph(0.5, 0.5), "alpha": 0.99},
        {"graph": graph(0.25, 0.25), "alpha": 0.5},
        {"graph": [graph(1, 0), graph(0, 1)], "shares": [0.05, 0.95]},
        {"graph": [graph(1, 0), graph(0, 0.05)], "shares": [1, 0]},
    ],
)
def test_sound_graphs_are_silent(options):
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        TRIAL.mtp.graphical(**options)
    assert not told
