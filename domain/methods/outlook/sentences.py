"""The outlook's sentences that belong to no one figure."""

from collections.abc import Iterator

from domain.forecast import WORTH_SAYING, Jump
from domain.numerics.sampling import sample_median
from domain.presenting.numbers import counted, level_text, sure
from domain.presenting.outlook.question import Question
from domain.presenting.outlook.trend import trend_sentence
from domain.presenting.sentences import FEW_FAILURES, bracketed, rate_under


def past_rate(question: Question) -> list[str]:
    """The trend, and the latest jump if it is still news."""
    history, jumps = question.history, question.forecast.jumps[-1:]
    if question.forecast.is_ongoing:  # its jump is the change that its trend would tell of
        return [jump(question, one) for one in jumps] or [_trend(question)]
    recent = [one for one in jumps if one.time > history.now - history.age / 2]
    return [_trend(question), *(jump(question, one) for one in recent)]


def _trend(question: Question) -> str:
    say, history = question.say, question.history
    _, now, high = question.interval(question.paths.rate())
    if history.failures < FEW_FAILURES:
        bound = rate_under(say, history.failures, history.age, high)
        return f"{bound} {bracketed(sure(question.level))}."
    per = say.unit_for(now, high)
    return trend_sentence(question, f"{per.text(now)} now", per)


def jump(question: Question, jump: Jump) -> str:
    per = question.say.unit_for(max(jump.before, jump.after) / 3)
    verb = "jumped" if jump.after > jump.before else "dropped"
    change = f"from {per.amount(jump.before)} to {per.text(jump.after)}"
    return f"The rate {verb} {change} around {question.say.moment(jump.time)}."


def rise_after_release(question: Question) -> Iterator[str]:
    """Why a quiet log may have a large forecast."""
    history, paths = question.history, question.paths
    if history.day is None or (history.days_to_release or 0) < 0 or question.forecast.is_ongoing:
        return
    wait, month = max(history.day - history.now, 0.0), 30 * history.one_day
    after = sample_median(paths.expected(wait + month) - paths.expected(wait)) / month
    if after > WORTH_SAYING * sample_median(paths.rate()):
        source = "Other releases" if question.forecast.learned_from else "Other projects"
        yield f"{source} suggest a rise to about {question.say.rate(after)} after release day."


def backtest(question: Question) -> Iterator[str]:
    past = question.forecast.backtest.forecasts
    if past:
        made = counted(len(past), f"earlier {level_text(question.level)} forecast")
        yield f"Of {made} on this log, {sum(one.held(question.level) for one in past)} held."


def year_end(question: Question) -> Iterator[str]:
    dip, history = question.forecast.year_end, question.history
    if dip and dip.overlaps(history.age, history.age + question.horizon):
        source = "other projects"
        if dip.own_years:
            source = f"other projects and {counted(dip.own_years, 'year')} of this log"
        yield (
            f"From 23 Dec to 3 Jan, {question.say.nouns} are expected at {dip.pace:.0%} of the "
            f"usual rate, going by {source}."
        )
