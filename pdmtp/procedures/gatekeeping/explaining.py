"""A call of `gatekeeping` explained: on a report's page, and by its intersections."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.wording import Nouns, Wording
from pdmtp.errors import InputError
from pdmtp.procedures.gatekeeping.mixtures import (
    is_mixture,
    read_mixtures,
    read_restrictions,
)
from pdmtp.procedures.gatekeeping.strategy import Strategy, read_strategy, uses
from pdmtp.procedures.graphs.exhibits import graph_exhibits
from pdmtp.procedures.graphs.explaining import Closed, check_listed, reread_hypotheses, row_names
from pdmtp.procedures.graphs.graph import Graph
from pdmtp.procedures.graphs.marks import present_keys
from pdmtp.procedures.graphs.recorded import graph_details, required_graphs
from pdmtp.procedures.graphs.rows import hypothesis_cells
from pdmtp.table.columns import Label, column
from pdmtp.table.ordering import ordered_categorical
from pdmtp.table.record import Call, is_only_described, recorded_label, small_json

# A record of the first release has none of these.
_GAINED = {"mixture": "standard", "exhaustive": False} | dict.fromkeys(
    ["hypothesis", "requires", "sequence", "graph"]
)
GAINED = tuple(_GAINED)


def strategy_details(families: pd.Series[Any], graph: Graph | None) -> dict[str, Any]:
    """What the record needs, besides the arguments, for the test to be run again."""
    details = {} if graph is None else graph_details([graph._parts], np.ones(1))
    stated = ordered_categorical(families)
    if stated is not None and stated.categories.dtype.kind in "iuf":  # Parquet loses their order
        details["order"] = small_json(stated.categories.tolist())
    return details


def gatekeeping_wording(df: pd.DataFrame, call: Call, nouns: Nouns) -> Wording:
    """Say that a closed test decided, if one did."""
    if not is_mixture(call["arguments"]):
        return Wording(unused=("mixture", "exhaustive"))
    return Wording(
        testing="A closed test decided: a hypothesis is rejected if the mixture of the families' "
        "tests rejects every intersection that holds it, and its requirements are met."
    )


def gatekeeping_exhibits(df: pd.DataFrame, call: Call) -> Iterator[Exhibit]:
    """Show the graph of the families, if the call had one."""
    if call["arguments"].get("graph") is not None:
        yield from graph_exhibits(df, call, of_families=True)


def gatekeeping_closed(df: pd.DataFrame, call: Call, label: Label | None) -> Iterator[Closed]:
    """The intersections of a mixture, or of the closed test that the stages are a shortcut of."""
    arguments = _arguments(df, call)
    tests = reread_hypotheses(df, call, missing_as_one=True)
    check_listed(tests.groups.sizes)
    strategy = read_strategy(df, tests.by, tests.groups, arguments)
    if not is_mixture(arguments):
        _refuse_other_stages(strategy, arguments)
    names = row_names(df, tests.by, arguments["hypothesis"] if label is None else label)
    restrictions = read_restrictions(tests, arguments)
    for rows, mixture in read_mixtures(tests, strategy, restrictions, arguments):
        yield Closed(rows, names[rows], mixture.p_values(tests.p[rows]), mixture.requirements)


def _arguments(df: pd.DataFrame, call: Call) -> dict[str, Any]:
    """The arguments of a recorded call, as `gatekeeping` takes them."""
    arguments: dict[str, Any] = _GAINED | call["arguments"]
    if arguments["order"] is None:
        arguments["order"] = call["details"].get("order")
    for name in ("component", "truncation", "order", "requires"):
        if is_only_described(arguments[name]):
            raise InputError(
                f"The record of this call does not hold its {name}=. Run gatekeeping() again with "
                "a plain list of the table's own families there."
            )
    for name in ("family", "hypothesis", "sequence"):
        arguments[name] = recorded_label(df, arguments[name])
    if arguments["order"] is not None:
        cells = column(df, arguments["family"], "family").unique().tolist()
        known = {repr(small_json(cell)): cell for cell in cells}
        arguments["order"] = [known.get(repr(each), each) for each in arguments["order"]]
    if arguments["requires"]:  # whose keys JSON has made text
        cells = hypothesis_cells(df, arguments["hypothesis"], present_keys(df, call)).tolist()
        known = {str(cell): cell for cell in cells}
        arguments["requires"] = {known.get(k, k): v for k, v in arguments["requires"].items()}
    if arguments["graph"] is not None:
        ((graph, _),) = required_graphs(call)
        arguments["graph"] = Graph._of(graph)
    return arguments


def _refuse_other_stages(strategy: Strategy, arguments: dict[str, Any]) -> None:
    """Refuse the stagewise procedures that are not the shortcut of a mixture."""
    handing_on = ~strategy.stages.last if strategy.graph is None else True
    hommel = (strategy.components == "hommel") & (strategy.passes > 0) & (strategy.truncation > 0)
    for applies, what in (
        (arguments["retest"] and arguments["kind"] == "parallel", "retest=True"),
        (uses(arguments, "fallback"), "the component 'fallback'"),
        (np.any(hommel & handing_on), "a truncated Hommel test that passes a level on"),
    ):
        if applies:
            raise InputError(
                f"With {what}, gatekeeping() goes family by family, and does not test "
                "intersections. With requires=, sequence= or exhaustive=True it runs a closed "
                "test, which is another procedure."
            )
