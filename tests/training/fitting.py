"""Fits each part of the ensemble. The settings here are chosen, not fitted."""

import math
from dataclasses import dataclass, replace

import numpy as np

from domain.forecast.predictor.ensemble import (
    CLASSES,
    CLEAN_CURVE,
    FIRST_SLOPE,
    IS_FOR_NOW,
    LINEAR_FEATURES,
    OUTPUTS,
    PARAMETERS,
    REAL_CLASSES,
    SCALE,
    SHIFT,
    Ensemble,
    mean_output,
    softmax,
)
from tests.training.examples import NO_FOLD, SOURCES
from tests.training.loss import output_gradient, training_draws
from tests.training.networks import Adam, forward, new_layers


@dataclass(frozen=True)
class Recipe:
    batch: dict[str, int]  # the examples in a step, from each source
    steps: int
    input_noise: float  # added to the features, so that the few real logs are not learned by heart
    hidden: tuple[int, ...] = ()
    members: int = 1
    weight_decay: float = 0.3

    def scaled(self, size):
        return replace(self, steps=math.ceil(size * self.steps))


GATING = Recipe(
    batch={"classic": 120, "fixes": 40, "industry": 40, "tracker": 40, "clean": 70, "rough": 6},
    steps=1500,
    input_noise=0.35,
    hidden=(32,),
)
SIMULATED = Recipe(
    batch={"clean": 104, "rough": 24},
    steps=8000,
    input_noise=0,
    hidden=(56, 40),
    members=3,
    weight_decay=0.15,
)
DATED = Recipe(
    batch={"classic": 12, "fixes": 14, "industry": 20, "tracker": 18, "clean": 12, "rough": 12},
    steps=1500,
    input_noise=0.7,
    hidden=(40, 32),
    members=3,
)
LINEAR = Recipe(
    batch={"classic": 24, "fixes": 14, "industry": 20, "tracker": 16}, steps=1200, input_noise=0.3
)

# Adjustments after fitting. The gating leans towards test phases, which lose most when they are
# taken for another class, and is made a little more decisive.
_GATING_BIASES = {"test phase": 1.6, "clean curve": -0.4}
_GATING_SHARPNESS = 1.3
# Added to the log scale of the rate now: a margin for curves that were not simulated.
_MARGIN_NOW = 0.15
# Draws in the low side for test phases, as it was passed far too rarely on projects left out.
_TEST_PHASE_LOW_SLOPES = -0.25

# The true class of each source's examples, one-hot.
_CLASS_OF_SOURCE = np.array(
    [[source.log_class == name for name in CLASSES] for source in SOURCES], np.float32
)


def fit_base(examples, seed, size=1):
    """What is learned from simulated logs alone, and so is the same in every fold."""
    base = Ensemble(
        feature_names=examples.feature_names,
        feature_limits=_feature_limits(examples),
        gating=(),
        simulated=(),
        dated=(),
        linear=np.zeros(0),
    )
    networks = _fit_networks(TrainingSet(examples, base), SIMULATED.scaled(size), seed)
    for last_layer in networks[-1]:
        biases = last_layer[-1].reshape(PARAMETERS, -1)
        biases[SCALE, :3] += _MARGIN_NOW * np.array([1, 0.25, 0.25])  # it tapers off ahead
    return replace(base, simulated=networks)


def fit_rest(base, examples, seed, size=1, left_out=None):
    """`left_out` is a fold whose projects the ensemble never sees."""
    training_set = TrainingSet(examples, base, left_out)
    ensemble = replace(
        base,
        gating=_fit_gating(training_set, GATING.scaled(size), seed),
        dated=_fit_networks(training_set, DATED.scaled(size), seed),
    )
    return replace(ensemble, linear=_fit_linear(training_set, ensemble, LINEAR.scaled(size), seed))


class TrainingSet:
    """The examples outside one fold, with their features standardised as inputs."""

    def __init__(self, examples, ensemble, left_out=None):
        inputs = ensemble.standardised(examples.columns["features"]).astype(np.float32)
        self.columns = examples.columns | {"inputs": inputs}
        self.input_size = inputs.shape[1]
        usable = self.columns["fold"] != left_out
        self.rows_by_source = {
            source.name: np.flatnonzero(usable & (self.columns["source"] == place))
            for place, source in enumerate(SOURCES)
        }

    def batches(self, random, recipe):
        """Each step's examples, the noise for their inputs, and the draws of their paths."""
        # Draws are slow to make, so 200 sets of them are used in turn.
        draws = [training_draws(random) for _ in range(min(200, recipe.steps))]
        for step in range(recipe.steps):
            chosen = np.concatenate(
                [random.choice(self.rows_by_source[name], n) for name, n in recipe.batch.items()]
            )
            batch = {key: column[chosen] for key, column in self.columns.items()}
            noise = random.standard_normal(batch["inputs"].shape, np.float32)
            yield batch, np.float32(recipe.input_noise) * noise, draws[step % len(draws)]


def _feature_limits(examples):
    simulated = examples.columns["fold"] == NO_FOLD
    features = examples.columns["features"][simulated].astype(float)
    lowest, highest = np.quantile(features, [0.0002, 0.9998], axis=0)
    # Rounded now as the file will round them, so that the experts are fitted to what ships.
    limits = np.array([lowest, highest, features.mean(axis=0), features.std(axis=0)], np.float16)
    sds = limits[-1]
    sds[sds == 0] = 1  # a feature may never vary in a small sample
    return limits.astype(float)


def _true_classes(batch):
    return _CLASS_OF_SOURCE[batch["source"].astype(int)]


def _fit_gating(training_set, recipe, seed):
    """A classifier, by cross-entropy."""
    random = np.random.default_rng([seed, 100])
    layers = new_layers(random, [training_set.input_size, *recipe.hidden, len(CLASSES)])
    adam = Adam(layers, recipe.steps, learning_rate=0.01, weight_decay=recipe.weight_decay)
    for batch, noise, _ in training_set.batches(random, recipe):
        scores, backward = forward(layers, batch["inputs"] + noise)
        adam.step(backward(softmax(scores) - _true_classes(batch)))
    layers[-1][-1] += np.array([_GATING_BIASES.get(name, 0) for name in CLASSES])
    layers[-1] *= _GATING_SHARPNESS
    return _stacked([layers])


def _fit_networks(training_set, recipe, seed):
    members = []
    for member in range(recipe.members):
        random = np.random.default_rng([seed, member])
        layers = new_layers(random, [training_set.input_size, *recipe.hidden, OUTPUTS])
        adam = Adam(layers, recipe.steps, learning_rate=0.005, weight_decay=recipe.weight_decay)
        for batch, noise, draws in training_set.batches(random, recipe):
            noise[batch["fold"] == NO_FOLD] = 0  # simulated logs are plenty
            outputs, backward = forward(layers, batch["inputs"] + noise)
            adam.step(backward(output_gradient(outputs, batch, draws, random)))
        members.append(layers)
    return _stacked(members)


def _stacked(members):
    """From each member's layers, to each layer's members."""
    return tuple(np.array(layer, float) for layer in zip(*members, strict=True))


def _allowed_effects():
    """A feature may move the shift or the scale, everywhere or far ahead: effects by outputs."""
    far_ahead = np.array([0, 0, 0.1, 0.3, 0.6, 1, 1])  # at each knot of the spline
    everywhere = np.ones_like(far_ahead)
    effects = [
        np.outer(np.eye(PARAMETERS)[parameter], profile)
        for parameter in (SHIFT, SCALE)
        for profile in (everywhere, far_ahead)
    ]
    return np.array(effects, np.float32).reshape(-1, OUTPUTS)


def _fit_linear(training_set, ensemble, recipe, seed):
    random = np.random.default_rng([seed, 200])
    effects = _allowed_effects()
    intercepts = np.zeros((len(REAL_CLASSES), 1, OUTPUTS), np.float32)
    slopes = np.zeros((len(REAL_CLASSES), len(LINEAR_FEATURES), len(effects)), np.float32)
    intercept_adam = Adam([intercepts], recipe.steps, learning_rate=0.03)
    slope_adam = Adam([slopes], recipe.steps, learning_rate=0.005)
    for batch, noise, draws in training_set.batches(random, recipe):
        inputs = batch["inputs"]
        # Half of the time a model gets its own class of log, and half whatever the gating sends.
        by_true_class = random.random((len(inputs), 1)) < 0.5
        gated = ensemble.class_shares(inputs + noise / 2)
        shares = np.where(by_true_class, _true_classes(batch), gated).astype(np.float32)

        terms = ensemble.linear_terms(inputs + noise, shares)
        linear = np.concatenate([intercepts, slopes @ effects], axis=1).reshape(-1, OUTPUTS)
        simulated = mean_output(ensemble.simulated, inputs)
        blend = terms @ linear + shares[:, [CLEAN_CURVE]] * simulated
        outputs = np.where(IS_FOR_NOW, simulated, blend).astype(np.float32)

        by_output = output_gradient(outputs, batch, draws, random)
        by_output[:, IS_FOR_NOW] = 0
        gradient = (terms.T @ by_output).reshape(len(REAL_CLASSES), -1, OUTPUTS)
        intercept_adam.step([gradient[:, :1]])
        slope_adam.step([gradient[:, 1:] @ effects.T])

    by_class = linear.reshape(len(REAL_CLASSES), -1, PARAMETERS, OUTPUTS // PARAMETERS)
    test_phase_intercepts = by_class[REAL_CLASSES.index("test phase"), 0]
    # The three segments below the median, at all but the two farthest knots.
    test_phase_intercepts[FIRST_SLOPE : FIRST_SLOPE + 3, :-2] += _TEST_PHASE_LOW_SLOPES
    return linear.astype(float)
