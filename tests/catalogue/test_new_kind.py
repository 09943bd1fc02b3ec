"""A method with a new kind of result and a new error rate needs no change at any edge."""

import numpy as np
import pandas as pd
import pytest

import pdmtp
from pdmtp.catalogue import error_rates, registry
from pdmtp.catalogue.claims import Claims
from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.guarantees import ANY_DEPENDENCE, Guarantee
from pdmtp.catalogue.kinds import Kind
from pdmtp.catalogue.wording import Wording
from pdmtp.cli import main
from pdmtp.table.columns import Keys, Label
from pdmtp.table.hypotheses import read_hypotheses
from pdmtp.table.results import attach


class Stars(Kind):
    name = "stars"
    roles = ("stars",)

    def marked(self, df, call):
        return df[call["columns"]["stars"]].to_numpy() > 0

    def outcome(self, summary):
        return f"{summary['rejected'].sum()} starred"

    def claims(self, truth, result, call):
        rows = np.flatnonzero(self.marked(result, call))
        return Claims(truth.replicates, rows, truth.null[rows])


@pytest.fixture(autouse=True)
def starred():
    rate = error_rates.ErrorRate(
        "false stars", "At most {alpha} of a false star is expected.", lambda claims: claims.wrong
    )

    @registry.procedure(
        "Stars",
        Guarantee(rate, ANY_DEPENDENCE),
        topic="classical",
        source="Holm (1979)",
        kind=Stars(),
        wording=lambda df, call, nouns: Wording(testing="A star for each power of ten."),
        exhibits=lambda df, call: [Exhibit("Legend", pd.DataFrame({"sign": ["<*>"]}))],
    )
    def stars(
        df: pd.DataFrame,
        *,
        p: Label | None = None,
        alpha: float = 0.05,
        by: Keys = None,
        prefix: str = "",
        overwrite: bool = False,
    ) -> pd.DataFrame:
        """Give stars.

        {guarantee}

        Parameters
        ----------
        {df}
        {common}
        """
        tests = read_hypotheses(df, p, by)
        levels = alpha / tests.groups.spread(tests.groups.sizes)
        count = np.ceil(np.log10(levels / tests.p)).clip(min=0)
        return attach(df, {"stars": tests.pad(count)}, prefix, overwrite, p=tests.p_label)

    yield stars
    del registry.METHODS["stars"], registry.FRAME_FUNCTIONS["stars"]
    del error_rates.ERROR_RATES[rate.name]


def test_it_is_listed_and_summed_up(starred):
    facts = pdmtp.methods().set_index("method").loc["stars"]
    assert (facts["kind"], facts["error_rate"]) == ("stars", "false stars")
    result = pdmtp.adjust(pd.DataFrame({"p": [0.001, 0.5]}), "stars")
    assert result.mtp.summary()["rejected"].tolist() == [1]
    with pytest.raises(pdmtp.InputError, match="no adjusted p-values"):
        result.mtp.compare(["stars", "holm"])


def test_the_command_writes_its_table_and_its_report(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame({"site": list("aab"), "p": [0.001, 0.5, 0.2]}).to_csv("in.csv", index=False)
    assert main(["stars", "in.csv", "--by", "site", "-o", "out.csv"]) == 0
    assert "stars: 1 starred at alpha 0.05 (false stars" in capsys.readouterr().err
    assert pd.read_csv("out.csv")["stars"].tolist() == [2, 0, 0]
    assert main(["stars", "in.csv", "--by", "site", "-o", "out.html"]) == 0
    page = (tmp_path / "out.html").read_text("utf-8")
    for words in ("1 starred", "At most 5% of a false star", "each power of ten", "&lt;*&gt;"):
        assert words in page


def test_the_simulator_measures_its_error_rate():
    found = pdmtp.simulate("stars", pdmtp.scenarios.normal([0] * 10), replicates=20_000)
    (row,) = found.to_dict("records")
    assert row["measure"] == "false stars"
    assert abs(row["estimate"] - 0.05) < 4 * row["se"]
