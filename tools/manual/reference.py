"""The reference: a page for each public name, the accessor, the plots and the command."""

import contextlib
import functools
import inspect
import io
import os
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass
from unittest import mock

import pdmtp
import pdmtp.schemas
from pdmtp import cli
from pdmtp.binding import Bound
from pdmtp.catalogue.references import WORKS
from pdmtp.catalogue.registry import FRAME_FUNCTIONS, METHODS
from pdmtp.cli.commands import COMMANDS
from pdmtp.plotting import Plots

# Each task, by the package that holds its code, with its page of the guide.
TASKS = {
    "classical": ("Adjust a list of p-values", "classical"),
    "by_name": ("Run, compare and sum up any method", "tables"),
    "inputs": ("Read a file, a matrix or a statistic", "tables"),
    "comparisons": ("Compare means and coefficients", "comparisons"),
    "correlation": ("Use known correlations or raw data", "correlation"),
    "screens": ("Find more in a large screen", "screens"),
    "families": ("Select families, and test within them", "families"),
    "selection": ("Use a selection statistic", "selection"),
    "intervals": ("Give confidence intervals", "intervals"),
    "discrete": ("Test counts", "discrete"),
    "safety": ("Review adverse events", "safety"),
    "graphs": ("Test a trial's graph", "graphs"),
    "gatekeeping": ("Test in a fixed order", "gatekeeping"),
    "sequential": ("Run interim analyses", "sequential"),
    "inverse_sampling": ("Model inverse samples", "inverse-sampling"),
    "plotting": ("Plot", "plots"),
    "simulation": ("Simulate error rates and power", "simulation"),
    "dask": ("Work on a table larger than memory", "dask"),
    "errors": ("Validate tables and handle warnings", "limits"),
}
_JOINS = {
    **dict.fromkeys(["summaries", "rejections", "reporting", "accessor"], "by_name"),
    **dict.fromkeys(["files", "datasets"], "inputs"),
    "intersections": "graphs",
    "scenarios": "simulation",
    "schemas": "errors",
}


@dataclass(frozen=True)
class Entry:
    """A public name, less ``pdmtp.``, and what it stands for."""

    name: str
    value: object

    @property
    def page(self) -> str:
        return f"pdmtp.{self.name}"

    @property
    def title(self) -> str:
        return f"df.mtp.{self.name}" if self.name.startswith("plot.") else self.page

    @property
    def task(self) -> str:
        if self.name in METHODS and METHODS[self.name].topic in TASKS:
            return METHODS[self.name].topic
        module = self.value.__name__ if inspect.ismodule(self.value) else self.value.__module__
        package = module.removeprefix("pdmtp.").removeprefix("procedures.").partition(".")[0]
        return _JOINS.get(package, package)

    @property
    def summary(self) -> str:
        return " ".join(inspect.getdoc(self.value).partition("\n\n")[0].split())


@functools.cache
def entries() -> dict[str, Entry]:
    """Every public name, the plots, and the two modules that are imported by themselves."""
    from pdmtp import dask

    named = {name: getattr(pdmtp, name) for name in sorted(pdmtp.__all__)}
    named |= {"schemas": pdmtp.schemas, "dask": dask}
    named |= {f"plot.{name}": getattr(Plots, name) for name in _bound(Plots)}
    return {name: Entry(name, value) for name, value in named.items()}


def pages() -> dict[str, str]:
    """The text of each page, by its path in the site's source."""
    found = {f"reference/{entry.page}.rst": _entry(entry) for entry in entries().values()}
    found["reference/index.rst"] = _index()
    found["reference/command.rst"] = _command()
    found["reference/bibliography.rst"] = _bibliography()
    return found


def _bound(accessor: type) -> list[str]:
    return [name for name, value in vars(accessor).items() if isinstance(value, Bound)]


def _heading(title: str, line: str = "=") -> str:
    return f"{title}\n{line * len(title)}\n\n"


def _table(rows: Iterable[Iterable[str]], widths: str) -> str:
    cells = "".join("   * - " + "\n     - ".join(row) + "\n" for row in rows)
    return f".. list-table::\n   :widths: {widths}\n\n{cells}\n"


def _link(entry: Entry) -> str:
    return f":doc:`{entry.name} <{entry.page}>`"


def _index() -> str:
    if unplaced := [entry.name for entry in entries().values() if entry.task not in TASKS]:
        raise LookupError(f"TASKS has no place for {unplaced}.")
    text = _heading("Functions by task") + (
        "These names, and the :doc:`command <command>`, are public, and keep working in later "
        "releases. Any other module is private. A function whose first argument is a table is also "
        "on the :doc:`accessor <pdmtp.Accessor>`: ``df.mtp.holm()`` is ``pdmtp.holm(df)``.\n\n"
    )
    for task, (title, guide) in TASKS.items():
        own = [entry for entry in entries().values() if entry.task == task]
        text += _heading(title, "-") + f"Guide: :doc:`../{guide}`.\n\n"
        text += _table(([_link(entry), entry.summary] for entry in own), "30 70")
    listed = "".join(f"   {entry.page}\n" for entry in entries().values())
    return f"{text}.. toctree::\n   :hidden:\n\n{listed}"


def _entry(entry: Entry) -> str:
    name, value = entry.name, entry.value
    text = _heading(entry.title) + ".. currentmodule:: pdmtp\n\n"
    if name.startswith("plot."):
        return text + f".. automethod:: pdmtp.plotting::Plots.{name.removeprefix('plot.')}\n"
    if name.endswith("Accessor"):
        known = [*_bound(value), *(f"plot.{plot}" for plot in _bound(Plots) if name == "Accessor")]
        links = ", ".join(_link(entries()[method]) for method in sorted(known))
        return text + f".. autoclass:: {name}\n\nIts methods are {links}.\n"
    if inspect.ismodule(value):
        members = ", ".join(_members(value))
        options = f"   :members: {members}\n   :exclude-members: Config\n"
        return text + f".. automodule:: pdmtp.{name}\n{options}"
    if inspect.isclass(value):
        return text + f".. autoclass:: {name}\n   :members:\n"
    notes = [f"Guide: :doc:`../{TASKS[entry.task][1]}`."]
    if name in FRAME_FUNCTIONS:
        notes.append(f"On a table: ``df.mtp.{name}(...)``.")
    if name in METHODS or name in COMMANDS:
        notes.append(f"In a shell: :doc:`pdmtp {name} <command>`.")
    if name in METHODS:
        notes.append(f"Evidence: :doc:`its validation <../validation/{name}>`.")
    return text + " ".join(notes) + f"\n\n.. autofunction:: {name}\n"


def _members(module: object) -> list[str]:
    own = [
        name
        for name, value in vars(module).items()
        if not name.startswith("_") and getattr(value, "__module__", "") == module.__name__
    ]
    return [name for name in getattr(module, "__all__", own) if callable(getattr(module, name))]


def _help(*words: str) -> str:
    with (
        contextlib.redirect_stdout(io.StringIO()) as shown,
        mock.patch.dict(os.environ, COLUMNS="92"),
    ):
        cli.main([*words, "--help"])
    return ".. code-block:: text\n\n" + textwrap.indent(shown.getvalue(), "   ") + "\n"


def _command() -> str:
    text = _heading("The pdmtp command") + "Guide: :doc:`../command-line`.\n\n" + _help()
    text += _heading("pdmtp METHOD", "-") + (
        "Every method is a command, with a flag for each of its arguments. This is ``bh``.\n\n"
    )
    text += _help("bh")
    for name in ("compare", *COMMANDS):
        text += _heading(f"pdmtp {name}", "-") + _help(name)
    return text


def _bibliography() -> str:
    works = "".join(f"**{key}.** {rest}\n\n" for key, rest in sorted(WORKS.items()))
    return _heading("Bibliography") + "See :doc:`../sources` for how these were used.\n\n" + works
