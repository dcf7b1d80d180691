"""The one reader of failure data: for the app, the commands, standard input and paste."""

from sessions.importing.export import to_csv
from sessions.importing.options import OPTIONS, Option, ReadOptions
from sessions.importing.reader import read_file, read_stream, read_text
from sessions.importing.reading import Ambiguous, Preview, ReadError, Reading

__all__ = [
    "OPTIONS",
    "Ambiguous",
    "Option",
    "Preview",
    "ReadError",
    "ReadOptions",
    "Reading",
    "read_file",
    "read_stream",
    "read_text",
    "to_csv",
]
