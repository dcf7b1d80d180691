"""The one reader of failure data: for the app, the commands, standard input and paste."""

from typing import TYPE_CHECKING

from domain.core.lazy import lazy_names

if TYPE_CHECKING:
    from sessions.importing.options import OPTIONS, Option, ReadOptions
    from sessions.importing.outcomes import Ambiguous, Preview, ReadError, Reading
    from sessions.importing.own_format import to_csv
    from sessions.importing.sources import read_file, read_stream, read_text
else:
    __getattr__, __dir__ = lazy_names(
        __name__,
        {
            "to_csv": "own_format",
            "OPTIONS": "options",
            "Option": "options",
            "ReadOptions": "options",
            "read_file": "sources",
            "read_stream": "sources",
            "read_text": "sources",
            "Ambiguous": "outcomes",
            "Preview": "outcomes",
            "ReadError": "outcomes",
            "Reading": "outcomes",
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
