from tests.examples import Example, P

COLUMNS = {"p": P, "family": list("abacabcb")}

EXAMPLES = [
    Example(method, {"family": "family", **arguments}, COLUMNS)
    for method, arguments in [
        ("conditional_fdr", {"threshold": 0.02}),
        ("conditional_fdr", {"select": "bh", "alpha_select": 0.1}),
        ("conditional_fdr", {"combine": "fisher", "k": 2}),
        ("conditional_fdr", {"combine": "stouffer", "select": "bonferroni"}),
        ("benjamini_bogomolov", {}),
        ("benjamini_bogomolov", {"combine": "minp", "select": "sidak", "k": 2}),
        ("double_fdr", {}),
        ("double_fdr", {"version": 2004}),
        ("p_filter", {}),
    ]
] + [Example("group_bh", {"family": "family"}, {"p": P, "family": list("aabcbbcc")})]
