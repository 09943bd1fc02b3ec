"""Tables cut into partitions at chosen rows, and their comparison with pandas."""

import itertools
import warnings

import dask.dataframe as dd
import numpy as np
import pandas as pd
from pandas.testing import assert_frame_equal

import pdmtp


def split(df, *cuts):
    """A Dask frame of unknown divisions, cut before these rows; a repeat makes an empty part."""
    bounds = list(itertools.pairwise([0, *cuts, len(df)]))
    return of_parts([df.iloc[start:stop] for start, stop in bounds])


def of_parts(parts):
    return dd.from_map(pd.DataFrame.copy, parts, meta=parts[0].iloc[:0], enforce_metadata=False)


def study(rows=300, seed=0):
    """Ties across the table, gaps, zero weights, missing keys, and row labels that repeat."""
    rng = np.random.default_rng(seed)
    p = np.where(rng.random(rows) < 0.3, rng.random(rows) ** 4 / 100, rng.random(rows).round(2))
    p[rng.integers(rows, size=rows // 10)] = 1e-4
    p[rng.integers(rows, size=rows // 20)] = np.nan
    columns = {
        "note": [f"row {row}" for row in range(rows)],
        "p": p,
        "w": rng.integers(4, size=rows) * rng.choice([1, 0.3], rows),
        "arm": rng.choice(np.array(["a", "b", "c", "d", None]), rows),
        "gene": rng.integers(rows // 4, size=rows),
    }
    return pd.DataFrame(columns, index=rng.integers(50, size=rows))


def outcome(call):
    """The result or the error's message, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", pdmtp.PdmtpWarning)
        try:
            result = call()
        except pdmtp.InputError as error:
            result = str(error)
    ours = [one for one in caught if issubclass(one.category, pdmtp.PdmtpWarning)]
    return result, [(one.category, str(one.message)) for one in ours]


def without_fingerprints(value):
    """A Dask result has none, since no worker sees all rows."""
    if isinstance(value, dict):
        kept = {key: item for key, item in value.items() if key != "fingerprints"}
        return {key: without_fingerprints(item) for key, item in kept.items()}
    return list(map(without_fingerprints, value)) if isinstance(value, list) else value


def assert_as_pandas(df, table, method, /, *named, lazy_too=False, **arguments):
    """Compare values, dtypes, order, index, record and warnings. Gives pandas' result."""
    expected, said = outcome(lambda: getattr(df.mtp, method)(*named, **arguments))
    lazy, also_said = outcome(lambda: getattr(table.mtp, method)(*named, **arguments))
    result = lazy.compute()
    assert_frame_equal(result, expected, rtol=1e-13, atol=0, check_categorical=False)
    assert list(map(str, lazy.dtypes)) == list(map(str, expected.dtypes))
    assert without_fingerprints(result.attrs) == without_fingerprints(expected.attrs)
    assert also_said == said
    return (expected, lazy) if lazy_too else expected


def assert_refused_as_pandas(df, table, method, /, *named, **arguments):
    """The call itself must fail, with pandas' message, which this gives."""
    message, _ = outcome(lambda: getattr(df.mtp, method)(*named, **arguments))
    assert isinstance(message, str)
    assert outcome(lambda: getattr(table.mtp, method)(*named, **arguments))[0] == message
    return message
