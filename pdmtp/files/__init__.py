"""Tables in files: reading them as people save them, and writing them whole."""

from pdmtp.files.reading import read_table

__all__ = ["read_table"]
