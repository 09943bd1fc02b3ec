"""What an editor, a notebook and a type checker see."""

import inspect
import re
import subprocess
import sys

import pandas as pd
import pytest

import pdmtp
from pdmtp.catalogue.registry import FRAME_FUNCTIONS
from pdmtp.plotting import Plots
from tools import stubs

ROOT = stubs.PACKAGE.parent
PLACEHOLDER = re.compile(r"^\s*\{\w+\}$", re.M)
PLOTS = [name for name in vars(Plots) if not name.startswith("_")]
FRAME = pd.DataFrame({"p": [0.01]})
CALLS = {
    **{f"pdmtp.{n}": f for n in pdmtp.__all__ if inspect.isfunction(f := getattr(pdmtp, n))},
    **{f"pdmtp.Accessor(df).{name}": getattr(FRAME.mtp, name) for name in FRAME_FUNCTIONS},
    **{f"pdmtp.Accessor(df).plot.{name}": getattr(FRAME.mtp.plot, name) for name in PLOTS},
}
TYPED_PROGRAM = """\
import pandas as pd
import pdmtp
import pdmtp.scenarios
from pdmtp.scenarios import normal

def use(df: pd.DataFrame, keys: list[str], numbers: list[int], groups: list[list[str]]) -> None:
    pdmtp.holm(df, by=keys).head()
    pdmtp.conditional_fdr(df, family=keys, by=numbers)
    pdmtp.graphical(df, graph=pdmtp.Graph.holm(keys), groups=groups)
    pdmtp.compare(df, keys)
    pdmtp.Accessor(df).bh(by=keys)
    pdmtp.Accessor(df).plot.histogram(by=keys)
    pdmtp.simulate(keys, normal([0.0, 1.0]))
    pdmtp.scenarios.normal(numbers)
    pdmtp.holm(df, alpha="0.05")  # wrong
    pdmtp.Accessor(df).holm(alfa=0.05)  # wrong
    pdmtp.Accessor(df).plot.qq(nothing=1)  # wrong
"""


def test_stubs_are_current():
    stale = [path.name for path, text in stubs.stubs().items() if path.read_text("utf-8") != text]
    assert not stale, "run `make stubs`"


def test_no_placeholder_is_left():
    assert not [call for call, function in CALLS.items() if PLACEHOLDER.search(function.__doc__)]


def test_no_argument_asks_for_an_invariant_container():
    """``list[Hashable]`` refuses a ``list[str]``: use `Sequence`, `Mapping` or `Keys`."""
    assert not [
        (call, parameter.name)
        for call, function in CALLS.items()
        for parameter in inspect.signature(function).parameters.values()
        if re.search(r"\b(list|dict|set)\[(?!(str|Any)\]|str, Any\])", str(parameter.annotation))
    ]


def test_scenarios_is_a_module():
    from pdmtp.scenarios import normal

    assert sys.modules["pdmtp.scenarios"] is pdmtp.scenarios
    assert normal is pdmtp.simulation.scenarios.normal


def test_jedi_shows_every_signature_and_help():
    jedi = pytest.importorskip("jedi")
    project, environment = jedi.Project(ROOT), jedi.InterpreterEnvironment()
    for call, function in CALLS.items():
        script = jedi.Script(f"import pdmtp\n{call}(", project=project, environment=environment)
        (signature,) = script.get_signatures()
        assert [p.name for p in signature.params] == list(inspect.signature(function).parameters)
        (hover,) = script.help(2, len(call) - 1)
        completion = next(c for c in script.complete(2, len(call)) if not c.complete)
        for shown in (signature, hover, completion):
            assert shown.docstring(raw=True).strip() == inspect.getdoc(function), call


@pytest.mark.parametrize(("start", "name"), [("df.mtp.", "holm"), ("df.mtp.plot.", "histogram")])
def test_a_notebook_completes_the_accessor(start, name):
    jedi = pytest.importorskip("jedi")
    assert name in [c.name for c in jedi.Interpreter(start, [{"df": FRAME}]).complete()]
    (signature,) = jedi.Interpreter(f"{start}{name}(", [{"df": FRAME}]).get_signatures()
    assert "by" in [parameter.name for parameter in signature.params]
    assert not PLACEHOLDER.search(signature.docstring())


def test_mypy_accepts_lists_and_refuses_wrong_arguments(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "typed.py").write_text(TYPED_PROGRAM)
    command = [sys.executable, "-m", "mypy", tmp_path / "typed.py"]
    run = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=False)
    lines = enumerate(TYPED_PROGRAM.splitlines(), 1)
    refused = set(map(int, re.findall(r"typed\.py:(\d+): error", run.stdout)))
    assert refused == {n for n, line in lines if line.endswith("# wrong")}, run.stdout + run.stderr
