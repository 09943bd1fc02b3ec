def test_a_scale_and_a_column_may_begin_with_a_dash(run):
    words = ["p_from", "-", "--statistic", "-Log p-value", "--scale", "-log10"]
    assert run(words, "id,-Log p-value\na,2\nb,0\n").table()["p"].tolist() == [0.01, 1]


def test_m_is_a_number_or_a_column(run):
    table = "site,made,p\na,10,0.001\nb,20,0.001\n"
    assert run("holm - --by site --m made", table).table()["p_adj"].tolist() == [0.01, 0.02]
    assert run("holm - --m 30", table).table()["p_adj"].tolist() == [0.03, 0.03]


def test_a_doubt_reaches_standard_error(run):
    outcome = run("holm -", "p\n0.000\n0.012\n0.400\n")
    assert outcome.status == 0
    assert "exactly 0" in outcome.err
    assert "`pdmtp p_from FILE`, giving --scale as" in run("holm - --p lnP", "lnP\n0.1\n").err
