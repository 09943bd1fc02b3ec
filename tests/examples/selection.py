from tests.examples import Example, P

SCREEN = {
    "p": P,
    "u": [21.0, 14.5, 17.2, 6.1, 9.3, 12.8, 4.4, 10.7],
    "sp": [0.021, 0.151, 0.07, 0.807, 0.504, 0.235, 0.928, 0.381],
    "tier": [1, 1, 2, 2, 2, 3, 3, 3],
}

EXAMPLES = [
    Example("adaptive_bonferroni"),
    Example("adaptive_holm"),
    Example("adaptive_holm", {"k": 2, "lam": 0.4}),
    Example("two_stage_bonferroni", {"selection": "u", "threshold": 10}, SCREEN),
    Example("two_stage_bonferroni", {"selection": "u", "top": 0.5, "adaptive": True}, SCREEN),
    Example("selective_gatekeeping", {"selection": "u", "top": 3}, SCREEN),
    Example(
        "selective_gatekeeping", {"selection": "u", "top": 3, "then": "adaptive_bonferroni"}, SCREEN
    ),
    Example("weighted_selective", {"selection_p": "sp", "selection_level": 0.4}, SCREEN),
    Example("blockwise_bonferroni", {"selection": "u", "blocks": 3}, SCREEN),
    Example("blockwise_bonferroni", {"block": "tier"}, SCREEN),
    Example("blockwise_gatekeeping", {"selection": "u", "blocks": 3}, SCREEN),
    Example("blockwise_gatekeeping", {"block": "tier"}, SCREEN),
    Example("blockwise_weighted", {"selection_p": "sp", "blocks": 2}, SCREEN),
]
