"""Multiple testing as a pandas accessor: ``import pdmtp``, then ``df.mtp.holm()``."""

# ruff: noqa: F403
import importlib

from pdmtp import datasets, errors, procedures, scenarios
from pdmtp.catalogue.docstrings import add_see_also as _add_see_also
from pdmtp.catalogue.registry import METHODS as _METHODS
from pdmtp.errors import *
from pdmtp.files import read_table
from pdmtp.procedures.by_name import adjust, compare, critical_values, methods
from pdmtp.procedures.classical import *
from pdmtp.procedures.comparisons import *
from pdmtp.procedures.correlation import *
from pdmtp.procedures.discrete import *
from pdmtp.procedures.families import *
from pdmtp.procedures.gatekeeping import *
from pdmtp.procedures.graphs import *
from pdmtp.procedures.inputs import *
from pdmtp.procedures.intersections import intersections
from pdmtp.procedures.intervals import *
from pdmtp.procedures.inverse_sampling import *
from pdmtp.procedures.rejections import rejected
from pdmtp.procedures.safety import *
from pdmtp.procedures.screens import *
from pdmtp.procedures.selection import *
from pdmtp.procedures.sequential import *
from pdmtp.procedures.summaries import summary
from pdmtp.reporting import report
from pdmtp.simulation import simulate

__version__ = "0.2.0"
__all__ = [
    "Accessor",
    "adjust",
    "compare",
    "critical_values",
    "datasets",
    "intersections",
    "methods",
    "read_table",
    "rejected",
    "report",
    "scenarios",
    "simulate",
    "summary",
]
__all__ += errors.__all__
__all__ += procedures.classical.__all__
__all__ += procedures.comparisons.__all__
__all__ += procedures.correlation.__all__
__all__ += procedures.discrete.__all__
__all__ += procedures.families.__all__
__all__ += procedures.gatekeeping.__all__
__all__ += procedures.graphs.__all__
__all__ += procedures.inputs.__all__
__all__ += procedures.intervals.__all__
__all__ += procedures.inverse_sampling.__all__
__all__ += procedures.safety.__all__
__all__ += procedures.screens.__all__
__all__ += procedures.selection.__all__
__all__ += procedures.sequential.__all__

# Last, as both need all the functions imported above.
_add_see_also(_METHODS.values())
Accessor = importlib.import_module("pdmtp.accessor").Accessor


def __getattr__(name: str) -> object:
    if name == "schemas":  # on first use, since pandera is slow to import
        return importlib.import_module("pdmtp.schemas")
    raise AttributeError(f"module 'pdmtp' has no attribute {name!r}")
