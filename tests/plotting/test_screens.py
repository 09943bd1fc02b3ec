"""The plots for large screens, read back from their Axes."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy import stats

import pdmtp
from pdmtp import InputError

GENES = pdmtp.datasets.load("khan").assign(half=lambda df: np.where(df.index % 2, "odd", "even"))
VARIANTS = pd.DataFrame(
    {
        "#CHROM": ["chrX", "chr10", "chr2", "2", "chr2", None, "chrMT"],
        "POS": [500, 100, 900, 100, None, 5, 40],
        "GENPOS": 0.0,
        "ID": list("abcdefg"),
        "P": [0.3, 1e-9, 1e-12, 1e-10, 0.5, 0.5, 0.02],
    }
)


@pytest.fixture
def ax():
    return Figure((9, 4)).subplots()


def labelled(ax):
    return {line.get_label(): line for line in ax.lines if not line.get_label().startswith("_")}


def test_the_histogram_draws_the_share_of_nulls_of_the_group_shown(ax):
    result = GENES.mtp.adaptive_bh(by="half")
    share = result.mtp.summary().loc["odd", "pi0"]
    result.mtp.plot.histogram(group="odd", ax=ax)
    (line,) = [line for name, line in labelled(ax).items() if f"= {share:.3g}" in name]
    assert_allclose(line.get_ydata(), share * 1154 / 20)


@pytest.mark.parametrize(
    ("method", "arguments"), [("bh", {}), ("qvalue", {"p": "other"}), ("qvalue", {"by": "half"})]
)
def test_the_histogram_draws_no_share_that_is_not_of_its_p_values(ax, method, arguments):
    GENES.mtp.adjust(method).assign(other=0.5).mtp.plot.histogram(ax=ax, **arguments)
    assert not [name for name in labelled(ax) if "pi_0" in name]


def test_the_inflation_factor_needs_the_median(ax):
    expected = np.median(stats.chi2.isf(GENES["p"], 1)) / stats.chi2.median(1)
    for rows, stated in ((2308, True), (1155, True), (1154, False)):
        ax.clear()
        GENES.nsmallest(rows, "p").mtp.plot.qq(m=2308, ax=ax)
        texts = [text.get_text() for text in ax.texts]
        assert texts == ([f"inflation factor {expected:.3f}"] if stated else [])


def test_each_fold_has_a_line_through_its_weights(ax):
    result = GENES.mtp.covariate_bh(covariate="variance", prefix="w_")
    lines = labelled(result.mtp.holm().mtp.plot.weights(ax=ax))
    for fold, rows in result.sort_values("variance").groupby("w_fold"):
        points = lines[f"w_fold {fold}"].get_xydata()
        assert_allclose(points, rows[["variance", "w_covariate_weight"]])


def test_weights_of_labels_and_of_groups(ax):
    df = GENES.assign(kind=np.where(GENES["variance"] > 0.5, "wide", "$narrow$"))
    df["fold"] = df.index % 23
    result = df.mtp.covariate_bonferroni(covariate="kind", by="half", fold="fold")
    with pytest.raises(InputError, match="Pass group="):
        result.mtp.plot.weights(ax=ax)
    result.mtp.plot.weights(group="odd", ax=ax)
    assert [text.get_text() for text in ax.get_xticklabels()] == [r"\$narrow\$", "wide"]
    assert list(labelled(ax)) == ["equal weights", "each fold"]
    with pytest.raises(InputError, match="covariate_bh"):
        GENES.mtp.bh().mtp.plot.weights(ax=ax)


def test_manhattan_orders_the_genome_and_names_one_peak_on_a_chromosome(ax):
    VARIANTS.mtp.bonferroni().mtp.plot.manhattan(ax=ax)
    assert [text.get_text() for text in ax.get_xticklabels()][:2] == ["2", "10"]
    x, y = labelled(ax)["rejected (3)"].get_xydata().T
    assert_allclose(y[np.argsort(x)], [10, 12, 9])
    assert x[1] - x[2] == 800
    assert [text.get_text() for text in ax.texts] == ["c", "b"]
    assert "2 rows without" in ax.get_xlabel()


def test_manhattan_without_decisions_on_one_chromosome_and_on_none(ax):
    VARIANTS.iloc[2:4].mtp.plot.manhattan(ax=ax)
    assert_allclose(labelled(ax)["p = 5e-08"].get_ydata(), -np.log10(5e-8))
    assert ax.get_xlabel() == "position on chromosome 2"
    assert sorted(np.concatenate([line.get_xdata() for line in ax.lines[:2]])) == [100, 900]
    assert VARIANTS.iloc[:0].mtp.plot.manhattan(ax=ax) is ax
    with pytest.raises(InputError, match="chromosome="):
        GENES.mtp.plot.manhattan(ax=ax)


def test_manhattan_thins_the_floor_and_keeps_the_peaks(ax):
    rng = np.random.default_rng(0)
    df = pd.DataFrame(
        {"CHR": 1, "BP": np.arange(400_000), "LOG10P": rng.exponential(0.43, 400_000)}
    )
    df.loc[[7, 300_000], "LOG10P"] = [400, 90]
    points = np.vstack([line.get_xydata() for line in df.mtp.plot.manhattan(ax=ax).lines[:2]])
    assert len(points) < 20_000
    assert [text.get_text() for text in ax.texts] == ["1:7"]
    assert points[points[:, 1] > 20].tolist() == [[7, 400], [300_000, 90]]
