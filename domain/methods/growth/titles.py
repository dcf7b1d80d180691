"""What the curves and the statuses of their fits are called in sentences and tables."""

from domain.curves.fitting import MODELS, Fit, FitStatus

CURVE_TITLES = {law.id: law.id.title() for law in MODELS} | {
    "delayed-s": "Delayed S",
    "truncated-normal": "Truncated normal",
    "inflection-s": "Inflection S",
    "gumbel-max": "Gumbel max",
    "log-normal": "Log-normal",
    "log-logistic": "Log-logistic",
    "power-law": "Power law",
}
STATUS_TITLES = {
    FitStatus.CONVERGED.value: "fitted",
    FitStatus.BOUNDARY.value: "at an edge",
    FitStatus.LIMIT.value: "at a limit",
    FitStatus.FAILED.value: "no fit",
}


def title(fit: Fit) -> str:
    return CURVE_TITLES[fit.model.id]
