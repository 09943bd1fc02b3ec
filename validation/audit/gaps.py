"""What the settings leave untried."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import Literal, get_args, get_origin, get_type_hints

from pdmtp.catalogue.registry import METHODS
from validation.audit.checks import Setting


def gaps(settings: Sequence[Setting], methods: Collection[str] = ()) -> Iterator[str]:
    """Name each method, variant of a guarantee and value of an option that no setting tries.

    A method that is marked as having no proof needs no setting; a proved one needs a lower bound.
    """
    tried = [call for one in settings if not (one.outside or one.invalid) for call in one.calls]
    for name, method in METHODS.items():
        own = [call for call in tried if call.method == name]
        if (methods and name not in methods) or (method.guarantee.proof == "none" and not own):
            continue
        if all(call.proof == "broken" for call in own):
            yield f"{name} has no setting, and is not marked as having no proof"
            continue
        if method.guarantee.proof == "proved" and not any(call.share for call in own):
            yield f"{name} has no setting with a lower bound"
        used = [call.with_defaults for call in own]
        for variant in method.variants:
            if variant.changes.get("proof") != "none" and not any(map(variant.applies, used)):
                yield f"{name} has no setting with {variant.when}"
        for option, hint in get_type_hints(method.body).items():
            values = get_args(hint) if get_origin(hint) is Literal else ()
            # The scenario supplies the options that have no default, such as `sides`.
            if option in method.defaults and option != "overwrite":
                for value in (False, True) if hint is bool else values:
                    if not any(arguments[option] == value for arguments in used):
                        yield f"{name} has no setting with {option}={value!r}"
