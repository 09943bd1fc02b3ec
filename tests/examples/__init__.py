"""A valid call of every method, on which the rules for every procedure are tested.

Each module here has a list `EXAMPLES`.
"""

import importlib
import pkgutil
from dataclasses import dataclass, field

import pandas as pd

P = [0.0004, 0.3, 0.011, 0.62, 0.0021, 0.04, 0.87, 0.019]


@dataclass
class Example:
    """A method, its arguments, and the columns of one small group of rows.

    An adjustment reads the column "p", rejects some rows but not all, and does not warn.
    `ordered` marks a call whose result depends on the order of the rows, and `sized` one whose
    arguments (a graph, a matrix, k) need all of the rows.
    """

    method: str
    arguments: dict = field(default_factory=dict)
    columns: dict = field(default_factory=lambda: {"p": P})
    ordered: bool = False
    sized: bool = False

    def frame(self):
        return pd.DataFrame(self.columns)

    def __call__(self, df=None, **more):
        df = self.frame() if df is None else df
        return getattr(df.mtp, self.method)(**self.arguments | more)


def all_examples():
    modules = [f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__)]
    return [example for name in modules for example in importlib.import_module(name).EXAMPLES]
