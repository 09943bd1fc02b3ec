"""Stored values from R packages and scipy. Each case names its source."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

BOOK = json.loads(Path(__file__).with_name("reference.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", BOOK["cases"], ids=lambda case: case["id"])
def test_reference_case_holds_without_a_warning(case):
    result = pd.DataFrame(BOOK["frames"][case["frame"]])
    for call in case["calls"]:
        arguments = {
            name: tuple(value["$tuple"]) if isinstance(value, dict) else value
            for name, value in call["kwargs"].items()
        }
        result = getattr(result.mtp, call.get("method") or call["function"])(**arguments)
    for name, expected in case["expected"].items():
        if isinstance(expected[0], str | bool):
            assert result[name].tolist() == expected
        else:
            expected = np.array(expected, dtype=float)
            assert_allclose(result[name], expected, case["rtol"], case["atol"], err_msg=name)
