"""The models as the textbooks write them, in Arb's high precision. Shares no code with the fits."""

from itertools import pairwise

from flint import arb, ctx

CDFS = {
    "normal": lambda z: (-z / arb(2).sqrt()).erfc() / 2,
    "logistic": lambda z: 1 / (1 + (-z).exp()),
    "max": lambda z: (-(-z).exp()).exp(),
    "min": lambda z: -(-z.exp()).expm1(),
}


def truncated(kind):
    cdf = CDFS[kind]
    return lambda t, a, mu, s: a * (cdf((t - mu) / s) - cdf(-mu / s)) / (1 - cdf(-mu / s))


def logged(kind):
    return lambda t, a, mu, s: a * CDFS[kind]((t.log() - mu) / s)


MEANS = {
    "goel-okumoto": lambda t, a, b: a * (1 - (-b * t).exp()),
    "delayed-s": lambda t, a, b: a * (1 - (1 + b * t) * (-b * t).exp()),
    "gamma": lambda t, a, k, b: a * (b * t).gamma_lower(k, regularized=1),
    "pareto": lambda t, a, k, c: a * (1 - (1 + t / c) ** -k),
    "truncated-normal": truncated("normal"),
    "inflection-s": truncated("logistic"),
    "gumbel-max": truncated("max"),
    "gompertz": truncated("min"),
    "log-normal": logged("normal"),
    "log-logistic": logged("logistic"),
    "frechet": logged("max"),
    "weibull": logged("min"),
    "musa-okumoto": lambda t, a, b: a * (1 + b * t).log(),
    "power-law": lambda t, a, b: a * t**b,
    "hyperexponential": lambda t, a, p1, p2, b1, b2: (
        a * (p1 * (1 - (-b1 * t).exp()) + p2 * (1 - (-b2 * t).exp()))
    ),
    "laprie": lambda t, p1, p2, xi1, xi2: (
        -((p1 * (-xi1 * t).exp() + p2 * (-xi2 * t).exp()) / (p1 + p2)).log()
    ),
}
GAP_RATES = {
    "jelinski-moranda": lambda found, N, phi: phi * (N - found),
    "geometric": lambda found, D, phi: D * phi**found,
}


def log_likelihood(model, log, parameters, bits=600):
    """NaN where the precision does not suffice."""
    with ctx.workprec(bits):
        exact = {name: arb(value) for name, value in parameters.items()}
        value = (_of_gaps if model in GAP_RATES else _of_curve)(model, log, exact)
        return float(value) if value.rad() < 1e-9 else float("nan")


def _of_gaps(model, log, parameters):
    gaps = [arb(b) - arb(a) for a, b in pairwise((0, *log.times, log.end))]
    rates = [GAP_RATES[model](found, **parameters) for found in range(len(gaps))]
    spent = sum(rate * gap for rate, gap in zip(rates, gaps, strict=True))
    return sum(rate.log() for rate in rates[:-1]) - spent


def _of_curve(model, log, parameters):
    def mean(t):
        return MEANS[model](arb(t), **parameters) if t else arb(0)

    if log.kind == "times":
        h = arb(log.end) * arb(2) ** -100
        seen = sum(((mean(arb(t) + h) - mean(t)) / h).log() for t in log.times)
    else:
        periods = zip(pairwise((0, *log.ends)), log.counts, strict=True)
        seen = sum(
            x * (mean(b) - mean(a)).log() - arb(x + 1).lgamma() for (a, b), x in periods if x
        )
    return seen - mean(log.end)
