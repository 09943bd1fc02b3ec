"""Layers, imports and the shipped data."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest
from numpy.testing import assert_allclose
from scipy import stats

import pdmtp

PACKAGE = Path(pdmtp.__file__).parent
BELOW = {
    "kernels": ("pdmtp.kernels", "pdmtp.errors"),
    "table": ("pdmtp.kernels", "pdmtp.errors", "pdmtp.table"),
    "procedures": ("pdmtp.kernels", "pdmtp.errors", "pdmtp.table", "pdmtp.procedures"),
}


def imports(layer):
    for path in (PACKAGE / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", BELOW)
def test_imports_point_down(layer):
    own = {name for name in imports(layer) if name.startswith("pdmtp")}
    assert own
    assert not {name for name in own if not name.startswith(BELOW[layer])}


def test_kernels_know_no_pandas():
    assert not [name for name in imports("kernels") if name.startswith(("pandas", "pandera"))]


def test_import_is_light():
    code = "import pdmtp, sys; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    loaded = set(run.stdout.split())
    assert "pdmtp.accessor" in loaded
    assert not loaded & {"scipy.stats", "pandera", "matplotlib", "dask", "openpyxl"}


@pytest.mark.parametrize("name", pdmtp.datasets.names())
def test_data_set_has_rows_and_its_credit(name):
    assert len(pdmtp.datasets.load(name))
    assert all(word in pdmtp.datasets.describe(name) for word in ("Origin", "Licence", "Credit"))


def test_unknown_data_set_lists_the_known():
    with pytest.raises(pdmtp.InputError, match="'mmrv'"):
        pdmtp.datasets.load("../README")


def test_gene_results_follow_from_the_expression_values():
    genes, values, samples = map(pdmtp.datasets.load, ["khan", "khan_expression", "khan_samples"])
    rms = samples["tumour"] == "RMS"
    test = stats.ttest_ind(values.loc[:, rms], values.loc[:, ~rms], axis=1)
    assert_allclose(genes["p"], test.pvalue, rtol=1e-9)
    assert_allclose(genes["logFC"] / genes["se"], test.statistic, rtol=2e-9)
