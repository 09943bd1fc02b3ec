"""The one list of methods, with their facts."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial, wraps
from typing import Any, Literal, TypeAlias, TypeVar, cast, get_args, get_origin, get_type_hints

import pandas as pd

from pdmtp.catalogue.docstrings import completed
from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.guarantees import PUBLISHED, Guarantee, Variant
from pdmtp.catalogue.kinds import ADJUSTMENT, Kind
from pdmtp.catalogue.wording import Nouns, Wording
from pdmtp.errors import NoGuaranteeWarning, noted_warnings, warn
from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.plans import StepPlan
from pdmtp.kernels.stepwise import StepRule
from pdmtp.table import arguments as check
from pdmtp.table import doubts
from pdmtp.table.changes import cut_to_rejections, rows_before
from pdmtp.table.frames import as_table, require_frame
from pdmtp.table.groups import key_labels
from pdmtp.table.hypotheses import hypotheses_read
from pdmtp.table.record import KEY, Call, Record, add_details, add_warnings, small_json
from pdmtp.table.sizes import count_or_column

__all__ = [
    "FRAME_FUNCTIONS",
    "METHODS",
    "Method",
    "complete_record",
    "on_accessor",
    "procedure",
    "require_frame",
]

Function = TypeVar("Function", bound=Callable[..., Any])
Check: TypeAlias = Callable[[str, Any], object]
Words: TypeAlias = Callable[[pd.DataFrame, Call, Nouns], Wording]
Exhibits: TypeAlias = Callable[[pd.DataFrame, Call], Iterable[Exhibit]]
Steps: TypeAlias = Callable[..., StepRule | StepPlan | None]
Simple: TypeAlias = bool | Literal["rejections"] | Callable[[Mapping[str, Any]], bool]

_SCRATCH_PREFIX = "_pdmtp_"

# Arguments that mean the same in every method are checked here, once.
_GLOSSARY: dict[str, Check] = {
    "alpha": check.fraction,
    "alpha_select": check.fraction,
    "gamma": partial(check.fraction, zero=True),
    "k": check.count,
    "m": count_or_column,
    "prefix": check.text,
}

_TABLE_CHECKS: list[Callable[..., None]] = []

METHODS: dict[str, Method] = {}
FRAME_FUNCTIONS: dict[str, Callable[..., Any]] = {}
"""Everything that takes a frame first, and so appears on ``df.mtp``."""


@dataclass(frozen=True, eq=False)
class Method:
    """A procedure and its facts. See `procedure` for the fields."""

    body: Callable[..., pd.DataFrame]
    title: str
    topic: str
    kind: Kind
    guarantee: Guarantee
    variants: tuple[Variant, ...]
    source: str
    needs: str
    fixed_strategy: bool
    simple_selection: Simple
    wording: Words | None
    exhibits: Exhibits | None
    critical_values: Callable[..., FloatArray] | None
    steps: Steps | None
    own_checks: Mapping[str, Check]
    gained: frozenset[str]
    printed: Variant | None

    @property
    def name(self) -> str:
        return self.body.__name__

    @property
    def function(self) -> Callable[..., pd.DataFrame]:
        """The public function."""
        return FRAME_FUNCTIONS[self.name]

    @cached_property
    def parameters(self) -> dict[str, inspect.Parameter]:
        """The keyword arguments, that is all but the frame."""
        return dict(list(inspect.signature(self.body).parameters.items())[1:])

    @cached_property
    def defaults(self) -> dict[str, Any]:
        return {
            name: parameter.default
            for name, parameter in self.parameters.items()
            if parameter.default is not parameter.empty
        }

    @cached_property
    def _checks(self) -> dict[str, Check]:
        checks = dict(_GLOSSARY)
        for name, hint in get_type_hints(self.body).items():
            if hint is bool:
                checks[name] = check.flag
            elif get_origin(hint) is Literal:
                checks[name] = partial(check.choice, options=get_args(hint))
        return checks | dict(self.own_checks)

    def checked(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Check the arguments that need no table, and add the defaults."""
        arguments = dict(self.defaults)
        for name, value in given.items():
            left_out = value is None and self.defaults.get(name, ...) is None
            unchecked = left_out or name not in self._checks
            arguments[name] = value if unchecked else self._checks[name](name, value)
        return arguments

    def guarantee_for(self, arguments: Mapping[str, Any]) -> Guarantee:
        """The guarantee under these arguments, defaults included."""
        guarantee = self.guarantee
        for variant in self.variants:
            if variant.applies(arguments):
                guarantee = variant(guarantee)
        return guarantee

    def plan_for(self, arguments: Mapping[str, Any]) -> StepPlan | None:
        """The method as a stepwise procedure, if it is one under these checked arguments."""
        if self.steps is None:
            return None
        names = inspect.signature(self.steps).parameters
        steps = self.steps(**{name: arguments[name] for name in names})
        return None if steps is None else StepPlan.of(steps)

    def is_simple(self, arguments: Mapping[str, Any], *, rejections: bool = True) -> bool:
        """Tell whether the rule that rejects, or else selects, is simple; see `procedure`."""
        simple = self.simple_selection
        if isinstance(simple, str):
            return rejections
        return simple(self.defaults | dict(arguments)) if callable(simple) else simple

    def run(
        self, df: pd.DataFrame, given: Mapping[str, Any], *, doubting: bool = True
    ) -> pd.DataFrame:
        """Check the arguments, call the procedure, and complete the record of the call.

        `doubting` runs the checks for doubtful input, which suit only a user's whole table.
        """
        arguments = self.checked(given)
        with noted_warnings() as noted, hypotheses_read() as read:
            if "p" in arguments:
                df, arguments["p"] = as_table(df, self.name, arguments["p"])
            require_frame(df, self.name)
            result = self.body(df, **arguments)
            if self.printed and self.printed.applies(arguments):
                warn(
                    f"{self.name}(published=True) follows the paper as printed, which can exceed "
                    "alpha. Leave published= out for the corrected procedure.",
                    NoGuaranteeWarning,
                )
            arguments["by"] = key_labels(df, arguments.get("by"))
            known = {**result.attrs[KEY]["calls"][0]["details"], **arguments}
            call = complete_record(result, self.name, self.guarantee_for(known), arguments)
            counts_rows = self.kind.decides or not self.kind.keeps_rows
            if counts_rows and (earlier := cut_to_rejections(df, call)):
                _warn_of_cut(df, call, earlier)
            elif doubting and read and read[0].df is df:
                for table_doubt in _TABLE_CHECKS:
                    table_doubt(read[0], call)
                doubts.tell(doubts.Evidence(read[0], arguments, self.fixed_strategy))
        add_warnings(call, noted)
        return result

    def run_aside(
        self, df: pd.DataFrame, given: Mapping[str, Any], *, doubting: bool = False
    ) -> tuple[pd.DataFrame, Call]:
        """Run the method under names that replace no column; the call tells which they are."""
        result = self.run(
            df, {**given, "prefix": _SCRATCH_PREFIX, "overwrite": True}, doubting=doubting
        )
        (call,) = result.attrs[KEY]["calls"]
        return result, call


def _warn_of_cut(df: pd.DataFrame, call: Call, earlier: Call) -> None:
    warn(
        f"These {len(df):,} rows are the ones that {earlier['method']}() rejected among "
        f"{rows_before(earlier):,}. Adjusting the same p-values again, without the others, gives "
        "no guarantee. Run the method on the whole table, or pass m= where it takes that.",
        NoGuaranteeWarning,
    )
    add_details(call, cut_from=rows_before(earlier))


def complete_record(
    result: pd.DataFrame, method: str, guarantee: Guarantee, arguments: Mapping[str, Any]
) -> Call:
    """Fill in the record that `attach` began; the arguments that it was given there prevail."""
    record = cast("Record", result.attrs[KEY])
    (call,) = record["calls"]
    call["method"] = call["label"] = method
    given = {name: small_json(value) for name, value in arguments.items()}
    call["arguments"] = given | call["arguments"]
    call["error_rate"], call["assumption"] = guarantee.error_rate.name, guarantee.assumption
    call["proof"], call["alpha_dependent"] = guarantee.proof, guarantee.alpha_dependent
    record["added"].update(dict.fromkeys(call["columns"].values(), method))
    return call


def table_check(function: Function) -> Function:
    """Have ``function(tests, call)`` look at every adjustment, for a topic's own kind of table."""
    _TABLE_CHECKS.append(function)
    return function


def on_accessor(function: Function) -> Function:
    """Make a function of a frame available as ``df.mtp.<name>``."""
    FRAME_FUNCTIONS[function.__name__] = function
    return function


def procedure(
    title: str,
    guarantee: Guarantee,
    *variants: Variant,
    topic: str,
    source: str,
    needs: str = "p-values",
    kind: Kind = ADJUSTMENT,
    fixed_strategy: bool = False,
    simple_selection: Simple = True,
    wording: Words | None = None,
    exhibits: Exhibits | None = None,
    critical_values: Callable[..., FloatArray] | None = None,
    steps: Steps | None = None,
    checks: Mapping[str, Check] | None = None,
    gained: Iterable[str] = (),
    printed: Variant = PUBLISHED,
) -> Callable[[Function], Function]:
    """Register a method, whose function ends by calling `attach` or `Hypotheses.result`.

    Arguments in the glossary above, and those annotated as `bool` or as a `Literal`, are checked
    before the function runs. An argument `published` brings its warning and its variant along.

    Parameters
    ----------
    title, topic, source, needs : str
        The method's name in prose, its page of the manual, its papers, and what it reads.
    guarantee, *variants
        The guarantee under the default arguments, and the changes that others make to it.
    kind : Kind
        The kind of result, which tells the command, the report and the simulator how to read it.
    fixed_strategy : bool
        A missing p-value acts as 1, and is not left out.
    simple_selection : bool, "rejections", or a function of the arguments
        Changing a rejected row's p-value, so that it stays rejected, leaves the number of
        rejections as it is (Benjamini and Yekutieli 2005). "rejections" says that the same
        does not hold of the method's selected families.
    wording : callable, optional
        ``f(df, call, nouns) -> Wording``: how the method explains itself in a report.
    exhibits : callable, optional
        ``f(df, call) -> iterable of Exhibit``: its own sections of a report.
    critical_values : callable, optional
        ``f(m, alpha, **options)``, where the options are arguments of the method, checked alike.
    steps : callable, optional
        ``f(**options)``, where the options are arguments of the method: the `StepRule` or
        `StepPlan` that its function passes to `adjust_by_rule`, with `m` and `weight`, to give
        `p_adj` and `reject`. None for arguments under which it does anything else. Dask runs the
        method over a whole table from this alone.
    checks : mapping, optional
        ``check(name, value) -> value`` for further arguments.
    gained : iterable of str
        The arguments added since the first release, which `compare` and `simulate` do not hand
        to the method where that would change a released result.
    printed : Variant, optional
        From `published_with`, if ``published=True`` makes a difference only for some arguments.
    """

    def register(body: Function) -> Function:
        has_printed = "published" in inspect.signature(body).parameters
        method = Method(
            body=body,
            title=title,
            topic=topic,
            kind=kind,
            guarantee=guarantee,
            variants=(*variants, printed) if has_printed else variants,
            source=source,
            needs=needs,
            fixed_strategy=fixed_strategy,
            simple_selection=simple_selection,
            wording=wording,
            exhibits=exhibits,
            critical_values=critical_values,
            steps=steps,
            own_checks=checks or {},
            gained=frozenset(gained),
            printed=printed if has_printed else None,
        )

        @wraps(body)
        def function(df: pd.DataFrame, *positional: object, **given: Any) -> pd.DataFrame:
            if positional:
                raise TypeError(
                    f"{method.name}() takes its arguments by keyword: "
                    f"{', '.join(f'{name}=' for name in method.parameters)}"
                )
            return method.run(df, given)

        function.__doc__ = completed(body.__doc__, guarantee, method.variants, source)
        METHODS[method.name] = method
        return cast("Function", on_accessor(function))

    return register
