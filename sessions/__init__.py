"""Everything on disk: the session document, TOML, data import, reports and bundled examples."""

from typing import TYPE_CHECKING

from domain.core.lazy import lazy_names

if TYPE_CHECKING:
    from sessions.document.data_set import DataSet
    from sessions.document.session import Calculation, Session
    from sessions.errors import SessionError
    from sessions.evaluation.assessment import Assessment, assess, with_results
    from sessions.reports import report
    from sessions.storage.session_file import load, save
else:
    __getattr__, __dir__ = lazy_names(
        __name__,
        {
            "Assessment": "evaluation.assessment",
            "assess": "evaluation.assessment",
            "with_results": "evaluation.assessment",
            "DataSet": "document.data_set",
            "Calculation": "document.session",
            "Session": "document.session",
            "SessionError": "errors",
            "load": "storage.session_file",
            "save": "storage.session_file",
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
