"""Each method gives through the command what it gives in Python."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pdmtp
from pdmtp.catalogue.registry import METHODS
from pdmtp.cli.commands import COMMANDS
from pdmtp.cli.flags import option_for
from pdmtp.cli.method import method_command
from tests.examples import all_examples

NAMES = [*METHODS, "compare"]


def as_words(name, value):
    """Spell an argument as the manual says, putting graphs and matrices in files."""
    flag = option_for(name)
    if isinstance(value, bool):
        return [flag] if value else [flag.replace("--", "--no-")] * (name == "support")
    if name == "requires":
        return [f"{flag}={key}={','.join(map('|'.join, lists))}" for key, lists in value.items()]
    if name == "corr" and np.ndim(value) == 2:
        pd.DataFrame(value).to_csv("corr.csv", header=False, index=False)
        return [flag, "corr.csv"]
    if isinstance(value, pdmtp.Graph):
        path = Path(f"graph{len(list(Path().glob('graph*')))}.json")
        path.write_text(value.to_json())
        return [flag, str(path)]
    if not isinstance(value, list | tuple):
        return [f"{flag}={value}"]
    if isinstance(value[0], list | tuple | pdmtp.Graph):
        return [word for item in value for word in as_words(name, item)]
    return [flag, ",".join(map(str, value))]


@pytest.mark.parametrize("example", all_examples(), ids=lambda example: example.method)
def test_the_command_agrees_with_the_function(run, example):
    example.frame().to_csv("in.csv", index=False)
    flags = [word for item in example.arguments.items() for word in as_words(*item)]
    outcome = run([example.method, "in.csv", "-o", "out.parquet", *flags])
    assert outcome.status == 0, outcome.err
    assert re.fullmatch(rf"{example.method}: [^\n]+\n", outcome.err)
    expected = example()
    added = list(expected.attrs["mtp"]["calls"][0]["columns"].values())
    assert pd.read_parquet("out.parquet")[added].to_csv() == expected[added].to_csv()


@pytest.mark.parametrize("name", [*NAMES, *COMMANDS])
def test_help_has_every_flag(run, name):
    command = COMMANDS[name]() if name in COMMANDS else method_command(name)
    outcome = run([name, "--help"])
    assert outcome.status == 0
    for flag in command.flags:
        assert flag.option in outcome.out
        assert "VALUE" not in flag.placeholder or flag.is_switch


def test_help_comes_from_the_docstring(run):
    shown = " ".join(run("holm --help").out.split())
    assert "Controls: FWER" in shown
    assert "--alpha NUMBER The level at which the error rate is held. Default: 0.05." in shown
