"""From the model's arguments to its result."""

from dataclasses import replace

from domain.contract import Arguments, Condition, Context
from domain.outlook.enquiry import enquiry_of
from domain.outlook.report import remarks
from domain.outlook.report.advice import advice
from domain.outlook.report.plots import plots
from domain.outlook.report.summary import news, summary
from domain.outlook.report.tables import tables
from domain.outlook.report.values import values
from domain.result import Result


def answer(arguments: Arguments, context: Context) -> Result:
    enquiry = enquiry_of(arguments, context)
    named = {value.name: value for value in values(enquiry)}
    said = summary(enquiry, named)
    named["forecast"] = replace(named["forecast"], says=said[0])
    tone, badge = news(enquiry, named["forecast"])
    context.progress(0.5, "Checking past forecasts")
    blanks = remarks.defaults(enquiry)
    return Result(
        tuple(named.values()),
        said,
        tuple(tables(enquiry)) if context.tables else (),
        tuple(plots(enquiry)) if context.plots else (),
        tuple(remarks.warnings(enquiry, named, arguments["until"], arguments["data"].end)),
        tuple(remarks.notes(enquiry, said)),
        tone=tone,
        badge=badge,
        defaults={name: words for name, words in blanks.items() if arguments[name] is None},
    )


def settle(arguments: Arguments, context: Context, condition: Condition) -> str:
    return advice(enquiry_of(arguments, context), condition)
