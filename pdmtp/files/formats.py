"""Tell a file's format from its first bytes."""

import re
from collections.abc import Callable
from typing import TypeAlias

import pandas as pd

from pdmtp.errors import InputError
from pdmtp.files.compression import is_packed
from pdmtp.files.json_tables import is_json
from pdmtp.files.sas import read_transport
from pdmtp.files.statistical import read_long_transport, read_sas_data_set, read_spss, read_stata

Reader: TypeAlias = Callable[[bytes, str | None], pd.DataFrame]

_READERS: dict[bytes, Reader] = {
    rb"HEADER RECORD\*{7}LIBRARY": read_transport,
    rb"HEADER RECORD\*{7}LIBV8": read_long_transport,
    rb"\x00{12}\xc2\xea\x81\x60": read_sas_data_set,
    rb"\$FL[23]@\(#\)": read_spss,
    rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\x00": read_stata,
}
_UNSUPPORTED = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook. Save it as .xlsx or .csv",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard. Unpack it with zstd -d",
    b"**COMPRESSED**": "a SAS CPORT file. Export it with the XPORT engine",
    b"%PDF-": "a PDF document. Save the table as .csv",
    b"ARROW1\x00\x00": "an Arrow or Feather file. Save the table as Parquet",
    b"X\n\x00\x00\x00": "an R object. Save the table with write.csv()",
    b"RDX3\nX\n": "an R workspace. Save the table with write.csv()",
    b"<!DOCTYPE html": "a web page. Save the table as .csv",
    b"<html": "a web page. Save the table as .csv",
    b"<?xml": "XML. Save the table as .xlsx or .csv",
}


def typed_reader(content: bytes) -> Reader | None:
    """The reader of a statistical program's file, if this is one; refuse what cannot be read."""
    for signature, advice in _UNSUPPORTED.items():
        if content.startswith(signature):
            raise InputError(f"it is {advice}.")
    return next((read for start, read in _READERS.items() if re.match(start, content)), None)


def is_parquet(content: bytes) -> bool:
    return content.startswith(b"PAR1") and (b"\x15" in content[4:8] or content.endswith(b"PAR1"))


def may_be_delimited(start: bytes) -> bool:
    """Say whether a file that starts so is of no other format."""
    return not (is_packed(start) or is_parquet(start) or typed_reader(start) or is_json(start))
