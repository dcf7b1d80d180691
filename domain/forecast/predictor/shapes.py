"""The shapes that the log of a failure rate may have. Each term is scaled by its prior spread.

Every function gives an array of models by times by terms. The log ends at time 1.
"""

import numpy as np

from domain.numerics.arrays import Floats

LEVEL = 4.0
BENDS = np.linspace(0, 1, 13)[1:-1]
ROUGHNESS = np.array([0.1, 0.3, 0.9])


def curves(t: Floats) -> Floats:
    """Steady, exponential, power-law, S-shaped and humped rates."""
    none, line, age = 0 * t, t - 0.5, np.log(t + 0.002) + 1
    pairs = [
        (none, none),
        (3 * line, none),
        (15 * line, none),
        (age, none),
        *((np.log((t + lead) / (0.4 + lead)) * (1 + lead), none) for lead in (0.02, 0.07, 0.25)),
        (1.5 * age, 4 * line),
        (1.5 * age, 3 * (t**2 - 0.3)),
        (1.5 * age, 8 * (np.sqrt(t) - 0.7)),
        (1.5 * age, 0.5 * (np.log(t + 0.01) + 1) ** 2),
        *(
            (5 * line, 8 * np.logaddexp(0, steep * (t - peak)) / steep)
            for steep, peak in ((10, 0.25), (6, 0.5), (12, 0.5), (8, 0.75))
        ),
    ]
    return np.array([(none + LEVEL, *pair) for pair in pairs]).transpose(0, 2, 1)


def steps(t: Floats, edges: Floats) -> Floats:
    """A curve that jumps at one of the inner edges, and then takes a new slope."""
    since = t - edges[1:-1, None]
    after = since > 0
    terms = np.empty((*since.shape, 6))
    terms[..., 0] = LEVEL
    terms[..., 1] = 3 * (t - 0.5)
    terms[..., 2] = 0.4 * (np.log(t + 0.02) + 1)
    terms[..., 3] = 1.5 * after
    terms[..., 4] = 2 * since * after
    # The jump may fall inside the bin before the edge.
    terms[..., 5] = 0.3 * (~after & (t > edges[:-2, None]))
    return terms


def walks(t: Floats) -> Floats:
    """A rate whose level and slope wander: a little, some, or a lot."""
    since = t[:, None] - BENDS
    curve = np.stack([0 * t + LEVEL, 3 * (t - 0.5), 0.5 * (np.log(t + 0.02) + 1)], axis=1)
    wander = np.hstack([np.clip(since / BENDS[0], 0, 1), 4 * np.maximum(since, 0)])
    return np.array([np.hstack([curve, rough * wander]) for rough in ROUGHNESS])
