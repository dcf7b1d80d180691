"""The one reader of failure data: for the app, the commands, standard input and paste."""

from typing import TYPE_CHECKING

from domain.lazy import lazy_names

if TYPE_CHECKING:
    from sessions.importing.csv_export import to_csv
    from sessions.importing.entry import read_file, read_stream, read_text
    from sessions.importing.options import OPTIONS, Option, ReadOptions
    from sessions.importing.reading import Ambiguous, Preview, ReadError, Reading
else:
    __getattr__, __dir__ = lazy_names(
        __name__,
        {
            "to_csv": "csv_export",
            "OPTIONS": "options",
            "Option": "options",
            "ReadOptions": "options",
            "read_file": "entry",
            "read_stream": "entry",
            "read_text": "entry",
            "Ambiguous": "reading",
            "Preview": "reading",
            "ReadError": "reading",
            "Reading": "reading",
        },
    )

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
