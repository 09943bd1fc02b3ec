"""Multiple testing as a pandas accessor: ``import pdmtp``, then ``df.mtp.holm()``."""

import importlib
import importlib.util
import pkgutil
from typing import Any

from pdmtp import datasets, procedures
from pdmtp.errors import InputError, NoGuaranteeWarning, PdmtpWarning

__version__ = "0.1.0"
__all__ = ["InputError", "NoGuaranteeWarning", "PdmtpWarning", "datasets"]

_TOPICS = [f"procedures.{module.name}" for module in pkgutil.iter_modules(procedures.__path__)]
for _name in [*_TOPICS, "files", "reporting", "simulation"]:
    if importlib.util.find_spec(f"pdmtp.{_name}"):
        _module = importlib.import_module(f"pdmtp.{_name}")
        _public = getattr(_module, "__all__", [])
        globals().update({name: getattr(_module, name) for name in _public})
        __all__ += _public
importlib.import_module("pdmtp.accessor")


def __getattr__(name: str) -> Any:
    if name == "schemas":  # on first use, since pandera is slow to import
        return importlib.import_module("pdmtp.schemas")
    raise AttributeError(f"module 'pdmtp' has no attribute {name!r}")
