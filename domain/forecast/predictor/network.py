"""The learned part: from a log's features to the spread of its rate at each time ahead."""

from binascii import a2b_base64
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from domain.forecast.predictor.draws import AHEAD
from domain.forecast.predictor.features import RULE_FEATURES
from domain.numerics.arrays import Floats

# Each layer is members by inputs + 1 by outputs.
Layers: TypeAlias = tuple[Floats, ...]

# The log rate is a rising broken line in a future's luck, with these corners.
CORNERS = np.array([-np.inf, -1.5, -0.7, 0, 0.7, 1.5, np.inf])
# At each time ahead: trust in the shapes, a shift, a spread, and a slope for each piece.
KINDS = 3 + len(CORNERS) - 1
# Each of those is a smooth function of the time ahead, made of these bumps.
_POSTS = (0, 1, 2.5, 4.3, 6, 7.5, 10)
BUMPS = np.array([np.interp(range(len(AHEAD)), _POSTS, row) for row in np.eye(len(_POSTS))])
OUTPUTS = KINDS * len(BUMPS)
NOW = np.tile(np.arange(len(BUMPS)) == 0, KINDS)  # the outputs for the rate now
DATED_SHARE = 0.3  # of a dated log's forecast comes from the network, and the rest from the rules
RECURRING = 0.6  # this share of a log's past clumping comes again as batches
_USUAL_SPREAD = 0.3 + 0.6 * np.log1p(AHEAD)


@dataclass(frozen=True, eq=False)
class Fan:
    """The distribution of log rates at AHEAD. Any leading axes are logs."""

    trust: Floats
    shift: Floats
    spread: Floats
    slopes: Floats

    def levels(self, shaped: Floats, recent: Floats, pieces: Floats) -> Floats:
        """AHEAD by futures. The middle lies between the shapes' course and the recent rate."""
        middle = recent + self.trust * (shaped - recent) + self.spread * self.shift
        steepness = self.spread[..., None] * self.slopes
        return np.asarray(middle[..., None] + (steepness[..., None, :] @ pieces)[..., 0, :])


def fan(outputs: Floats) -> Fan:
    kinds = outputs.reshape(*outputs.shape[:-1], KINDS, -1) @ BUMPS.astype(outputs.dtype)
    kinds = np.clip(kinds, -12, 12)
    return Fan(
        1 / (1 + np.exp(-kinds[..., 0, :])),
        kinds[..., 1, :],
        _USUAL_SPREAD.astype(outputs.dtype) * np.exp(kinds[..., 2, :]),
        np.exp(0.5 * kinds[..., 3:, :]).swapaxes(-1, -2),
    )


def pieces(luck: Floats) -> Floats:
    """How much of each future's luck lies between each two corners: AHEAD by pieces by futures."""
    low, high = CORNERS[:-1, None], CORNERS[1:, None]
    return np.asarray(np.clip(luck[:, None], low, high) - np.clip(0, low, high))


def network(layers: Layers, signal: Floats) -> Floats:
    """Logs by inputs, to logs by outputs: the mean of a few small networks."""
    for layer in layers[:-1]:
        signal = signal @ layer[:, :-1] + layer[:, -1:]
        signal = signal * (0.5 + 0.5 * np.tanh(signal))
    return np.asarray((signal @ layers[-1][:, :-1] + layers[-1][:, -1:]).mean(axis=0))


def rule_terms(shares: Floats, signal: Floats) -> Floats:
    """A constant and a few features, for each kind of real log, by how far the log is of it."""
    terms = np.column_stack([np.ones(len(signal), signal.dtype), signal[:, :RULE_FEATURES]])
    return np.asarray(shares[:, :-1, None] * terms[:, None]).reshape(len(signal), -1)


@dataclass(frozen=True, eq=False)
class Panel:
    """Three forecasters, and a sorter that says whom to believe. Arrays have a row a log."""

    limits: Floats  # of each feature in training: lowest, highest, mean, standard deviation
    sorter: Layers
    simulated: Layers  # taught on simulated logs
    dated: Layers  # taught mostly on real logs
    rules: Floats  # linear, as real logs are too few to teach much more

    def standard(self, features: Floats) -> Floats:
        low, high, mean, deviation = self.limits
        return np.asarray((np.clip(features, low, high) - mean) / deviation)

    def shares(self, signal: Floats) -> Floats:
        """How far each log resembles test logs, fixes, dated reports, trackers and clean curves."""
        scores = network(self.sorter, signal)
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        return np.asarray(odds / odds.sum(axis=1, keepdims=True))

    def outputs(self, signal: Floats, shares: Floats) -> Floats:
        simulated = network(self.simulated, signal)
        second = DATED_SHARE * shares * (0, 1, 1, 1, 0)
        blend = (
            rule_terms(shares - second, signal) @ self.rules
            + second.sum(axis=1, keepdims=True) * network(self.dated, signal)
            + shares[:, -1:] * simulated
        )
        # Only a simulated log has a true rate now to learn from.
        return np.where(NOW, simulated, blend)


def unpacked(packed: dict[str, tuple[tuple[int, ...], str]]) -> Panel:
    """From arrays by name, each as its shape and its half-precision numbers in base 64."""
    arrays = {
        name: np.frombuffer(a2b_base64(text), "<f2").reshape(shape).astype(float)
        for name, (shape, text) in packed.items()
    }
    sorter, simulated, dated = (
        tuple(array for name, array in arrays.items() if name.startswith(kind))
        for kind in ("sorter", "simulated", "dated")
    )
    return Panel(arrays["limits"], sorter, simulated, dated, arrays["rules"])
