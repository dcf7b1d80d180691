"""Everything on disk: the session document, TOML, data import, reports and bundled examples."""

from typing import TYPE_CHECKING

from domain.lazy import lazy_names

if TYPE_CHECKING:
    from sessions.assessment import Assessment, assess, with_results
    from sessions.dataset import DataSet
    from sessions.document import Calculation, Session
    from sessions.errors import SessionError
    from sessions.files import load, save
    from sessions.reports import report
else:
    __getattr__ = lazy_names(
        __name__,
        {
            "Assessment": "assessment",
            "assess": "assessment",
            "with_results": "assessment",
            "DataSet": "dataset",
            "Calculation": "document",
            "Session": "document",
            "SessionError": "errors",
            "load": "files",
            "save": "files",
            "report": "reports",
        },
    )

__all__ = [
    "Assessment",
    "Calculation",
    "DataSet",
    "Session",
    "SessionError",
    "assess",
    "load",
    "report",
    "save",
    "with_results",
]
