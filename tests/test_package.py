"""What importing costs, and the shipped data."""

import subprocess
import sys

import pytest
from numpy.testing import assert_allclose
from scipy import stats

import pdmtp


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
