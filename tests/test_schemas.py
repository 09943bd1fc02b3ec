"""The public schemas in a user's pandera pipeline."""

import pickle
import subprocess
import sys
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa
import pytest
from pandera.errors import SchemaError, SchemaErrors
from pandera.typing import DataFrame

import pdmtp
from pdmtp import schemas

COLUMNS = [name for name in dir(schemas) if name.isupper()]
COPIES = {
    "itself": lambda schema: schema,
    "yaml": lambda schema: pa.DataFrameSchema.from_yaml(schema.to_yaml()),
    "json": lambda schema: pa.DataFrameSchema.from_json(schema.to_json()),
    "pickle": lambda schema: pickle.loads(pickle.dumps(schema)),
    "yaml, pickle": lambda schema: COPIES["pickle"](COPIES["yaml"](schema)),
}
MIXED = pd.DataFrame({"p": [0.5, 1.5] * 20})


def bad_cells(schema, df):
    with pytest.raises(SchemaErrors) as caught:
        schema.validate(df, lazy=True)
    return caught.value.failure_cases


@pytest.mark.parametrize("copy", COPIES.values(), ids=COPIES)
@pytest.mark.parametrize("make", [schemas.hypotheses, schemas.HypothesesModel.to_schema])
@pytest.mark.parametrize("index", [range(40), [7] * 40, list("ab") * 20], ids=str)
def test_lazy_validation_lists_every_bad_row(copy, make, index):
    cases = bad_cells(copy(make()), MIXED.set_axis(index))
    assert cases["failure_case"].tolist() == [1.5] * 20
    assert sorted(cases["index"]) == list(index)[1::2]
    assert cases["check"].str.contains("between 0 and 1").all()


def test_invalid_rows_are_dropped():
    df = pd.DataFrame({"p": ["0.5", "1.5", "word", None] * 20, "w": [1, 1, 1, 1, np.nan] * 16})
    schema = pa.DataFrameSchema({"p": schemas.P_VALUE, "w": schemas.WEIGHT}, drop_invalid_rows=True)
    kept = [row for row in range(80) if row % 4 in (0, 3) and row % 5 != 4]
    assert schema.validate(df, lazy=True).index.tolist() == kept


@pytest.mark.parametrize("copy", COPIES.values(), ids=COPIES)
def test_every_column_keeps_its_check(copy):
    schema = copy(pa.DataFrameSchema({name: getattr(schemas, name) for name in COLUMNS}))
    good = dict.fromkeys(COLUMNS, 1) | {"SUPPORT": "[0.5,1]", "SELECTED": True, "PROBABILITY": 0.5}
    df = pd.DataFrame([good | {"STRATA": "[[1,2,1,2]]"}])
    assert len(schema.validate(df)) == 1
    assert len(schema.validate(df.iloc[:0])) == 0
    assert sorted(bad_cells(schema, df.map(lambda _: "word"))["column"]) == COLUMNS
    assert bad_cells(schema, df.assign(WEIGHT=np.nan))["column"].tolist() == ["WEIGHT"]


def test_yaml_is_refused_where_its_check_is_unknown():
    code = "import sys, pandera.pandas as pa; pa.DataFrameSchema.from_yaml(sys.stdin.read())"
    text = schemas.hypotheses().to_yaml()
    done = subprocess.run([sys.executable, "-c", code], input=text, capture_output=True, text=True)
    assert done.returncode and "pdmtp_column" in done.stderr


@pytest.mark.parametrize("schema", [schemas.result(), schemas.ResultModel.to_schema()])
@pytest.mark.parametrize("backend", ["numpy_nullable", "pyarrow"])
@pytest.mark.parametrize("p", [[0.01, np.nan, 0.3], [1.0, 1.0]])
def test_a_result_passes_in_any_dtypes(schema, backend, p):
    result = pd.DataFrame({"p": p}).mtp.holm().convert_dtypes(dtype_backend=backend)
    assert len(schema.validate(result)) == len(p)


@pytest.mark.parametrize("schema", [schemas.result(), schemas.ResultModel.to_schema()])
@pytest.mark.parametrize(
    "edit",
    [
        {"p_adj": 1.5},
        {"p_adj": -0.1},
        {"p_adj": "0.5"},
        {"p_adj": True},
        {"reject": 1},
        {"reject": "True"},
        {"reject": pd.array([None], dtype="boolean")},
    ],
    ids=str,
)
def test_a_damaged_result_fails(schema, edit):
    with pytest.raises(SchemaError):
        schema.validate(pd.DataFrame({"p": [0.01]}).mtp.holm().assign(**edit))


def test_models_check_a_functions_argument_and_result():
    class Weighted(schemas.HypothesesModel):
        w: Any = pa.Field(pdmtp_column="WEIGHT")

    @pa.check_types
    def adjust(df: DataFrame[Weighted], scale=1) -> DataFrame[schemas.ResultModel]:
        return pdmtp.holm(df).assign(p_adj=lambda result: scale * result["p_adj"])

    df = pd.DataFrame({"p": ["0.001", "0.4"], "w": 1})
    assert adjust(df)["reject"].tolist() == [True, False]
    for arguments in [(df.assign(p=1.5),), (df.assign(w=-1),), (df, 10)]:
        with pytest.raises((SchemaError, SchemaErrors), match="must"):
            adjust(*arguments)


def test_an_unknown_column_schema_is_named():
    with pytest.raises(pdmtp.InputError, match=r"'P_VALUE'.*not 'PVALUE'"):
        pa.Field(pdmtp_column="PVALUE")
