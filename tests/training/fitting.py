"""Fits each part of the panel.

A mix gives the examples a step from each source: classic, fixes, industry, tracker, clean, rough.
Real logs are few, so their features are blurred to keep them from being learned by heart.
"""

from dataclasses import dataclass, replace

import numpy as np

from domain.forecast.predictor.features import RULE_FEATURES
from domain.forecast.predictor.network import BUMPS, KINDS, NOW, OUTPUTS, Panel, network, rule_terms
from tests.training.descent import Adam, F, forward, new_layers
from tests.training.loss import output_gradient, training_luck


@dataclass(frozen=True)
class Recipe:
    mix: tuple[int, ...]
    steps: int
    blur: float
    hidden: tuple[int, ...] = ()
    members: int = 1
    decay: float = 0.3


SORTER = Recipe((120, 40, 40, 40, 70, 6), 1500, 0.35, (32,))
SIMULATED = Recipe((0, 0, 0, 0, 104, 24), 8000, 0, (56, 40), members=3, decay=0.15)
DATED = Recipe((12, 14, 20, 18, 12, 12), 1500, 0.7, (40, 32), members=3)
RULES = Recipe((24, 14, 20, 16, 0, 0), 1200, 0.3)
# The sorter leans towards test logs, which lose most when they are taken for another kind.
LEANING, SHARPNESS = np.array([1.6, 0, 0, 0, -0.4]), 1.3
# Added to the log of a spread. The rate now gets a margin for curves that were not simulated, and
# the low side for test logs is drawn in, as it was passed far too rarely on projects left out.
NOW_MARGIN, TEST_LOW_SIDE = 0.15, -0.25
KIND_OF_SOURCE = np.eye(5, dtype=F)[[0, 1, 2, 3, 4, 2]]


def base_panel(examples, seed):
    """What is learned from simulated logs alone, and so is the same in every fold."""
    features = examples["features"][examples["fold"] < 0].astype(float)
    limits = [*np.quantile(features, [0.0002, 0.9998], axis=0), features.mean(0), features.std(0)]
    panel = Panel(np.array(limits, np.float16).astype(float), (), (), (), np.zeros(0))
    layers = _committee(Lessons(examples, panel, None), SIMULATED, seed)
    for member in layers[-1]:
        member[-1].reshape(KINDS, -1)[2, :3] += NOW_MARGIN * np.array([1, 0.25, 0.25])
    return replace(panel, simulated=layers)


def full_panel(base, examples, seed, left_out=None):
    """`left_out` is a fold whose projects the panel never sees."""
    lessons = Lessons(examples, base, left_out)
    panel = replace(base, sorter=_sorter(lessons, seed), dated=_committee(lessons, DATED, seed))
    return replace(panel, rules=_rules(lessons, panel, seed))


class Lessons:
    def __init__(self, examples, panel, left_out):
        self.examples = examples | {"features": panel.standard(examples["features"]).astype(F)}
        usable = examples["fold"] != left_out
        self.pools = [np.flatnonzero(usable & (examples["source"] == k)) for k in range(6)]
        self.inputs = examples["features"].shape[1]

    def batches(self, random, recipe):
        """Each step's examples, the noise to blur them by, and the luck of their futures."""
        lucks = [training_luck(random) for _ in range(200)]
        for step in range(recipe.steps):
            pairs = zip(self.pools, recipe.mix, strict=True)
            chosen = np.concatenate([random.choice(pool, count) for pool, count in pairs])
            rows = {key: column[chosen] for key, column in self.examples.items()}
            noise = F(recipe.blur) * random.standard_normal(rows["features"].shape, F)
            yield rows, noise, lucks[step % len(lucks)]


def _sorter(lessons, seed):
    random = np.random.default_rng([seed, 100])
    layers = new_layers(random, [lessons.inputs, *SORTER.hidden, 5])
    adam = Adam(layers, SORTER.steps, 0.01, SORTER.decay)
    for rows, noise, _ in lessons.batches(random, SORTER):
        scores, backward = forward(layers, rows["features"] + noise)
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        truth = KIND_OF_SOURCE[rows["source"].astype(int)]
        adam.step(backward(odds / odds.sum(axis=1, keepdims=True) - truth))
    layers[-1][-1] += LEANING
    layers[-1] *= SHARPNESS
    return tuple(layer[None].astype(float) for layer in layers)


def _committee(lessons, recipe, seed):
    members = []
    for member in range(recipe.members):
        random = np.random.default_rng([seed, member])
        layers = new_layers(random, [lessons.inputs, *recipe.hidden, OUTPUTS])
        adam = Adam(layers, recipe.steps, 0.005, recipe.decay)
        for rows, noise, luck in lessons.batches(random, recipe):
            real = np.isfinite(rows["reach"])[:, None]
            outputs, backward = forward(layers, rows["features"] + noise * real)
            adam.step(backward(output_gradient(outputs, rows, luck, random)))
        members.append(layers)
    return tuple(np.array(layer, float) for layer in zip(*members, strict=True))


def _effects():
    """A feature may move the shift or the spread, everywhere or far ahead."""
    profiles = np.ones(len(BUMPS)), np.array([0, 0, 0.1, 0.3, 0.6, 1, 1])
    moves = [np.outer(np.eye(KINDS)[kind], profile) for kind in (1, 2) for profile in profiles]
    return np.array(moves, F).reshape(-1, OUTPUTS)


def _rules(lessons, panel, seed):
    random, effects = np.random.default_rng([seed, 200]), _effects()
    constants, slopes = np.zeros((4, 1, OUTPUTS), F), np.zeros((4, RULE_FEATURES, len(effects)), F)
    quick, slow = Adam([constants], RULES.steps, 0.03), Adam([slopes], RULES.steps, 0.005)
    for rows, noise, luck in lessons.batches(random, RULES):
        signal = rows["features"]
        # Half of the time a rule gets its own kind of log, and half whatever the sorter sends.
        own = random.random((len(signal), 1)) < 0.5
        kinds = KIND_OF_SOURCE[rows["source"].astype(int)]
        shares = np.where(own, kinds, panel.shares(signal + noise / 2)).astype(F)
        terms, simulated = rule_terms(shares, signal + noise), network(panel.simulated, signal)
        rules = np.concatenate([constants, slopes @ effects], axis=1).reshape(-1, OUTPUTS)
        outputs = np.where(NOW, simulated, terms @ rules + shares[:, -1:] * simulated).astype(F)
        gradient = terms.T @ (output_gradient(outputs, rows, luck, random) * ~NOW)
        gradient = gradient.reshape(4, -1, OUTPUTS)
        quick.step([gradient[:, :1]])
        slow.step([gradient[:, 1:] @ effects.T])
    rules[0].reshape(KINDS, -1)[3:6, :5] += TEST_LOW_SIDE
    return rules.astype(float)
