"""The methods for large screens on the command line, in files and in reports."""

import io

import pandas as pd
import pytest

import pdmtp
from pdmtp.cli import main


@pytest.fixture
def genes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    df = pdmtp.datasets.load("khan").head(400)
    df = df.assign(pathway=[f"<{row % 7}>" for row in df.index], up=df["logFC"] > 0.5)
    df.to_csv("in.csv", index=False)
    return df


@pytest.mark.parametrize(
    ("method", "arguments", "words"),
    [
        ("covariate_bh", {"covariate": "variance", "seed": 3}, "at random into 5 folds"),
        ("covariate_bonferroni", {"covariate": "variance", "fold": "pathway"}, "folds by pathway"),
        ("adaptive_bh", {"lam": 0.4}, "share of true nulls is taken as"),
        ("stagewise", {"family": "pathway"}, "overall false discovery rate"),
        ("true_discoveries", {"selected": "up"}, "true discoveries among"),
        ("true_discoveries", {"family": "pathway"}, "&lt;3&gt;"),
        ("combine", {"by": "pathway", "method": "fisher"}, "400 p-values combined into 7"),
    ],
)
def test_the_command_writes_the_table_and_the_report(genes, tmp_path, method, arguments, words):
    flags = [word for name, value in arguments.items() for word in (f"--{name}", str(value))]
    assert main([method, "in.csv", *flags, "-o", "out.csv"]) == 0
    expected, written = getattr(genes.mtp, method)(**arguments), pd.read_csv("out.csv")
    for name in expected.attrs["mtp"]["calls"][0]["columns"]:
        assert written[name].tolist() == pytest.approx(expected[name].tolist())
    if expected.index.name:
        assert written["pathway"].tolist() == expected.index.tolist()
    assert main([method, "in.csv", *flags, "-o", "out.html"]) == 0
    assert words in (tmp_path / "out.html").read_text("utf-8")


def test_combined_p_values_chain_into_a_procedure_and_its_report(genes, tmp_path):
    genes.attrs["study"] = "A"
    combined = genes.rename(columns={"p": "pvalue"}).mtp.combine(by="pathway")
    stored = pd.read_parquet(io.BytesIO(combined.to_parquet()))
    assert stored.attrs == combined.attrs
    assert stored.attrs["study"] == "A"
    result = stored.mtp.bh()
    assert result.mtp.summary()[["tests", "rejected"]].to_numpy().tolist() == [[7, 7]]
    result.mtp.report("out.html")
    assert "Combined p-values" in (tmp_path / "out.html").read_text("utf-8")
