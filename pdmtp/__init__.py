"""Multiple testing as a pandas accessor: ``import pdmtp``, then ``df.mtp.holm()``."""

# ruff: noqa: F403
import importlib
from typing import TYPE_CHECKING

from pdmtp import datasets, errors, procedures
from pdmtp.errors import *
from pdmtp.files import read_table
from pdmtp.procedures.by_name import adjust, compare, critical_values, methods
from pdmtp.procedures.classical import *
from pdmtp.procedures.correlation import *
from pdmtp.procedures.discrete import *
from pdmtp.procedures.families import *
from pdmtp.procedures.gatekeeping import *
from pdmtp.procedures.graphs import *
from pdmtp.procedures.intervals import *
from pdmtp.procedures.inverse_sampling import *
from pdmtp.procedures.safety import *
from pdmtp.procedures.selection import *
from pdmtp.procedures.summaries import summary
from pdmtp.reporting import report
from pdmtp.simulation import scenarios, simulate

__version__ = "0.1.0"
__all__ = [
    "adjust",
    "compare",
    "critical_values",
    "datasets",
    "methods",
    "read_table",
    "report",
    "scenarios",
    "simulate",
    "summary",
]
__all__ += errors.__all__
__all__ += procedures.classical.__all__
__all__ += procedures.correlation.__all__
__all__ += procedures.discrete.__all__
__all__ += procedures.families.__all__
__all__ += procedures.gatekeeping.__all__
__all__ += procedures.graphs.__all__
__all__ += procedures.intervals.__all__
__all__ += procedures.inverse_sampling.__all__
__all__ += procedures.safety.__all__
__all__ += procedures.selection.__all__

importlib.import_module("pdmtp.accessor")  # last, as it binds the functions imported above

if TYPE_CHECKING:
    from pdmtp import schemas as schemas
else:

    def __getattr__(name: str) -> object:
        if name == "schemas":  # on first use, since pandera is slow to import
            return importlib.import_module("pdmtp.schemas")
        raise AttributeError(f"module 'pdmtp' has no attribute {name!r}")
