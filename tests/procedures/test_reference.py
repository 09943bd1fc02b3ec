"""Stored values from R packages and the papers. Each case names its source."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import pdmtp

BOOKS = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted((Path(__file__).parents[1] / "reference").glob("*.json"))
}
MAY_WARN = pytest.mark.filterwarnings("ignore::pdmtp.PdmtpWarning")
CASES = [
    pytest.param(
        case,
        book["frames"][case["frame"]],
        id=f"{topic}-{case['id']}",
        marks=[] if topic == "comparisons" and "tail-fcp" not in case["id"] else [MAY_WARN],
    )
    for topic, book in BOOKS.items()
    for case in book["cases"]
]


def argument(value):
    if isinstance(value, list):
        return list(map(argument, value))
    if isinstance(value, dict) and "$graph" in value:
        return pdmtp.Graph(**value["$graph"])
    if isinstance(value, dict) and "$tuple" in value:
        return tuple(value["$tuple"])
    return value


@pytest.mark.parametrize(("case", "columns"), CASES)
def test_reference_case(case, columns):
    result = pd.DataFrame(columns)
    for call in case["calls"]:
        arguments = {name: argument(value) for name, value in call.get("kwargs", {}).items()}
        result = getattr(result.mtp, call.get("method") or call["function"])(**arguments)
    tolerance = {"rtol": case.get("rtol", 1e-9), "atol": case.get("atol", 0)}
    for name, expected in case["expected"].items():
        if name == "support":
            for text, points in zip(result[name], expected, strict=True):
                assert_allclose(json.loads(text), points, **tolerance)
        elif name in result.index.names or any(isinstance(value, str) for value in expected):
            labels = result.reset_index()[name]
            assert [None if pd.isna(label) else label for label in labels] == expected
        else:
            values = result[name].to_numpy(float, na_value=np.nan)
            assert_allclose(values, np.array(expected, dtype=float), err_msg=name, **tolerance)
