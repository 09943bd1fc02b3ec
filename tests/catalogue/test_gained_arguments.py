"""An argument that a released method gains leaves the results of released programs as they were."""

from dataclasses import replace

import pandas as pd
import pytest

import pdmtp
from pdmtp import scenarios
from pdmtp.catalogue.registry import METHODS

DF = pd.DataFrame({"p": [0.001, 0.02, 0.06, 0.1, 0.4], "w": [1, 2, 3, 4, 5]})


@pytest.fixture(autouse=True)
def bonferroni_as_a_newcomer(monkeypatch):
    newcomer = replace(METHODS["bonferroni"], gained=frozenset({"k", "weight"}))
    monkeypatch.setitem(METHODS, "bonferroni", newcomer)


def factor(methods, **shared):
    return DF.mtp.compare(methods, **shared)["p_adj_bonferroni"][0] / 0.001


def test_it_is_withheld_only_beside_a_released_method_that_always_had_it():
    assert factor(["holm", "bonferroni"], k=2) == pytest.approx(5)
    assert factor({"holm": {}, "bonferroni": {"k": 5}}, k=2) == pytest.approx(1)
    assert factor(["bh", "bonferroni"], k=2) == pytest.approx(2.5)


def test_weights_reach_every_method_since_the_release_refused_that_call():
    assert factor(["holm", "bonferroni"], weight="w") == pytest.approx(15)


def test_the_k_of_simulate_only_sets_the_measure():
    def rejections(methods, **shared):
        result = pdmtp.simulate(methods, scenarios.normal([2] * 6), replicates=200, **shared)
        return result.set_index("measure")["estimate"]["rejections"]

    assert rejections("bonferroni", k=3) == rejections("bonferroni")
    assert rejections({"bonferroni": {"k": 3}}) > rejections("bonferroni")
