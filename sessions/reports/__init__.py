"""A session as a report: inputs, formulas, results, the kind of each range, and warnings."""

from typing import TYPE_CHECKING

from domain.core.lazy import lazy_names

if TYPE_CHECKING:
    from sessions.reports.report_text import report
else:
    __getattr__, __dir__ = lazy_names(__name__, {"report": "report_text"})

__all__ = ["report"]
