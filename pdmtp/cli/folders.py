"""``pdmtp METHOD FOLDER``: run a method through Dask, on Parquet files here or at a URL."""

import argparse
import importlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pdmtp.catalogue.registry import METHODS
from pdmtp.cli.flags import Parser
from pdmtp.cli.streams import STANDARD, protect_inputs, reading_flags
from pdmtp.cli.summary import describe_summary
from pdmtp.errors import InputError
from pdmtp.extras import require_extra
from pdmtp.files.writing import names_another_format


def add_folder_flags(parser: Parser) -> None:
    group = parser.add_argument_group("a folder of Parquet files")
    group.add_argument(
        "--scheduler", metavar="ADDRESS", help="The Dask scheduler that works on it."
    )
    group.add_argument(
        "--storage-option",
        metavar="KEY=VALUE",
        action="append",
        help="An option of the file system at a URL, such as anon=true. It may be repeated.",
    )


def is_for_dask(given: argparse.Namespace) -> bool:
    """Say whether the command names a folder or a URL. If not, refuse the flags for those."""
    is_folder = given.file != STANDARD and Path(given.file).expanduser().is_dir()
    if is_folder or _is_url(given.file) or _is_url(given.output):
        return True
    if given.scheduler is not None or given.storage_option:
        flag = "--storage-option" if given.scheduler is None else "--scheduler"
        raise InputError(f"{flag} needs a folder of Parquet files, not {given.file!r}.")
    return False


def check_folder_run(name: str, given: argparse.Namespace, inputs: Sequence[str]) -> None:
    """Refuse what Dask cannot do, before it is imported."""
    place = given.output if _is_url(given.output) and not _is_url(given.file) else given.file
    what = f"{place!r} is {'the URL of ' if _is_url(place) else ''}a folder"
    if name not in METHODS:
        raise InputError(f"'pdmtp {name}' works on one local file, and {what}.")
    is_other = names_another_format(given.file) and not Path(given.file).expanduser().is_dir()
    if given.file == STANDARD or is_other:
        raise InputError(f"URLs work only from Parquet to Parquet. Copy {place!r} by other means.")
    if given.output == STANDARD or names_another_format(given.output):
        raise InputError(
            f"{what}, and the result is one of Parquet files too, so name a new folder with -o."
        )
    if not _is_url(given.output):
        protect_inputs(given.output, [name for name in inputs if not _is_url(name)])
    if unused := [flag.option for flag in reading_flags() if flag.name in given]:
        raise InputError(f"{unused[0]} does not apply to a folder of Parquet files.")


def run_on_folder(name: str, given: argparse.Namespace, arguments: Mapping[str, Any]) -> str:
    options: dict[str, Any] = {}
    if given.storage_option:
        options["storage_options"] = dict(map(_storage_option, given.storage_option))
    if given.rejected_only:
        options["rejected_only"] = True
    require_extra("dask.dataframe", "dask")
    summary = importlib.import_module("pdmtp.dask").run_on_parquet(
        name, given.file, given.output, scheduler=given.scheduler, arguments=arguments, **options
    )
    return describe_summary(name, METHODS[name].kind, summary)


def _is_url(name: str) -> bool:
    return "://" in name


def _storage_option(word: str) -> tuple[str, Any]:
    """Read KEY=VALUE. The value is text, unless it is true, false, or a JSON object."""
    key, equals, value = word.partition("=")
    if not key or not equals:  # the word may be a secret, so it is not repeated
        raise InputError("--storage-option takes KEY=VALUE, such as anon=true.")
    if value.lower() in ("true", "false"):
        return key, value.lower() == "true"
    try:
        return key, json.loads(value) if value.startswith("{") else value
    except json.JSONDecodeError as error:
        raise InputError(f"--storage-option {key} is not valid JSON ({error.msg}).") from None
