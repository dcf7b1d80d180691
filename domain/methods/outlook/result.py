"""From the model's arguments to its result."""

from dataclasses import replace

from domain.core.contract import Arguments, Condition, Context
from domain.core.result import Result
from domain.methods.outlook.tables import tables
from domain.presenting.outlook import remarks
from domain.presenting.outlook.advice import advice
from domain.presenting.outlook.plots import plots
from domain.presenting.outlook.question import question_of
from domain.presenting.outlook.summary import news, summary
from domain.presenting.outlook.values import values


def answer(arguments: Arguments, context: Context) -> Result:
    question = question_of(arguments, context)
    named = {value.name: value for value in values(question)}
    said = summary(question, named)
    named["forecast"] = replace(named["forecast"], says=said[0])
    tone, badge = news(question, named["forecast"])
    context.progress(0.5, "Checking past forecasts")
    blanks = remarks.defaults(question)
    return Result(
        tuple(named.values()),
        said,
        tuple(tables(question)) if context.tables else (),
        tuple(plots(question)) if context.plots else (),
        tuple(remarks.warnings(question, named, arguments["until"], arguments["data"].end)),
        tuple(remarks.notes(question, said)),
        tone=tone,
        badge=badge,
        defaults={name: words for name, words in blanks.items() if arguments[name] is None},
    )


def settle(arguments: Arguments, context: Context, condition: Condition) -> str:
    return advice(question_of(arguments, context), condition)
