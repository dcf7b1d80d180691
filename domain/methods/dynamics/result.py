"""From the model's arguments to its result: F0 and A are both given, or both fitted."""

from domain.core.contract import Arguments, Condition, Context
from domain.core.errors import InputError
from domain.core.result import Result
from domain.methods.dynamics.given import given_result, testing_needed


# A fit is imported on first use: given parameters need neither scipy's optimisers nor the outlook.
def answer(arguments: Arguments, context: Context) -> Result:
    f0, a = arguments["f0"], arguments["a"]
    if f0 and a:
        return given_result(arguments, context)
    if f0 or a or not arguments["data"]:
        reason = "is required: give both f0 and a, or leave both blank and give data to fit"
        raise InputError(reason, "a" if f0 else "f0")
    from domain.methods.dynamics.fitted import fitted_result

    return fitted_result(arguments, context)


def settle(arguments: Arguments, context: Context, condition: Condition) -> str:
    if arguments["f0"]:
        return testing_needed(arguments, context, condition)
    from domain.methods.dynamics.fitted import quiet_time_for

    return quiet_time_for(arguments, context, condition)
