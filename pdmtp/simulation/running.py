"""Running methods on the replicates of a scenario."""

from __future__ import annotations

import re
import warnings
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import Any

import pandas as pd
from numpy.typing import NDArray

from pdmtp.catalogue.claims import REPLICATE, Truth
from pdmtp.catalogue.error_rates import error_rate_named
from pdmtp.catalogue.kinds.base import measured
from pdmtp.catalogue.registry import Method
from pdmtp.errors import InputError, PdmtpWarning
from pdmtp.procedures.by_name import resolve_several
from pdmtp.progress import Progress
from pdmtp.simulation.averages import Averages
from pdmtp.simulation.drawing import MAX_REPLICATES, DrawTable, Scenario, batches, of_tables
from pdmtp.simulation.measures import ON_REQUEST, read_measures
from pdmtp.table import arguments as check
from pdmtp.table.columns import listing
from pdmtp.table.groups import key_labels
from pdmtp.table.record import KEY

_OPTIONAL_COLUMNS = {"se", "dof", "selection", "hypothesis"}


def simulate(
    methods: str | Sequence[str] | Mapping[str, Mapping[str, Any]],
    scenario: Scenario | DrawTable,
    *,
    replicates: int = 10_000,
    seed: int = 0,
    alpha: float = 0.05,
    k: int = 1,
    gamma: float = 0.1,
    measures: str | Sequence[str] = (),
    batch_rows: int = 2**17,
    progress: bool | None = None,
    **arguments: Any,
) -> pd.DataFrame:
    """Estimate the error rates and the power of methods, all on the same simulated tables.

    Parameters
    ----------
    methods : str, list of str, or dict
        As for `compare`: names, or a dict from a label to its own arguments, among which
        ``"method"`` names the method if the label does not.
    scenario : Scenario or callable
        One from `pdmtp.scenarios`; or ``f(rng)``, which draws one table with a
        `numpy.random.Generator`. That table needs the column ``null`` (True for a true null
        hypothesis), or for intervals ``effect`` (the true value).
    replicates : int, default 10,000
        At most 1e9.
    seed : int, default 0
    alpha : float, default 0.05
    k, gamma : int and float, default 1 and 0.1
        Passed to the methods that take them, and used in the measures that name them. A method
        with a `k` or `gamma` of its own is measured with that. `hochberg` takes `k` only from
        its own dict.
    measures : str or list of str, optional
        Further measures of the methods that reject. With V of R rejections false: "PFER", the
        mean of V; "pFDR", that of V / R where R > 0; "k-FDR", that of V / R counted only where
        V >= k; "FNR", the mean share of false nulls among the rows that are not rejected.
    batch_rows : int, default 131,072
        About how many rows are held at once. The result does not depend on it.
    progress : bool, optional
        Show a bar on standard error. By default, after two seconds in a terminal or a notebook.
    **arguments
        Passed to the methods as in `compare`. The scenario supplies what it knows: its columns
        ``family``, ``selection``, ``estimate`` and the like, and `corr`, `sides` and `dof`.

    Returns
    -------
    DataFrame
        A row for each method and each measure that applies: ``method``, ``measure``, ``family``
        (for the conditional FDR only), ``estimate``, ``se`` (its Monte Carlo standard error) and
        ``replicates`` (the number that it averages over).

    Examples
    --------
    >>> from pdmtp import scenarios
    >>> result = simulate(["holm", "bh"], scenarios.normal([3] * 5 + [0] * 15))
    >>> result.query("measure == 'average power'")[["method", "estimate"]].round(1)
       method  estimate
    4    holm       0.5
    12     bh       0.7
    """
    scenario = _read_scenario(scenario)
    replicates = check.count("replicates", replicates, most=MAX_REPLICATES)
    batch_rows = check.count("batch_rows", batch_rows)
    k, gamma = check.count("k", k), check.fraction("gamma", gamma, zero=True)
    further = read_measures(measures)
    calls = _read_methods(methods, arguments, alpha=alpha, k=k, gamma=gamma)
    wanted = None if progress is None else check.flag("progress", progress)
    bar = Progress(replicates, "replicates", wanted)
    averages = Averages()
    warned: set[str] = set()
    with closing(bar):
        for table, numbers in batches(scenario, replicates, seed, batch_rows):
            truth = Truth(table, numbers)
            for label, (method, given) in calls.items():
                if not numbers.start:
                    given.update(_supplied(method, given, scenario, table))
                with _warning_once(warned):
                    result = method.run(table, given, doubting=False)
                for measure in _measured(method, truth, result, k, gamma, further):
                    averages.add(label, *measure)
            bar.update(numbers.stop)
    return averages.frame()


def _read_scenario(scenario: object) -> Scenario:
    if isinstance(scenario, Scenario):
        return scenario
    if not callable(scenario):
        raise InputError(
            "scenario must come from pdmtp.scenarios, such as scenarios.normal([3, 0, 0]), or be "
            f"a function that draws a table, not a {type(scenario).__name__}."
        )
    if getattr(scenario, "__module__", None) == "pdmtp.simulation.scenarios":
        raise InputError("Call the scenario's function first, as in scenarios.normal([3, 0, 0]).")
    return of_tables(scenario)


def _read_methods(
    methods: str | Sequence[str] | Mapping[str, Mapping[str, Any]],
    arguments: Mapping[str, Any],
    **where_taken: float,
) -> dict[str, tuple[Method, dict[str, Any]]]:
    calls = {}
    for label, (method, given) in resolve_several(methods, arguments).items():
        method.kind.refuse_simulation(method.name)
        if unknown := [name for name in given if name not in method.parameters]:
            raise InputError(f"{method.name}() takes no {listing(unknown)}. Check the spelling.")
        open_to = method.parameters.keys() - method.gained
        taken = {name: value for name, value in where_taken.items() if name in open_to}
        given = taken | given | {"prefix": "", "overwrite": True}
        method.checked(given)  # before any time is spent on drawing
        calls[label] = method, given
    return calls


def _supplied(
    method: Method, given: Mapping[str, Any], scenario: Scenario, table: pd.DataFrame
) -> dict[str, Any]:
    """The arguments that follow from the scenario, where the caller has not given them."""
    supplied: dict[str, Any] = {"by": [REPLICATE, *key_labels(table, given.get("by"))]}
    optional = _OPTIONAL_COLUMNS - ({"selection"} if given.get("block") is not None else set())
    for name in method.parameters.keys() - given.keys() - method.gained:
        required = name not in method.defaults
        if name in scenario._known and (required or name in optional):
            supplied[name] = scenario._known[name]()
        elif name in table.columns and (required or name in optional):
            supplied[name] = name
        elif required:
            raise InputError(
                f"{method.name}() needs {name}=, which the scenario does not supply. Pass it to "
                "simulate(); a column is added with the scenario's .assign()."
            )
    return supplied


def _measured(
    method: Method, truth: Truth, result: pd.DataFrame, k: int, gamma: float, further: list[str]
) -> Iterator[tuple[str, Hashable, NDArray[Any]]]:
    """Each measure's name, its family or `pd.NA`, and its values in the replicates."""
    (call,) = result.attrs[KEY]["calls"]
    claims, given = method.kind.claims(truth, result, call), call["arguments"]
    # In a method that selects families, k counts families and not rows.
    if given.get("k", 1) > 1 and claims.selection is None:
        k = given["k"]
    claims = replace(claims, k=k, gamma=given.get("gamma", gamma))
    found = dict(method.kind.measures(claims, truth, result, call))
    if call["error_rate"] not in found:
        found |= measured(claims, error_rate_named(call["error_rate"]))
    if method.kind.decides:
        found |= {name: ON_REQUEST[name](claims, truth) for name in further}
    for name, values in found.items():
        by_family = values if isinstance(values, Mapping) else {pd.NA: values}
        for family, own in by_family.items():
            yield name, family, own


@contextmanager
def _warning_once(warned: set[str]) -> Iterator[None]:
    """Pass on the warnings that are new, apart from their numbers, and not those of each batch."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PdmtpWarning)
        yield
    for warning in caught:
        words = re.sub(r"[\d,.]+", "", str(warning.message))
        if words not in warned:
            warned.add(words)
            warnings.warn_explicit(
                warning.message, warning.category, warning.filename, warning.lineno
            )
